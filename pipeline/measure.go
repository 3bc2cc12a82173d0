package pipeline

import (
	"fmt"
	"slices"

	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/pipeline/internal/dataset"
	"spinwall/solve"
)

// measurement is a kind of experiment. Each has a file of its own.
type measurement interface {
	// String names it in errors.
	fmt.Stringer
	// selectedBy reports whether settings ask for it.
	selectedBy(Settings) bool
	// settings lists those that it takes beside the common ones.
	settings() []setting
	// columns lists those that it records beside the common ones, by table.
	columns(Settings) map[dataset.Table][]column
	// memory estimates the peak bytes of one sample.
	memory(Settings, Request) int64
	// start returns an instrument with a solver of its own.
	start(Settings, solve.Options) (instrument, error)
}

// instrument measures the lattice of a sample.
type instrument func(l *lattice.Lattice, sample lattice.Sample, into *record) error

// measurements is searched in order.
var measurements = []measurement{extendedStates{}, energies{}, walls{}}

func (s Settings) measurement() measurement {
	return measurements[slices.IndexFunc(measurements, func(m measurement) bool { return m.selectedBy(s) })]
}

// keyColumns begin every table.
var keyColumns = []column{
	count("lx", func(r *record) *int { return &r.LX }),
	count("ly", func(r *record) *int { return &r.LY }),
	field("boundary", func(r *record) *string { return &r.Boundary }),
	field("couplings", func(r *record) *string { return &r.Couplings }),
	field("seed", func(r *record) *int64 { return &r.Seed }),
	field("sample", func(r *record) *int64 { return &r.Sample }),
}

// latticeColumn is a further key of lattices that are not square.
var latticeColumn = field("lattice", func(r *record) *string { return &r.Lattice })

// groundColumns are in every table of samples.
var groundColumns = []column{
	field("energy", func(r *record) *float64 { return &r.Energy }),
	field("lower_bound", func(r *record) *float64 { return &r.LowerBound }),
	field("method", func(r *record) *string { return &r.Method }),
	field("exact", func(r *record) *bool { return &r.Exact }),
	field("proven_optimal", func(r *record) *bool { return &r.Proven }),
}

// uniformColumns are those of every measurement with uniform ties.
var uniformColumns = []column{
	converted("ties", func(*record) string { return string(solve.UniformTies) }, func(*record, string) {}),
	field("entropy", func(r *record) *float64 { return &r.Entropy }),
}

// solverMemory estimates the peak bytes of solving, and perhaps counting, a sample.
func (s Settings) solverMemory(r Request) int64 {
	if s.uniformTies() {
		return s.Solver.CountMemory(r.Shape)
	}
	return s.Solver.SampleMemory(r.Shape, r.Couplings)
}

func (r *record) setGround(l *lattice.Lattice, state solve.State) {
	r.Energy, r.LowerBound, r.Exact, r.Proven = l.Real(state.Energy), l.Real(state.LowerBound), state.Exact, state.Proven
}

// blankRow holds what the rows of a series share.
func (s Settings) blankRow(series dataset.Series, engine int) Row {
	return Row{
		LX: series.LX, LY: series.LY, Boundary: s.Boundary.String(), Lattice: s.Lattice.String(), Couplings: series.Couplings.String(),
		Seed: s.Seed, Method: string(s.Solver.Method), Engine: engine, HasWall: s.measurement() == walls{}, ShortestWall: s.ShortestWall,
		UniformTies: s.uniformTies(),
	}
}

// worker solves one sample after another in the same memory.
type worker struct {
	settings Settings
	schema   schema
	measure  instrument
	cores    int
	lattice  lattice.Lattice
	series   dataset.Series
	blank    Row // of that series
	records  []record
}

// newWorker returns a worker that fills the tables of a dataset.
func newWorker(s Settings, definition dataset.Definition, cores int, memory int64) (w *worker, err error) {
	w = &worker{settings: s, cores: cores}
	if w.schema, err = s.schemaFor(definition); err != nil {
		return nil, err
	}
	options := s.Solver
	options.SkipSpins, options.Workers, options.MemoryLimit = true, cores, memory
	w.measure, err = s.measurement().start(s, options)
	return w, err
}

func (w *worker) Solve(series dataset.Series, sample int64) error {
	if err := w.compute(series, sample); err != nil {
		return fmt.Errorf("sample %d of the %v with couplings %v and seed %d: %w",
			sample, w.settings.shape(series.LX, series.LY), series.Couplings, w.settings.Seed, err)
	}
	return nil
}

func (w *worker) compute(series dataset.Series, number int64) (err error) {
	if series != w.series {
		w.series, w.blank = series, w.settings.blankRow(series, 0)
	}
	w.records = append(w.records, record{Row: w.blank})
	r := &w.records[len(w.records)-1]
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it: %v", cause)
		}
		if err != nil {
			w.records = w.records[:len(w.records)-1]
		}
	}()
	r.Sample = number
	sample := lattice.Sample{Shape: w.settings.shape(series.LX, series.LY), Couplings: series.Couplings, Seed: w.settings.Seed, Number: number}
	w.lattice.J = bulk.Reserve(w.cores, w.lattice.J, sample.Shape.Bonds()) // all cores share the page faults
	if err := sample.Fill(&w.lattice); err != nil {
		return err
	}
	return w.measure(&w.lattice, sample, r)
}

func (w *worker) HandIn() dataset.Results {
	results := dataset.Results{Tables: w.schema.tabulate(w.records)}
	w.records = w.records[:0]
	return results
}
