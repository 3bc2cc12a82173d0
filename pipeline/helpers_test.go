package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"spinwall/lattice"
)

// eagerSaving makes small campaigns replace and close many files.
var eagerSaving = saving{first: time.Millisecond, longest: time.Millisecond, rows: 150, points: 1 << 20}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got the error %v, want one with %q", err, part)
		}
	}
}

func laws(names ...string) (list []lattice.Distribution) {
	for _, name := range names {
		list = append(list, must(lattice.ParseDistribution(name)))
	}
	return list
}

func smallCampaign(samples int64) Campaign {
	return Campaign{Settings: Settings{Seed: 7, Geometry: true}, Sizes: []lattice.Shape{{LX: 4, LY: 4}, {LX: 6, LY: 3}}, Samples: samples}
}

func mustRun(t *testing.T, dir string, c Campaign, options RunOptions) Progress {
	t.Helper()
	progress, err := Run(t.Context(), dir, c, options)
	check(t, err)
	return progress
}

// content is a dataset's rows and paths by sample.
type content struct {
	rows  map[string]Row
	walls map[string]WallPath
}

func sampleName(lx, ly int, couplings string, sample int64) string {
	return fmt.Sprint(lx, "x", ly, " ", couplings, " ", sample)
}

// load fails if a sample comes twice.
func load(t *testing.T, dir string) content {
	t.Helper()
	c := content{map[string]Row{}, map[string]WallPath{}}
	visits := 0
	check(t, Scan(dir, func(r Row) error {
		c.rows[sampleName(r.LX, r.LY, r.Couplings, r.Sample)], visits = r, visits+1
		return nil
	}))
	check(t, ScanWalls(dir, func(w WallPath) error {
		w.Path = slices.Clone(w.Path)
		c.walls[sampleName(w.LX, w.LY, w.Couplings, w.Sample)], visits = w, visits+1
		return nil
	}))
	if visits != len(c.rows)+len(c.walls) {
		t.Fatalf("%d visits to %d rows and %d walls", visits, len(c.rows), len(c.walls))
	}
	return c
}

// undisturbed returns the content that one worker gives in one go.
func undisturbed(t *testing.T, c Campaign) content {
	t.Helper()
	dir := t.TempDir()
	mustRun(t, dir, c, RunOptions{Workers: 1})
	return load(t, dir)
}

func wantContent(t *testing.T, dir string, want content) {
	t.Helper()
	if got := load(t, dir); len(want.rows) == 0 || !reflect.DeepEqual(got, want) {
		t.Fatalf("the %d rows and %d walls differ from the %d and %d expected", len(got.rows), len(got.walls), len(want.rows), len(want.walls))
	}
}

func filesIn(dir, folder string) []string {
	return must(filepath.Glob(filepath.Join(dir, folder, "*")))
}

// checkAsOutsider reads a dataset as pandas would, with no lock and no journal:
// every visible file must be whole, and no sample may come twice. It returns the
// number of rows.
func checkAsOutsider(t *testing.T, dir string) (count int) {
	t.Helper()
	for _, folder := range []string{wallsDir, samplesDir} {
		seen := map[string]bool{}
		for _, file := range filesIn(dir, folder) {
			h, rows, err := (&store{dir: dir}).readRows(folder, filepath.Base(file), nil)
			check(t, err)
			for _, r := range rows {
				name := sampleName(h.LX, h.LY, h.Couplings, r.sample)
				if seen[name] {
					t.Fatalf("%s repeats %s", file, name)
				}
				seen[name] = true
			}
		}
		count = len(seen)
	}
	return count
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	duplicate := t.TempDir()
	check(t, os.CopyFS(duplicate, os.DirFS(dir)))
	return duplicate
}
