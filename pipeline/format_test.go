package pipeline

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"spinwall/lattice"
	"spinwall/pipeline/internal/table"
)

// fixtureCampaign made the datasets in testdata, with release 0.1.0. They are
// never regenerated: every later release must open and extend them.
func fixtureCampaign(format Format) Campaign {
	return Campaign{Settings: Settings{Seed: 1, Geometry: true, Format: format}, Sizes: []lattice.Shape{{LX: 8, LY: 8}, {LX: 12, LY: 6}}, Samples: 10}
}

func fixture(t *testing.T, format Format) string {
	t.Helper()
	return copyOf(t, filepath.Join("testdata", "format-1-"+string(format)))
}

func TestFormat1OpensAndExtends(t *testing.T) {
	for _, format := range []Format{Parquet, Arrow} {
		dir, c := fixture(t, format), fixtureCampaign(format)
		wantContent(t, dir, directContent(c))
		c.Samples, c.Sizes = 15, append(c.Sizes, lattice.Shape{LX: 5, LY: 5})
		if p := mustRun(t, dir, c, RunOptions{}); p.Computed != 25 {
			t.Errorf("%s: computed %d samples, not 25", format, p.Computed)
		}
		if removed, written, err := Compact(dir); err != nil || removed != 4 || written != 2 {
			t.Errorf("%s: merged %d files into %d: %v", format, removed, written, err)
		}
		wantContent(t, dir, directContent(c))
	}
}

func editManifest(t *testing.T, dir, old, replacement string) {
	t.Helper()
	path := filepath.Join(dir, manifestName)
	check(t, os.WriteFile(path, bytes.Replace(must(os.ReadFile(path)), []byte(old), []byte(replacement), 1), 0o666))
}

func TestANewerFormatIsRefusedAndNotRepaired(t *testing.T) {
	newManifest, newFile := fixture(t, Parquet), fixture(t, Parquet)
	editManifest(t, newManifest, `"format_version": 1`, `"format_version": 2`)
	data := must(table.Encode(false, []table.Column{table.Constant("a", true)}, 1, `{"format_version":2,"settings":[]}`))
	check(t, os.WriteFile(filepath.Join(newFile, samplesDir, "new.parquet"), data, 0o666))
	for _, dir := range []string{newManifest, newFile} {
		_, errRun := Run(t.Context(), dir, fixtureCampaign(Parquet), RunOptions{})
		_, errRepair := Repair(dir)
		for _, err := range []error{errRun, errRepair, Scan(dir, nil)} {
			wantError(t, err, "format version 2", "upgrade spinwall")
		}
	}
}

func TestSolverOptionsOfOtherReleases(t *testing.T) {
	older, newer := fixture(t, Parquet), fixture(t, Parquet)
	editManifest(t, older, `"method": "tjoin",`, "") // as if the option were younger than the dataset
	check(t, Prepare(older, fixtureCampaign(Parquet)))

	editManifest(t, newer, `"solver": {`, `"solver": {"future-option": 3,`)
	wantError(t, Prepare(newer, fixtureCampaign(Parquet)), "--future-option")
	wantContent(t, newer, directContent(fixtureCampaign(Parquet)))
}

func TestCommandsGroupSeries(t *testing.T) {
	dir := t.TempDir()
	c := smallCampaign(10)
	check(t, Prepare(dir, c))
	c.Sizes, c.Samples, c.Couplings = []lattice.Shape{{LX: 9, LY: 9}}, 3, laws("gaussian", "pm:0.1")
	check(t, Prepare(dir, c))
	d := must(Inspect(dir))
	d.dir = "my data"
	want := []string{
		"spinwall run --sizes 4,6x3 --samples 10 --couplings gaussian --geometry --seed 7 --out 'my data'",
		"spinwall run --sizes 9 --samples 3 --couplings gaussian,pm:0.1 --geometry --seed 7 --out 'my data'",
	}
	if got := d.Commands(); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
