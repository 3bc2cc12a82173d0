package solve_test

import (
	"math"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve"
)

func squareSamples(t *testing.T, side int, couplings string, count int) []*lattice.Lattice {
	t.Helper()
	samples := make([]*lattice.Lattice, count)
	for number := range samples {
		samples[number] = testkit.Generate(t, lattice.Shape{LX: side, LY: side}, couplings, number)
	}
	return samples
}

// wantAllocations fails if a solver that has solved the warm-up samples
// allocates more than limit times for the measured ones.
//
// Go counts for the whole process, and its runtime allocates at random moments:
// for the collector, and for the cache of a type assertion. The solver's share
// is the same in every trial, so the least count is the one to take.
func wantAllocations(t *testing.T, name string, limit int, warmUp, measured []*lattice.Lattice) {
	t.Helper()
	least := math.MaxInt
	for trial := 0; trial < 6 && least > limit; trial++ {
		s, samples := mustSolver(t, solve.Options{Certify: true}), warmUp
		// AllocsPerRun calls once without counting. More runs than one would round the mean down.
		least = min(least, int(testing.AllocsPerRun(1, func() {
			for _, l := range samples {
				if _, err := s.Pair(l); err != nil {
					t.Fatal(err)
				}
			}
			samples = measured
		})))
	}
	if least > limit {
		t.Errorf("%s: %d allocations for %d samples, want at most %d", name, least, len(measured), limit)
	}
}

func TestWarmSolverDoesNotAllocate(t *testing.T) {
	for _, couplings := range []string{"gaussian", "pm"} {
		for _, count := range []int{1, 2, 10} {
			samples := squareSamples(t, 48, couplings, count)
			wantAllocations(t, couplings, 0, samples, samples)
		}
	}
}

func TestNewSamplesSeldomGrowABuffer(t *testing.T) {
	for _, couplings := range []string{"gaussian", "pm"} {
		samples := squareSamples(t, 16, couplings, 2000)
		wantAllocations(t, couplings, 50, samples[:1000], samples[1000:])
	}
}
