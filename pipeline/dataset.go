package pipeline

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"spinwall/internal/shell"
	"spinwall/lattice"
)

// Dataset describes what a folder was asked to hold, and what it holds.
type Dataset struct {
	Settings
	// Series is sorted by size, then by couplings.
	Series []Series
	// Versions lists the builds of spinwall that computed the rows.
	Versions []string
	// Files counts the sound files in DIR/samples.
	Files int
	// Problems names the files that are truncated or do not belong. Their
	// samples count as missing, and Run and Scan fail until Repair is called.
	Problems []error

	dir string
}

// Series is the samples of one size and one law of couplings.
type Series struct {
	Shape     lattice.Shape
	Couplings lattice.Distribution
	// Done of the samples 0 to Requested-1 are present.
	Requested, Done int64
	// Prefix is the first sample number that is missing. Samples beyond it may
	// be present because they were quick to solve, so statistics of a series
	// that was stopped early should leave them out.
	Prefix int64
	// SecondsPerSample is the mean time that a worker took, or 0 if none is done.
	SecondsPerSample float64
}

// Inspect describes a dataset without reading its rows.
func Inspect(dir string) (Dataset, error) {
	s, err := openStore(dir)
	if err != nil {
		return Dataset{}, err
	}
	inv, err := s.takeInventory()
	if err != nil {
		return Dataset{}, err
	}
	d := Dataset{Settings: inv.Settings, Files: len(inv.files), dir: s.dir}
	seconds := map[seriesKey]float64{}
	for _, f := range inv.files {
		seconds[f.key] += f.SecondsPerSample * float64(f.Rows)
		d.Versions = mergeVersions(d.Versions, f.Versions)
	}
	for _, key := range slices.SortedFunc(maps.Keys(inv.requested), seriesKey.compare) {
		done := inv.doneIn(key)
		d.Series = append(d.Series, Series{
			Shape: key.shape, Couplings: key.couplings, Requested: inv.requested[key], Done: done.Len(),
			Prefix: done.Prefix(), SecondsPerSample: seconds[key] / float64(max(1, done.Len())),
		})
	}
	for _, p := range inv.problems {
		d.Problems = append(d.Problems, p.err)
	}
	return d, nil
}

func mergeVersions(a, b []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// Commands returns the shell commands that reproduce the dataset, or finish it.
// There are several if its series were asked for different numbers of samples.
func (d Dataset) Commands() []string {
	type group struct {
		samples   int64
		couplings []lattice.Distribution
		sizes     []string
	}
	var groups, merged []group
	for _, s := range d.Series {
		size := sizeName(s.Shape)
		i := slices.IndexFunc(groups, func(g group) bool { return g.samples == s.Requested && g.sizes[0] == size })
		if i < 0 {
			i, groups = len(groups), append(groups, group{samples: s.Requested, sizes: []string{size}})
		}
		groups[i].couplings = append(groups[i].couplings, s.Couplings)
	}
	for _, g := range groups {
		if i := slices.IndexFunc(merged, func(m group) bool { return m.samples == g.samples && slices.Equal(m.couplings, g.couplings) }); i >= 0 {
			merged[i].sizes = append(merged[i].sizes, g.sizes...)
		} else {
			merged = append(merged, g)
		}
	}
	var commands []string
	add := func(sizes []string, samples int64, couplings []lattice.Distribution) {
		words := []string{"spinwall", "run", "--sizes", strings.Join(sizes, ","), "--samples", strconv.FormatInt(samples, 10), "--couplings", couplingNames(couplings)}
		commands = append(commands, shell.Join(slices.Concat(words, d.arguments(), []string{"--out", d.dir})...))
	}
	// Run admits new couplings only beside known ones, so each command that
	// would be refused is preceded by one that introduces its couplings.
	var known []lattice.Distribution
	for _, g := range merged {
		if len(known) > 0 && !slices.ContainsFunc(g.couplings, func(c lattice.Distribution) bool { return slices.Contains(known, c) }) {
			if size, pair, ok := d.bridge(known, g.couplings); ok {
				add([]string{size}, 1, pair)
			}
		}
		add(g.sizes, g.samples, g.couplings)
		known = append(known, g.couplings...)
	}
	return commands
}

// bridge finds a size that has couplings from both lists.
func (d Dataset) bridge(known, fresh []lattice.Distribution) (size string, pair []lattice.Distribution, ok bool) {
	for _, a := range d.Series {
		for _, b := range d.Series {
			if a.Shape == b.Shape && slices.Contains(known, a.Couplings) && slices.Contains(fresh, b.Couplings) {
				return sizeName(a.Shape), []lattice.Distribution{a.Couplings, b.Couplings}, true
			}
		}
	}
	return "", nil, false
}
