package pipeline

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"spinwall/lattice"
	"spinwall/pipeline/internal/dataset"
	"spinwall/solve"
)

// fixtureCampaign made the datasets in testdata, with releases 0.1.0 and 0.2.0.
// They are never regenerated: every later release must open and extend them.
func fixtureCampaign(format Format) Campaign {
	return Campaign{Settings: Settings{Seed: 1, Geometry: true, Format: format}, Sizes: []lattice.Shape{{LX: 8, LY: 8}, {LX: 12, LY: 6}}, Samples: 10}
}

func fixture(t *testing.T, format Format) string {
	t.Helper()
	return copyOf(t, filepath.Join("testdata", "format-1-"+string(format)))
}

func TestReleasedFormatsOpenAndExtend(t *testing.T) {
	for name, format := range map[string]Format{"format-1-parquet": Parquet, "format-1-arrow": Arrow, "format-2-parquet": Parquet, "format-2-arrow": Arrow} {
		dir, c := copyOf(t, filepath.Join("testdata", name)), fixtureCampaign(format)
		wantContent(t, dir, directContent(c))
		c.Samples, c.Sizes = 15, append(c.Sizes, lattice.Shape{LX: 5, LY: 5})
		if p := mustRun(t, dir, c, RunOptions{}); p.Computed != 25 {
			t.Errorf("%s: computed %d samples, not 25", name, p.Computed)
		}
		checkAsOutsider(t, dir)
		if removed, written, err := Compact(dir); err != nil || removed != 4 || written != 2 {
			t.Errorf("%s: merged %d files into %d: %v", name, removed, written, err)
		}
		wantContent(t, dir, directContent(c))
	}
}

// wallsAndMore is what a later release might measure.
type wallsAndMore struct{ walls }

func (wallsAndMore) columns(s Settings) map[dataset.Table][]column {
	tables := walls{}.columns(s)
	tables[dataset.Samples] = append(tables[dataset.Samples], field("more", func(r *record) *float64 { return &r.Energy }))
	return tables
}

func TestANewColumnEntersOnlyNewDatasets(t *testing.T) {
	c, released := fixtureCampaign(Parquet), measurements
	defer func() { measurements = released }()
	format1, format2, later := fixture(t, Parquet), t.TempDir(), t.TempDir()
	mustRun(t, format2, c, RunOptions{})
	c.Samples = 15

	measurements = []measurement{extendedStates{}, energies{}, wallsAndMore{}}
	for _, dir := range []string{format1, format2, later} {
		mustRun(t, dir, c, RunOptions{})
		if _, rows := readFile(filesIn(dir, samplesDir)[0]); checkAsOutsider(t, dir) != 30 || (rows.Find("more") != nil) != (dir == later) {
			t.Errorf("%s has the columns %v", dir, rows.Pick(nil))
		}
	}
	measurements = released
	for _, dir := range []string{format1, format2, later} {
		if _, _, err := Compact(dir); err != nil || len(must(Repair(dir))) > 0 {
			t.Errorf("%s: %v", dir, err)
		}
		wantContent(t, dir, directContent(c))
	}
	wantError(t, Prepare(later, c), "the column more", "does not know")
}

func TestSettingsAreStoredUnderTheirReleasedKeys(t *testing.T) {
	for text, s := range map[string]Settings{
		`{"boundary":"half-torus","extended":false,"format":"arrow","geometry":true,"seed":3,"shortest_wall":true,"solver":{"certify":true,"cmax":2.5,"method":"bieche-reduced","no-pricing":true,"reopt":"cold"}}`: {
			Seed: 3, Geometry: true, ShortestWall: true, Format: Arrow, Solver: solve.Options{Method: solve.BiecheReduced, Reopt: solve.Cold, Cmax: 2.5, NoPricing: true, Certify: true},
		},
		`{"boundary":"open","extended":false,"format":"parquet","geometry":false,"seed":0,"shortest_wall":false,"solver":{"lightest-percent":5,"method":"bieche-reduced","reopt":"warm"}}`: {
			Boundary: lattice.Open, Solver: solve.Options{Method: solve.BiecheReduced, LightestPercent: 5},
		},
		`{"boundary":"torus","extended":true,"format":"parquet","geometry":false,"seed":0,"shortest_wall":false,"solver":{"effort":2,"method":"bieche-reduced","nearest":10,"reopt":"warm"}}`: {
			Boundary: lattice.Torus, Extended: true, Solver: solve.Options{Method: solve.BiecheReduced, Effort: 2},
		},
	} {
		s = must(s.resolve())
		if decoded, unknown, err := decodeSettings([]byte(text)); string(s.encode()) != text || decoded != s || unknown != nil || err != nil {
			t.Errorf("%s\nis written as\n%s\nand read as %+v, %v, %v", text, s.encode(), decoded, unknown, err)
		}
	}
}

// A field that is added to Settings or solve.Options must be stored, or be reset
// by resolve because it changes no row.
func TestNoSettingIsForgotten(t *testing.T) {
	var s Settings
	var visit func(reflect.Value)
	visit = func(v reflect.Value) {
		for field, value := range v.Fields() {
			switch {
			case !field.IsExported():
				continue
			case value.Kind() == reflect.Struct:
				visit(value)
				continue
			case value.Kind() == reflect.Bool:
				value.SetBool(true)
			case value.Kind() == reflect.String:
				value.SetString("x")
			default:
				value.Set(reflect.ValueOf(1).Convert(value.Type()))
			}
			resolved, err := s.resolve()
			if bytes.Equal(s.encode(), Settings{}.encode()) && (err != nil || resolved != must(Settings{}.resolve())) {
				t.Errorf("%s is not stored", field.Name)
			}
			value.SetZero()
		}
	}
	visit(reflect.ValueOf(&s).Elem())
}

func TestAnInterruptedChangeOfFormat1LosesNothing(t *testing.T) {
	dir, c := fixture(t, Parquet), fixtureCampaign(Parquet)
	check(t, os.Mkdir(filepath.Join(dir, ".spinwall"), 0o777))
	// The killed process had removed the files that it merged, and added none.
	moves := []string{`{"from":"samples/gone.parquet","to":""}`, `{"from":"../outside","to":"samples/outside.parquet"}`}
	for _, folder := range []string{wallsDir, samplesDir} {
		staged := ".spinwall/staged-" + folder
		check(t, os.Rename(filesIn(dir, folder)[0], filepath.Join(dir, staged)))
		moves = append(moves, fmt.Sprintf(`{"from":%q,"to":"%s/12x6-gaussian-merged-aaaaaaaaaaaa.parquet"}`, staged, folder))
	}
	journal := write(t, filepath.Join(dir, ".spinwall", "journal.json"), []byte("["+strings.Join(moves, ",")+"]"))
	outside := write(t, filepath.Join(dir, "..", "outside"), nil)
	wantContent(t, dir, directContent(c))
	must(os.Stat(journal)) // a reader changes nothing
	if p := mustRun(t, dir, c, RunOptions{}); p.Computed != 0 || checkAsOutsider(t, dir) != 20 {
		t.Errorf("got %+v", p)
	}
	wantContent(t, dir, directContent(c))
	must(os.Stat(outside))
	if _, err := os.Stat(journal); err == nil {
		t.Error("the journal is still there")
	}
}

func TestALongLawIsRecordedWhole(t *testing.T) {
	c := oneSize(6)
	c.Couplings = laws("quantiles:-9"+strings.Repeat("/0.25", 40)+"/1", "quantiles:-8"+strings.Repeat("/0.25", 40)+"/1", "discrete:-1=1/2=3", "discrete:-1/1/2/3")
	dir := inShards(t, c, 0, 1, 2)
	wantContent(t, dir, directContent(c))
	check(t, os.Remove(filepath.Join(dir, manifestName)))
	for _, r := range must(Recorded(dir)).Requests {
		if !slices.Contains(c.Couplings, r.Couplings) || r.Samples != 6 {
			t.Errorf("the files record %+v", r)
		}
	}
}

func editManifest(t *testing.T, dir, old, replacement string) {
	t.Helper()
	path := filepath.Join(dir, manifestName)
	check(t, os.WriteFile(path, bytes.Replace(must(os.ReadFile(path)), []byte(old), []byte(replacement), 1), 0o666))
}

func TestANewerFormatIsRefusedAndNotRepaired(t *testing.T) {
	newManifest, newFile := fixture(t, Parquet), fixture(t, Parquet)
	editManifest(t, newManifest, `"format_version": 1`, `"format_version": 3`)
	rewrite(t, filesIn(newFile, samplesDir)[0], `"format_version":1`, `"format_version":3,"laws":[]`)
	for _, dir := range []string{newManifest, newFile} {
		_, errRun := Run(t.Context(), dir, fixtureCampaign(Parquet), RunOptions{})
		_, errRepair := Repair(dir)
		for _, err := range []error{errRun, errRepair, Scan(dir, nil)} {
			wantError(t, err, "format version 3", "upgrade spinwall")
		}
	}
}

func TestSolverOptionsOfOtherReleases(t *testing.T) {
	older, newer := fixture(t, Parquet), fixture(t, Parquet)
	editManifest(t, older, `"method": "tjoin",`, "") // as if the option were younger than the dataset
	check(t, Prepare(older, fixtureCampaign(Parquet)))

	editManifest(t, newer, `"solver": {`, `"solver": {"future-option": 3,`)
	wantError(t, Prepare(newer, fixtureCampaign(Parquet)), "future-option", "does not know")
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
