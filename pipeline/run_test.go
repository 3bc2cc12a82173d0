package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"spinwall/domainwall"
	"spinwall/internal/resources"
	"spinwall/lattice"
	"spinwall/solve"
)

// directContent computes a campaign without the pipeline.
func directContent(c Campaign) content {
	c = must(c.Resolve())
	all := content{map[string]Row{}, map[string]WallPath{}}
	for _, shape := range c.Sizes {
		for _, law := range c.Couplings {
			for sample := range c.Samples {
				l := must(lattice.Sample{Shape: shape, Couplings: law, Seed: c.Seed, Number: sample}.Generate())
				name := sampleName(shape.LX, shape.LY, law.String(), sample)
				r := Row{
					LX: shape.LX, LY: shape.LY, Boundary: c.Boundary.String(), Couplings: law.String(), Seed: c.Seed, Sample: sample,
					Method: "tjoin", Exact: true, Proven: c.Solver.Certify,
				}
				switch {
				case c.Extended:
					e := must(must(solve.New(c.Solver)).Extended(l))
					letter := map[bool]string{false: "P", true: "A"}
					r.Energy, r.BoundaryChoice = l.Real(e.Energy), letter[e.AntiperiodicX]+letter[e.AntiperiodicY]
				case c.Boundary == lattice.Open:
					r.Energy = l.Real(must(solve.GroundState(l)).Energy)
				default:
					w := must(must(domainwall.NewFinder(domainwall.Options{Options: c.Solver, Shortest: c.ShortestWall})).Find(l))
					r.HasWall, r.ShortestWall = true, c.ShortestWall
					r.Energy, r.EnergyFlipped, r.DeltaE = l.Real(w.Ground.Energy), l.Real(w.Flipped.Energy), l.Real(w.DeltaE)
					r.WallLength, r.WallWidth, r.WallRoughness, r.WallWinding = w.Length, w.Width, w.Roughness, w.Winding
					r.Loops, r.LoopLength = w.Loops, w.LoopLength
					if c.Geometry {
						all.walls[name] = WallPath{r.LX, r.LY, r.Boundary, r.Couplings, r.Seed, sample, w.Path}
					}
				}
				r.LowerBound, r.LowerBoundFlipped = r.Energy, r.EnergyFlipped
				all.rows[name] = r
			}
		}
	}
	return all
}

func TestRowsEqualDirectSolutions(t *testing.T) {
	for name, settings := range map[string]Settings{
		"plain":    {},
		"geometry": {Seed: lattice.MaxSeed, Geometry: true, Solver: solve.Options{Certify: true}},
		"shortest": {ShortestWall: true, Geometry: true},
		"cold":     {Solver: solve.Options{Reopt: solve.Cold}},
		"open":     {Boundary: lattice.Open},
		"extended": {Boundary: lattice.Torus, Extended: true},
	} {
		c := Campaign{Settings: settings, Sizes: []lattice.Shape{{LX: 9, LY: 8}, {LX: 1, LY: 1}, {LX: 2, LY: 5}}, Couplings: laws("gaussian", "pm:0.3+dilute:0.1"), Samples: 90}
		want := directContent(c)
		for _, c.Format = range []Format{Parquet, Arrow} {
			t.Run(fmt.Sprint(name, " ", c.Format), func(t *testing.T) {
				dir := t.TempDir()
				mustRun(t, dir, c, RunOptions{})
				wantContent(t, dir, want)
			})
		}
	}
}

func TestOnlyWhatIsMissingIsComputed(t *testing.T) {
	dir, c := t.TempDir(), smallCampaign(100)
	step := func(options RunOptions, computed, total int64) {
		t.Helper()
		if p := mustRun(t, dir, c, options); p.Computed != computed || p.Done != total || p.Total != total {
			t.Fatalf("got %+v, want %d computed of %d", p, computed, total)
		}
	}
	step(RunOptions{Shard: 0, Shards: 3}, 68, 68)
	if s := must(Inspect(dir)).Series[0]; s.Requested != 100 || s.Done != 34 || s.Prefix != 1 {
		t.Fatalf("after one shard: %+v", s)
	}
	step(RunOptions{Shard: 1, Shards: 2}, 66, 100)
	step(RunOptions{Shard: 200, Shards: 300}, 0, 0)
	step(RunOptions{}, 66, 200)
	step(RunOptions{}, 0, 200)
	c.Samples = 10
	step(RunOptions{}, 0, 20)
	c.Samples, c.Sizes, c.Couplings = 120, append(c.Sizes, lattice.Shape{LX: 5, LY: 5}), laws("gaussian", "gaussian:-0.5")
	step(RunOptions{}, 520, 720)
	wantContent(t, dir, undisturbed(t, c))
}

func TestConflictsAreNamedAndChangeNothing(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, dir, smallCampaign(3), RunOptions{})
	for message, change := range map[string]func(*Campaign){
		"--seed is 7 in the dataset, not 8":             func(c *Campaign) { c.Seed = 8 },
		"--couplings is gaussian in the dataset, not p": func(c *Campaign) { c.Couplings = laws("pm") },
		"--geometry is true":                            func(c *Campaign) { c.Geometry = false },
		"--boundary is half-torus":                      func(c *Campaign) { c.Geometry, c.Boundary = false, lattice.Open },
		"--shortest-wall is false":                      func(c *Campaign) { c.ShortestWall = true },
		"--format is parquet":                           func(c *Campaign) { c.Format = Arrow },
		"--reopt is warm in the dataset, not cold":      func(c *Campaign) { c.Solver.Reopt = solve.Cold },
		"--certify is false":                            func(c *Campaign) { c.Solver.Certify = true },
	} {
		c := smallCampaign(5)
		change(&c)
		_, err := Run(t.Context(), dir, c, RunOptions{})
		wantError(t, err, message)
	}
	if d := must(Inspect(dir)); len(d.Series) != 2 || d.Series[0].Requested != 3 {
		t.Errorf("refused campaigns were recorded: %+v", d.Series)
	}
}

func TestRivalRunsAndCompactionLeaveNoDuplicates(t *testing.T) {
	dir, c := t.TempDir(), smallCampaign(1500)
	check(t, Prepare(dir, c))
	var running sync.WaitGroup
	for _, shard := range [][2]int{{0, 2}, {0, 2}, {1, 2}, {1, 3}, {0, 1}} {
		running.Go(func() {
			p, err := run(t.Context(), &store{dir: dir}, c, RunOptions{Shard: shard[0], Shards: shard[1]}, eagerSaving)
			if err != nil || p.Done != p.Total {
				t.Errorf("shard %v: %+v, %v", shard, p, err)
			}
		})
	}
	finished := make(chan struct{})
	go func() {
		running.Wait()
		close(finished)
	}()
	for !isClosed(finished) {
		if _, _, err := Compact(dir); err != nil {
			t.Error(err)
		}
	}
	wantContent(t, dir, undisturbed(t, c))
}

func TestStoppingSavesWhatIsFinished(t *testing.T) {
	dir, c := t.TempDir(), smallCampaign(1e12)
	ctx, stop := context.WithCancelCause(t.Context())
	reason := errors.New("enough")
	p, err := Run(ctx, dir, c, RunOptions{Workers: 1, Progress: func(p Progress) {
		if p.Computed > 0 {
			stop(reason)
		}
	}})
	if s := must(Inspect(dir)).Series[0]; !errors.Is(err, reason) || p.Computed == 0 || s.Done != p.Computed || s.Prefix != s.Done {
		t.Errorf("error %v, progress %+v, saved %+v", err, p, s)
	}
}

func TestSavesDoNotMultiplyFiles(t *testing.T) {
	dir, c := t.TempDir(), smallCampaign(1e12)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	saves := 0
	s := &store{dir: dir, fault: func(step string) error {
		if step == "sync folder" {
			if saves++; saves == 6 {
				stop()
			}
		}
		return nil
	}}
	c.Geometry = false
	policy := eagerSaving
	policy.rows = maxFileRows / 2
	p, err := run(ctx, s, c, RunOptions{Workers: 1}, policy)
	if files := len(filesIn(dir, samplesDir)); !errors.Is(err, context.Canceled) || int64(files) > 1+p.Computed/int64(policy.rows) {
		t.Errorf("%d files of %d rows, error %v", files, p.Computed, err)
	}
}

func TestMemoryLimitsWorkersAndSizes(t *testing.T) {
	dir, c := filepath.Join(t.TempDir(), "out"), smallCampaign(50)
	_, err := Run(t.Context(), dir, c, RunOptions{Memory: c.Memory(1) - 1})
	wantError(t, err, "needs about", "MiB")
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused campaign made a folder")
	}
	if p := mustRun(t, dir, c, RunOptions{Memory: c.Memory(1)}); p.Workers != 1 {
		t.Errorf("%d workers in the memory of one", p.Workers)
	}
	if p := mustRun(t, dir, smallCampaign(2000), RunOptions{Workers: 1000, Memory: c.Memory(2000)}); p.Workers != min(1000, resources.Cores()) {
		t.Errorf("%d workers on %d cores", p.Workers, resources.Cores())
	}
}

func TestAPanicInAWorkerBecomesAnError(t *testing.T) {
	broken := worker{} // it has no solver
	wantError(t, broken.solve(seriesKey{shape: lattice.Shape{LX: 3, LY: 2}}, 5, new(result)), "sample 5 of the 3x2", "internal error")
}

func TestAVisitorCanStopAScan(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, dir, smallCampaign(5), RunOptions{})
	for returned, want := range map[error]error{fs.SkipAll: nil, fs.ErrClosed: fs.ErrClosed} {
		visits := 0
		err := ScanWalls(filepath.Join(dir, samplesDir), func(WallPath) error {
			visits++
			return returned
		})
		if !errors.Is(err, want) || visits != 1 {
			t.Errorf("returning %v: %d visits, error %v", returned, visits, err)
		}
	}
}

func TestScanDoesNotAllocateForEachRow(t *testing.T) {
	for _, format := range []Format{Parquet, Arrow} {
		dir, c := t.TempDir(), Campaign{Settings: Settings{Format: format}, Sizes: []lattice.Shape{{LX: 2, LY: 2}}, Samples: 30_000}
		mustRun(t, dir, c, RunOptions{})
		allocations := testing.AllocsPerRun(1, func() { check(t, Scan(dir, func(Row) error { return nil })) })
		if allocations > float64(c.Samples)/4 {
			t.Errorf("%s: %v allocations for %d rows", format, allocations, c.Samples)
		}
	}
}

func TestTimeLeftScalesToSizesWithoutSamples(t *testing.T) {
	series := func(side int, done int64, seconds float64) Series {
		return Series{Shape: lattice.Shape{LX: side, LY: side}, Requested: 10, Done: done, SecondsPerSample: seconds}
	}
	d := Dataset{Series: []Series{series(8, 10, 100), series(100, 4, 2), series(200, 0, 0)}}
	var left []int
	for _, s := range d.Series {
		seconds, _ := d.SecondsLeft(s)
		left = append(left, int(seconds))
	}
	if want := []int{0, 12, 91}; !slices.Equal(left, want) { // 91 = 10 * 2 * 4^1.1
		t.Errorf("got %v seconds, want %v", left, want)
	}
	if _, known := (Dataset{Series: d.Series[2:]}).SecondsLeft(d.Series[2]); known {
		t.Error("an estimate from no samples")
	}
}
