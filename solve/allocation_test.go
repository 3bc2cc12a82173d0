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

// allocationsAfter counts the allocations for the measured samples by a solver
// that has solved the warm-up ones.
//
// Go counts for the whole process, and its runtime allocates at random moments:
// for the collector, and for the cache of a type assertion. The solver's share
// is the same in every trial, so the least count is the one to take.
func allocationsAfter(t *testing.T, warmUp, measured []*lattice.Lattice) int {
	t.Helper()
	least := math.MaxInt
	for trial := 0; trial < 6 && least > 0; trial++ {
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
	return least
}

func TestWarmSolverDoesNotAllocate(t *testing.T) {
	for _, couplings := range []string{"gaussian", "pm"} {
		for _, count := range []int{1, 2, 10} {
			samples := squareSamples(t, 48, couplings, count)
			if n := allocationsAfter(t, samples, samples); n > 0 {
				t.Errorf("%s: %d allocations to solve %d samples again", couplings, n, count)
			}
		}
	}
}

func TestNewSamplesSeldomGrowABuffer(t *testing.T) {
	for _, couplings := range []string{"gaussian", "pm"} {
		samples := squareSamples(t, 16, couplings, 2000)
		if n := allocationsAfter(t, samples[:1000], samples[1000:]); n > 50 {
			t.Errorf("%s: %d allocations for the second thousand samples", couplings, n)
		}
	}
}
