package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"spinwall/internal/resources"
	"spinwall/lattice"
)

// RunOptions says how to run a campaign. None of it changes a row. The zero
// value computes everything with all the cores and memory there are.
type RunOptions struct {
	// Workers limits the cores that are used.
	Workers int
	// Memory is the number of bytes to plan with, instead of what is available.
	Memory int64
	// Shard and Shards restrict the run to the samples whose number leaves the
	// remainder Shard when it is divided by Shards.
	Shard, Shards int
	// Progress is called as each size starts and about ten times a second, on
	// the goroutine that called Run.
	Progress func(Progress)
}

// Progress describes a run.
type Progress struct {
	// Shape is the size in hand, of which Workers samples are solved at once.
	Shape   lattice.Shape
	Workers int
	// Done of the Total samples that the run covers are finished, Computed of
	// them by this run.
	Done, Total, Computed int64
	// Rate is the samples of this size that are finished in a second.
	Rate float64
	// SecondsLeft is an estimate, and 0 while there is none.
	SecondsLeft float64
}

// saving says when results go to disk.
type saving struct {
	// The time between saves starts at first and doubles up to longest.
	first, longest time.Duration
	// Files are closed when this many rows, or points of paths, are in memory.
	rows, points int
}

var defaultSaving = saving{first: time.Second, longest: 15 * time.Second, rows: 1 << 15, points: 1 << 20}

const (
	// stopGrace is how long a stopped run waits for the samples in hand.
	stopGrace = 250 * time.Millisecond
	// largeHeap is the solvers' memory above which garbage is collected by hand.
	// The collector would let as much again pile up.
	largeHeap = 128 << 20
)

// Run computes the samples of a campaign that the dataset in dir lacks, and
// creates the dataset if there is none. It refuses settings that differ from the
// dataset's. Any number of processes may run on one dataset at once.
//
// Sizes are taken from small to large, and the samples of a series in order.
// When ctx ends, Run saves what is finished and returns context.Cause(ctx). A
// solver cannot be interrupted, so one that is busy then goes on in the
// background to the end of its sample, which is dropped.
func Run(ctx context.Context, dir string, c Campaign, options RunOptions) (Progress, error) {
	return run(ctx, &store{dir: dir}, c, options, defaultSaving)
}

// runner is the state of one call to Run.
type runner struct {
	campaign Campaign
	options  RunOptions
	saver    *saver
	progress Progress
	missing  map[lattice.Shape]int64 // at the start, for sizes that are yet to come
}

func run(ctx context.Context, s *store, c Campaign, options RunOptions, policy saving) (Progress, error) {
	c, err := c.Resolve()
	if err != nil {
		return Progress{}, err
	}
	if options, err = options.resolve(c); err != nil {
		return Progress{}, err
	}
	inv, err := s.prepare(c)
	if err != nil {
		return Progress{}, err
	}
	r := runner{campaign: c, options: options, saver: newSaver(s, inv, options, policy), missing: map[lattice.Shape]int64{}}
	shard, shards := int64(options.Shard), int64(options.Shards)
	share := (c.Samples - shard + shards - 1) / shards
	for _, shape := range c.Sizes {
		for _, couplings := range c.Couplings {
			done := inv.doneIn(seriesKey{shape, couplings}).Count(c.Samples, shard, shards)
			r.progress.Total += share
			r.progress.Done += done
			r.missing[shape] += share - done
		}
	}
	for _, shape := range c.Sizes {
		if err := r.runSize(ctx, shape); err != nil {
			return r.progress, err
		}
	}
	r.progress.SecondsLeft = 0
	return r.progress, nil
}

func (o RunOptions) resolve(c Campaign) (RunOptions, error) {
	o.Shards = cmp.Or(o.Shards, 1)
	switch {
	case o.Workers < 0 || o.Memory < 0:
		return o, errors.New("the number of workers and the memory cannot be negative")
	case o.Shard < 0 || o.Shard >= o.Shards || int64(o.Shards) > lattice.MaxSeed:
		return o, fmt.Errorf("there is no shard %d of %d: shards count from 0", o.Shard, o.Shards)
	}
	cores := resources.Cores()
	o.Workers = min(cmp.Or(o.Workers, cores), cores)
	limit := "the limit that was given"
	if o.Memory == 0 {
		o.Memory, limit = resources.Memory()
	}
	for _, shape := range c.Sizes {
		if need := baseMemory + c.workerMemory(shape); need > o.Memory {
			return o, fmt.Errorf("size %s needs about %s of memory, but there is only %s (%s)",
				sizeName(shape), resources.FormatBytes(need), resources.FormatBytes(o.Memory), limit)
		}
	}
	return o, nil
}

// runSize computes what is missing of one size. Its solvers end with it.
func (r *runner) runSize(ctx context.Context, shape lattice.Shape) error {
	missing := r.missing[shape]
	delete(r.missing, shape)
	if missing == 0 {
		return nil
	} else if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	perWorker := r.campaign.workerMemory(shape)
	workers := int(min(int64(r.options.Workers), missing, (r.options.Memory-baseMemory)/perWorker))
	large := int64(workers)*perWorker > largeHeap
	if large {
		debug.FreeOSMemory()
	}
	q := r.saver.newQueue(shape, r.campaign)
	team, err := startTeam(ctx, q, r.campaign.Settings, workers, r.options.Workers/workers)
	if err != nil {
		return err
	}
	defer team.dismiss()

	r.progress.Shape, r.progress.Workers, r.progress.Rate, r.progress.SecondsLeft = shape, workers, 0, 0
	before, started := r.progress, time.Now()
	var computed int64
	report := func() {
		finished := min(missing, computed+q.skipped.Load())
		r.progress.Done, r.progress.Computed = before.Done+finished, before.Computed+computed
		if computed > 0 {
			r.progress.Rate = float64(computed) / max(time.Since(started).Seconds(), 1e-9)
			r.progress.SecondsLeft = r.samplesLeft(shape, missing-finished) / r.progress.Rate
		}
		if r.options.Progress != nil {
			r.options.Progress(r.progress)
		}
	}
	report()

	tick := time.NewTicker(min(100*time.Millisecond, r.saver.policy.first))
	defer tick.Stop()
	var failure error
	var deadline <-chan time.Time
	for stopped, busy := team.ctx.Done(), true; busy; {
		var err error
		select {
		case b, open := <-team.batches:
			busy = open
			computed += int64(len(b.rows))
			if r.saver.add(b); failure == nil && r.saver.full() {
				err = r.saver.saveAndClose()
			}
			err = cmp.Or(b.err, err)
		case <-tick.C:
			if report(); failure == nil && r.saver.due() {
				if err = r.saver.save(); large {
					runtime.GC()
				}
			}
		case <-stopped:
			stopped, deadline = nil, time.After(stopGrace)
		case <-deadline:
			// Workers that were only waiting for the queue of batches get their turn.
			if busy = len(team.batches) > 0; busy {
				deadline = time.After(stopGrace)
			}
		}
		if err != nil && failure == nil {
			failure = err
			team.stop()
		}
	}
	failure = cmp.Or(failure, r.saver.saveAndClose())
	report()
	if failure == nil && r.progress.Done < before.Done+missing {
		return context.Cause(ctx)
	}
	return failure
}

// samplesLeft converts the remaining work into samples of the size in hand.
func (r *runner) samplesLeft(shape lattice.Shape, ofThisSize int64) float64 {
	left := float64(ofThisSize)
	for later, count := range r.missing {
		left += float64(count) * cost(later) / cost(shape)
	}
	return left
}
