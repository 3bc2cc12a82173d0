package torus

import (
	"flag"
	"math"
	"reflect"
	"slices"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
)

var samples = flag.Int("samples", 4000, "how many small tori TestEqualsTransferMatrix solves")

// transferMatrix returns the ground-state energy of a torus, site by site for
// each configuration of the first row.
func transferMatrix(l *lattice.Lattice) int64 {
	const unreached = math.MaxInt64 / 2
	product := func(row, a, other, b int) int64 { return int64(1 - 2*((row>>a^other>>b)&1)) }
	inRow := make([][]int64, l.LY)
	for y := range inRow {
		inRow[y] = make([]int64, 1<<l.LX)
		for row := range inRow[y] {
			for x := range l.LX {
				inRow[y][row] -= l.J[2*(y*l.LX+x)] * product(row, x, row, (x+1)%l.LX)
			}
		}
	}
	lowest := int64(unreached)
	for first := range 1 << (l.LX - 1) {
		energy := slices.Repeat([]int64{unreached}, 1<<l.LX)
		energy[first] = 0
		for y := range l.LY {
			for row := range energy {
				energy[row] += inRow[y][row]
			}
			for x := range l.LX {
				j := l.J[2*(y*l.LX+x)+1]
				for row := range energy {
					if other := row | 1<<x; other != row {
						energy[row], energy[other] = min(energy[row]-j, energy[other]+j), min(energy[row]+j, energy[other]-j)
					}
				}
			}
		}
		lowest = min(lowest, energy[first])
	}
	return lowest
}

func TestTransferMatrixEqualsEnumeration(t *testing.T) {
	for number := range 200 {
		if l := testkit.Mixed(t, lattice.Torus, 4, number); transferMatrix(l) != testkit.GroundEnergy(l) {
			t.Fatalf("sample %d: %d by transfer matrix, %d by enumeration", number, transferMatrix(l), testkit.GroundEnergy(l))
		}
	}
}

// The feeble searches often miss the optimum, and so tempt a false proof.
func TestEqualsTransferMatrix(t *testing.T) {
	solvers := []*Solver{New(Options{Certify: true}), New(Options{Certify: true, Effort: 0.004}), New(Options{Certify: true, Effort: 0.001})}
	missed := 0
	for number := range *samples {
		l := testkit.Mixed(t, lattice.Torus, 7, number)
		if number%2 == 0 {
			l = testkit.Generate(t, lattice.Shape{LX: 3 + number%5, LY: 3 + number%9, Boundary: lattice.Torus}, "gaussian", number)
		}
		want := transferMatrix(l)
		for i, s := range solvers {
			state, err := s.GroundState(l)
			if err != nil || state.LowerBound > want || (state.Exact && state.Energy != want) || (i == 0 && !state.Exact) ||
				state.Proven != state.Exact || state.Exact != (state.LowerBound == state.Energy) {
				t.Fatalf("sample %d, effort %g: %+v, %v; the optimum is %d", number, s.options.Effort, state, err, want)
			}
			testkit.WantEnergy(t, l, state.Spins, state.Energy)
			if state.Energy > want {
				missed++
			}
		}
	}
	t.Logf("the feeble searches missed the optimum %d times", missed)
	if missed == 0 {
		t.Error("no search missed the optimum, so no false proof was possible")
	}
}

func TestResultDependsOnlyOnTheLattice(t *testing.T) {
	used := New(Options{Effort: 0.1})
	for number := range 150 {
		l := testkit.Mixed(t, lattice.Torus, 24, number)
		got, err := used.GroundState(l)
		want, freshErr := New(Options{Effort: 0.1, Workers: 2}).GroundState(l)
		if err != nil || freshErr != nil || !reflect.DeepEqual(got, want) || got.Proven {
			t.Fatalf("sample %d: a used solver gives %+v (%v), a new one %+v (%v)", number, got, err, want, freshErr)
		}
	}
}

func TestExtendedStateIsTheBestOfFourSectors(t *testing.T) {
	s := New(Options{})
	for number := range 500 {
		l := testkit.Mixed(t, lattice.Torus, 6, number)
		s.lattice = l
		extended := s.relax(nil)
		var energies [sectors]int64
		for _, next := range []sector{antiX, antiX | antiY, antiY, periodic} {
			if next == antiX || next == antiY {
				l.FlipColumn()
			} else {
				l.FlipRow()
			}
			energies[next] = transferMatrix(l)
		}
		if extended.energy != slices.Min(energies[:]) || extended.energy != energies[extended.sector] {
			t.Fatalf("sample %d: %d in sector %d, but the sectors have %v", number, extended.energy, extended.sector, energies)
		}
	}
}
