package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"spinwall/domainwall"
	"spinwall/lattice"
	"spinwall/solve"
)

// Workers take samples and hand in results in batches of about batchTime, which
// makes the cost of synchronizing vanish even for the smallest lattices.
const (
	batchTime    = 4 * time.Millisecond
	maxBatchRows = 512
)

// batch holds results of one series, and the error that ended a worker.
type batch struct {
	series  *seriesState
	rows    []result
	elapsed time.Duration
	err     error
}

// team is the workers of one size.
type team struct {
	ctx       context.Context
	stop      context.CancelFunc // no further sample is begun
	batches   chan batch         // closed when every worker has ended
	dismissed chan struct{}      // closed when nobody takes batches any more
}

func startTeam(ctx context.Context, q *queue, settings Settings, count, coresEach int) (*team, error) {
	workers := make([]*worker, count)
	for i := range workers {
		var err error
		if workers[i], err = newWorker(settings, coresEach); err != nil {
			return nil, err
		}
	}
	t := &team{batches: make(chan batch, 32*count), dismissed: make(chan struct{})}
	t.ctx, t.stop = context.WithCancel(ctx)
	var running sync.WaitGroup
	for _, w := range workers {
		running.Go(func() { t.work(w, q) })
	}
	go func() {
		running.Wait()
		close(t.batches)
	}()
	return t, nil
}

func (t *team) dismiss() {
	t.stop()
	close(t.dismissed)
}

func (t *team) work(w *worker, q *queue) {
	var series *seriesState
	var samples []int64
	stopped := t.ctx.Done()
	for count := 1; ; {
		if len(samples) == 0 {
			if series, samples = q.take(make([]int64, 0, count), count); series == nil {
				return
			}
		}
		b := batch{series: series, rows: make([]result, 0, len(samples))}
		// Samples that turn out slow are handed in one by one.
		for started := time.Now(); len(samples) > 0 && b.elapsed < 4*batchTime && b.err == nil; samples = samples[1:] {
			if isClosed(stopped) {
				break
			}
			var row result
			if b.err = w.solve(series.key, samples[0], &row); b.err == nil {
				b.rows, b.elapsed = append(b.rows, row), time.Since(started)
			}
		}
		select {
		case t.batches <- b:
		case <-t.dismissed:
		}
		if b.err != nil || isClosed(stopped) {
			return
		}
		count = max(1, min(maxBatchRows, 4*count, int(time.Duration(len(b.rows))*batchTime/(b.elapsed+1))))
	}
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// worker solves one sample after another in the same memory.
type worker struct {
	settings Settings
	lattice  lattice.Lattice
	finder   *domainwall.Finder // for walls
	solver   *solve.Solver      // for energies alone
}

func newWorker(settings Settings, cores int) (w *worker, err error) {
	w = &worker{settings: settings}
	options := settings.Solver
	options.SkipSpins, options.Workers = true, cores
	if settings.hasWalls() {
		w.finder, err = domainwall.NewFinder(domainwall.Options{Options: options, Shortest: settings.ShortestWall})
	} else {
		w.solver, err = solve.New(options)
	}
	return w, err
}

// try solves a tiny lattice, so that settings which cannot work together are
// refused before a dataset records them.
func (c Campaign) try() error {
	w, err := newWorker(c.Settings, 1)
	if err != nil {
		return err
	}
	shape := lattice.Shape{LX: min(c.Sizes[0].LX, 4), LY: min(c.Sizes[0].LY, 4), Boundary: c.Boundary}
	return w.compute(seriesKey{shape, c.Couplings[0]}, 0, new(result))
}

func (w *worker) solve(key seriesKey, sample int64, r *result) error {
	if err := w.compute(key, sample, r); err != nil {
		return fmt.Errorf("sample %d of the %v with couplings %v and seed %d: %w", sample, key.shape, key.couplings, w.settings.Seed, err)
	}
	return nil
}

func (w *worker) compute(key seriesKey, sample int64, r *result) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it: %v", cause)
		}
	}()
	l := &w.lattice
	if err := (lattice.Sample{Shape: key.shape, Couplings: key.couplings, Seed: w.settings.Seed, Number: sample}).Fill(l); err != nil {
		return err
	}
	var ground solve.State
	switch {
	case w.settings.Extended:
		var extended solve.Extended
		extended, err = w.solver.Extended(l)
		ground, r.choice = extended.State, 1+bit(extended.AntiperiodicX)+2*bit(extended.AntiperiodicY)
		r.exact, r.proven = ground.Exact, ground.Proven
	case w.finder == nil:
		ground, err = w.solver.GroundState(l)
		r.exact, r.proven = ground.Exact, ground.Proven
	default:
		var wall domainwall.Wall
		wall, err = w.finder.Find(l)
		ground = wall.Ground
		r.exact, r.proven = ground.Exact && wall.Flipped.Exact, ground.Proven && wall.Flipped.Proven
		r.energyFlipped, r.lowerBoundFlipped, r.deltaE = l.Real(wall.Flipped.Energy), l.Real(wall.Flipped.LowerBound), l.Real(wall.DeltaE)
		r.length, r.width, r.roughness, r.winding = int32(wall.Length), int32(wall.Width), wall.Roughness, wall.Winding
		r.loops, r.loopLength = int32(wall.Loops), int32(wall.LoopLength)
		if w.settings.Geometry {
			r.path = slices.Clone(wall.Path)
		}
	}
	r.sample, r.energy, r.lowerBound = sample, l.Real(ground.Energy), l.Real(ground.LowerBound)
	return err
}
