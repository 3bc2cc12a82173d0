// Package analysis turns datasets into per-size statistics, distributions,
// exponents with bootstrap errors, thresholds, figures and a report.
// docs/analysis.md states the models and rules.
package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"spinwall/pipeline"
)

// Model is the form of a fit.
type Model string

// The models. L is the height LY of the lattice.
const (
	// Power is A L^x. For the energy per spin it is e + a/L, or e + a/L^2 on a
	// torus, which has no edge.
	Power Model = "power"
	// Corrected is A L^x exp(B L^-omega). For the energy it adds the next power
	// of 1/L.
	Corrected Model = "corrected"
)

// Options configures Analyze. The zero value selects the defaults.
type Options struct {
	// MinSize is the smallest L to fit. With 0, small sizes are dropped until
	// the fit is acceptable.
	MinSize int
	// Model is the model to quote. By default it is Corrected from five sizes on.
	Model Model
	// Omega is the correction exponent. By default it is 2, and 1 for roughness.
	Omega float64
	// Parity is "even" or "odd" to keep only such L.
	Parity string
	// KeepGaps uses the samples beyond a missing one, which may be biased
	// towards those that solve quickly.
	KeepGaps bool
	// SkipDistributions leaves out quantiles, histograms and collapses, which
	// are all that needs memory for each sample.
	SkipDistributions bool
}

// Validate returns an error unless the options can be used.
func (o Options) Validate() error {
	switch {
	case o.MinSize < 0:
		return fmt.Errorf("the smallest size is negative (%d)", o.MinSize)
	case o.Model != "" && o.Model != Power && o.Model != Corrected:
		return fmt.Errorf("unknown model %q: use power or corrected", o.Model)
	case math.IsNaN(o.Omega) || (o.Omega != 0 && (o.Omega < 0.1 || o.Omega > 8)):
		return fmt.Errorf("omega must be from 0.1 to 8, not %g", o.Omega)
	case o.Parity != "" && o.Parity != "even" && o.Parity != "odd":
		return fmt.Errorf("unknown parity %q: use even or odd", o.Parity)
	}
	return nil
}

// Result is the analysis of some datasets.
type Result struct {
	// Series is the first of AllSeries, the one with the most sizes of walls.
	*Series
	AllSeries  []*Series   `json:"series"`
	Thresholds []Threshold `json:"thresholds"`
	// Notes concern the datasets as a whole, such as rows that were left out.
	Notes []string `json:"notes"`

	dirs     []string
	datasets []pipeline.Dataset
	options  Options
}

// Analyze reads the datasets and fits each series in them. A sample that is in
// several of them counts once. The same rows always give the same errors.
func Analyze(dirs []string, options Options) (*Result, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if len(dirs) == 0 {
		return nil, errors.New("no dataset was given")
	}
	r := &Result{dirs: dirs, options: options, Thresholds: []Threshold{}}
	for _, dir := range dirs {
		dataset, err := pipeline.Inspect(dir)
		if err != nil {
			return nil, err
		}
		r.datasets = append(r.datasets, dataset)
	}
	c := newCollector(options)
	if err := c.read(dirs, r.datasets); err != nil {
		return nil, err
	}
	r.AllSeries, r.Notes = c.series(), c.notes()
	if len(r.AllSeries) == 0 && options.Parity != "" {
		return nil, fmt.Errorf("there is no finished sample of %s L", options.Parity)
	} else if len(r.AllSeries) == 0 {
		return nil, errors.New("there is no finished sample yet")
	}
	r.Thresholds = append(r.Thresholds, findThresholds(r.AllSeries, options.MinSize)...)
	slices.SortStableFunc(r.AllSeries, func(a, b *Series) int { return cmp.Compare(b.wallSizes(), a.wallSizes()) })
	r.Series = r.AllSeries[0]
	if len(r.AllSeries) > 1 {
		r.Notes = append(r.Notes, fmt.Sprintf("There are %d series, which are never pooled.", len(r.AllSeries)))
	}
	return r, nil
}
