package pipeline

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"spinwall/lattice"
	"spinwall/solve"
)

// storedSettings is the form that Settings have on disk.
type storedSettings struct {
	Seed         int64  `json:"seed"`
	Boundary     string `json:"boundary"`
	ShortestWall bool   `json:"shortest_wall"`
	Geometry     bool   `json:"geometry"`
	Extended     bool   `json:"extended"`
	Format       Format `json:"format"`
	// Solver holds the fields of solve.Options that are not zero, so a field
	// that a later release adds does not change it.
	Solver map[string]json.RawMessage `json:"solver"`
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// solverFields returns the fields of solve.Options that can change a row, by
// the names of their flags: NoPricing is "no-pricing".
func solverFields(options *solve.Options) map[string]reflect.Value {
	fields := map[string]reflect.Value{}
	for field, value := range reflect.ValueOf(options).Elem().Fields() {
		if field.IsExported() && field.Name != "Workers" && field.Name != "SkipSpins" {
			fields[strings.ToLower(wordStart.ReplaceAllString(field.Name, "$1-$2"))] = value
		}
	}
	return fields
}

func (s Settings) stored() (storedSettings, error) {
	stored := storedSettings{s.Seed, s.Boundary.String(), s.ShortestWall, s.Geometry, s.Extended, s.Format, map[string]json.RawMessage{}}
	for name, value := range solverFields(&s.Solver) {
		if value.IsZero() {
			continue
		}
		var err error
		if stored.Solver[name], err = json.Marshal(value.Interface()); err != nil {
			return stored, fmt.Errorf("--%s: %w", name, err)
		}
	}
	return stored, nil
}

// settings also lists the solver options that this release does not know. They
// keep it from extending a dataset, not from reading it.
func (stored storedSettings) settings() (s Settings, unknown []string, err error) {
	s = Settings{Seed: stored.Seed, ShortestWall: stored.ShortestWall, Geometry: stored.Geometry, Extended: stored.Extended, Format: stored.Format}
	if s.Boundary, err = lattice.ParseBoundary(stored.Boundary); err != nil {
		return s, nil, err
	}
	if s.Format != Parquet && s.Format != Arrow {
		return s, nil, fmt.Errorf("unknown format %q", s.Format)
	}
	fields := solverFields(&s.Solver)
	for _, name := range slices.Sorted(maps.Keys(stored.Solver)) {
		if field, known := fields[name]; !known {
			unknown = append(unknown, name)
		} else if err := json.Unmarshal(stored.Solver[name], field.Addr().Interface()); err != nil {
			return s, nil, fmt.Errorf("solver option %s: %w", name, err)
		}
	}
	if resolved, err := s.Solver.Resolve(); err == nil {
		s.Solver = resolved
	}
	return s, unknown, nil
}

// flags returns every setting as the name and value of its flag.
func (s Settings) flags() map[string]any {
	flags := map[string]any{
		"seed": s.Seed, "boundary": s.Boundary, "shortest-wall": s.ShortestWall,
		"geometry": s.Geometry, "extended": s.Extended, "format": s.Format,
	}
	for name, value := range solverFields(&s.Solver) {
		flags[name] = value.Interface()
	}
	return flags
}

// differences describes how other departs from s, and is empty if it does not.
func (s Settings) differences(other Settings) string {
	var found []string
	here, there := s.flags(), other.flags()
	for _, name := range slices.Sorted(maps.Keys(here)) {
		if !reflect.DeepEqual(here[name], there[name]) {
			found = append(found, fmt.Sprintf("--%s is %v in the dataset, not %v", name, here[name], there[name]))
		}
	}
	return strings.Join(found, "; ")
}

// arguments returns the seed and the other flags that differ from their defaults.
func (s Settings) arguments() []string {
	defaults := Settings{Seed: -1, Format: Parquet}
	// Other defaults may depend on the method. One that is unknown has none.
	defaults.Solver, _ = solve.Options{Method: s.Solver.Method}.Resolve()
	defaults.Solver.Method = solve.TJoin
	var words []string
	flags, defaultFlags := s.flags(), defaults.flags()
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		switch value := flags[name]; {
		case reflect.DeepEqual(value, defaultFlags[name]):
		case value == true:
			words = append(words, "--"+name)
		case value == false:
			words = append(words, "--"+name+"=false")
		default:
			words = append(words, "--"+name, fmt.Sprint(value))
		}
	}
	return words
}
