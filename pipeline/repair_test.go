package pipeline

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"spinwall/pipeline/internal/table"
)

func TestBadFilesAreNamedAndRecomputed(t *testing.T) {
	sound, other, c := t.TempDir(), t.TempDir(), smallCampaign(200)
	mustRun(t, sound, c, RunOptions{})
	want := load(t, sound)
	otherSeed := c
	otherSeed.Seed++
	mustRun(t, other, otherSeed, RunOptions{})

	write := func(path string, data []byte) string {
		check(t, os.WriteFile(path, data, 0o666))
		return path
	}
	copyPair := func(from, to string) string {
		write(filepath.Join(to, wallsDir, "z.parquet"), must(os.ReadFile(filesIn(from, wallsDir)[0])))
		return write(filepath.Join(to, samplesDir, "z.parquet"), must(os.ReadFile(filesIn(from, samplesDir)[0])))
	}
	for _, test := range []struct {
		cause  string
		damage func(dir, samples, walls string) (path string)
	}{
		{"truncated", func(_, samples, _ string) string { return write(samples, must(os.ReadFile(samples))[:900]) }},
		{"truncated", func(_, _, walls string) string { return write(walls, nil) }},
		{"damaged", func(_, samples, _ string) string {
			data := must(os.ReadFile(samples))
			data[len(data)/4] ^= 4
			return write(samples, data)
		}},
		{"not a Parquet", func(dir, _, _ string) string { return write(filepath.Join(dir, samplesDir, "notes.txt"), nil) }},
		{"not a Parquet", func(dir, _, _ string) string {
			folder := filepath.Join(dir, samplesDir, "old.parquet")
			check(t, os.Mkdir(folder, 0o777))
			return folder
		}},
		{"did not write it", func(dir, _, _ string) string {
			data := must(table.Encode(false, []table.Column{table.Constant("a", 1.5)}, 1, ""))
			return write(filepath.Join(dir, samplesDir, "mine.parquet"), bytes.ReplaceAll(data, []byte("spinwall"), []byte("somebody")))
		}},
		{"--seed is 7 in the dataset, not 8", func(dir, _, _ string) string { return copyPair(other, dir) }},
		{"repeats samples", func(dir, _, _ string) string { return copyPair(dir, dir) }},
		{"missing", func(_, _, walls string) string {
			check(t, os.Remove(walls))
			return walls
		}},
		{"no file of samples", func(_, samples, walls string) string {
			check(t, os.Remove(samples))
			return walls
		}},
		{"does not hold the walls", func(dir, _, walls string) string { return write(walls, must(os.ReadFile(filesIn(dir, wallsDir)[1]))) }},
	} {
		t.Run(test.cause, func(t *testing.T) {
			dir := copyOf(t, sound)
			path := test.damage(dir, filesIn(dir, samplesDir)[0], filesIn(dir, wallsDir)[0])
			wantError(t, Scan(dir, func(Row) error { return nil }), path, test.cause, "spinwall repair")
			if test.cause != "damaged" { // that shows only when rows are read
				_, err := Run(t.Context(), dir, c, RunOptions{})
				wantError(t, err, path, test.cause)
				wantError(t, must(Inspect(dir)).Problems[0], path)
			}
			found := must(Repair(dir))
			if len(found) != 1 || len(filesIn(dir, damagedDir)) == 0 {
				t.Fatalf("found %v, and kept %v", found, filesIn(dir, damagedDir))
			}
			mustRun(t, dir, c, RunOptions{})
			wantContent(t, dir, want)
		})
	}
}

func TestEveryChangedByteIsFound(t *testing.T) {
	for _, format := range []Format{Parquet, Arrow} {
		dir, c := t.TempDir(), smallCampaign(3)
		c.Sizes, c.Format = c.Sizes[:1], format
		mustRun(t, dir, c, RunOptions{})
		s := &store{dir: dir}
		for _, folder := range c.folders() {
			path := filesIn(dir, folder)[0]
			_, _, err := s.readRows(folder, filepath.Base(path), nil)
			check(t, err)
			data := must(os.ReadFile(path))
			f := must(os.OpenFile(path, os.O_WRONLY, 0))
			for at := 0; at < len(data); at++ {
				must(f.WriteAt([]byte{data[at] ^ 1<<(at%8)}, int64(at)))
				if _, got, err := s.readRows(folder, filepath.Base(path), nil); !isBad(err) {
					t.Fatalf("%s, byte %d: error %v, rows %v", path, at, err, got)
				}
				must(f.WriteAt(data[at:at+1], int64(at)))
			}
			check(t, f.Close())
		}
	}
}

func TestADatasetOutlivesItsManifest(t *testing.T) {
	dir, c := t.TempDir(), smallCampaign(5)
	mustRun(t, dir, c, RunOptions{})
	want, manifest := load(t, dir), filepath.Join(dir, manifestName)
	check(t, os.WriteFile(manifest, []byte("{"), 0o666))
	wantError(t, Scan(dir, nil), manifest, "remove it")

	check(t, os.Remove(manifest))
	check(t, os.RemoveAll(filepath.Join(dir, workDir)))
	wantContent(t, dir, want)
	c.Couplings = laws("pm")
	wantError(t, Prepare(dir, c), "--couplings is gaussian")
	if p := mustRun(t, dir, smallCampaign(6), RunOptions{}); p.Computed != 2 {
		t.Errorf("computed %d samples, not 2", p.Computed)
	}
}

func TestSomebodyElsesFolderIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	check(t, os.MkdirAll(filepath.Join(dir, samplesDir, "theirs"), 0o777))
	wantError(t, Prepare(dir, smallCampaign(1)), "theirs", "choose another folder")
	_, err := Repair(dir)
	wantError(t, err, "not a spinwall dataset")
}

func TestAJournalCannotReachOutsideItsDataset(t *testing.T) {
	parent := t.TempDir()
	dir, outside := filepath.Join(parent, "data"), filepath.Join(parent, "thesis")
	check(t, Prepare(dir, smallCampaign(1)))
	check(t, os.WriteFile(outside, nil, 0o666))
	for _, journal := range []string{`[{"from":"../thesis"}]`, `[{"from":"samples/../../thesis"}]`, `[{"from":"samples"}]`, `[{`} {
		check(t, os.WriteFile(filepath.Join(dir, journalName), []byte(journal), 0o666))
		_, err := Inspect(dir)
		wantError(t, err, "journal.json is damaged")
		must(os.Stat(outside))
	}
}

func TestOnlyOldStagedFilesAreSwept(t *testing.T) {
	dir := t.TempDir()
	check(t, Prepare(dir, smallCampaign(1)))
	s, past := &store{dir: dir}, time.Now().Add(-2*time.Hour)
	old, fresh := s.path(must(s.stage(nil))), s.path(must(s.stage(nil)))
	check(t, os.Chtimes(old, past, past))
	check(t, os.Chtimes(s.path(lockName), past, past))
	check(t, Prepare(dir, smallCampaign(1)))
	if left := filesIn(dir, workDir); !slices.Equal(left, []string{s.path(lockName), fresh}) {
		t.Errorf("the work folder holds %v", left)
	}
}
