package solve_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve"
)

// exactVariants lists every exact method, mode and cut-off but the default.
var exactVariants = []solve.Options{
	{Method: solve.Kasteleyn, Reopt: solve.Cold}, {Reopt: solve.Batch}, {Reopt: solve.Stepwise},
	{Method: solve.Barahona, Reopt: solve.Cold}, {Method: solve.Barahona}, {Method: solve.Barahona, Reopt: solve.Stepwise},
	{Method: solve.Bieche},
	{Method: solve.BiecheReduced}, {Method: solve.BiecheReduced, Nearest: 1},
	{Method: solve.BiecheReduced, Cmax: 0.5}, {Method: solve.BiecheReduced, Cmax: 2},
	{Method: solve.BiecheReduced, LightestPercent: 3},
}

// bothStates solves an open grid once and a half-torus twice, and checks that
// the spins have the energies.
func bothStates(t *testing.T, s *solve.Solver, l *lattice.Lattice) (states []solve.State, changed []int32) {
	t.Helper()
	if l.Boundary == lattice.Open {
		state, err := s.GroundState(l)
		if err != nil {
			t.Fatal(l.Shape, err)
		}
		testkit.WantEnergy(t, l, state.Spins, state.Energy)
		return []solve.State{state}, nil
	}
	pair, err := s.Pair(l)
	if err != nil {
		t.Fatal(l.Shape, err)
	}
	testkit.WantEnergy(t, l, pair.Ground.Spins, pair.Ground.Energy)
	testkit.WantEnergy(t, testkit.Flipped(l), pair.Flipped.Spins, pair.Flipped.Energy)
	return []solve.State{pair.Ground, pair.Flipped}, pair.Changed
}

func TestExactMethodsAgree(t *testing.T) {
	reference := mustSolver(t, solve.Options{})
	for _, options := range exactVariants {
		t.Run(fmt.Sprint(options), func(t *testing.T) {
			unchecked := mustSolver(t, options)
			options.Certify = true
			s := mustSolver(t, options)
			for number := range 400 {
				l := testkit.Mixed(t, lattice.Boundary(number/3%2), []int{3, 8, 20}[number%3], number)
				original := l.Clone()
				want, _ := bothStates(t, reference, l)
				got, _ := bothStates(t, s, l)
				for i, state := range got {
					if state.Energy != want[i].Energy || state.LowerBound != state.Energy || !state.Exact || !state.Proven {
						t.Fatalf("sample %d, state %d: %+v, want energy %d", number, i, state, want[i].Energy)
					}
				}
				if !slices.Equal(l.J, original.J) {
					t.Fatal("solving changed the lattice")
				}
			}
			l := testkit.Generate(t, lattice.Shape{LX: 20, LY: 17}, "gaussian", 0)
			_, wantWall := bothStates(t, reference, l)
			states, wall := bothStates(t, unchecked, l)
			if !slices.Equal(wall, wantWall) || states[0].Proven || states[1].Proven {
				t.Errorf("wall %v, want %v; proven without a check: %v", wall, wantWall, states[0].Proven || states[1].Proven)
			}
		})
	}
}

func TestUnpricedResultsAreBoundedAndUnproven(t *testing.T) {
	reference := mustSolver(t, solve.Options{})
	for _, options := range []solve.Options{{Nearest: 2}, {Cmax: 1}, {LightestPercent: 3}} {
		options.Method, options.Certify = solve.BiecheReduced, true
		priced := mustSolver(t, options)
		options.NoPricing = true
		unpriced := mustSolver(t, options)
		wrong := 0
		for number := range 200 {
			l := testkit.Mixed(t, lattice.Boundary(number%2), 16, number)
			want, _ := bothStates(t, reference, l)
			got, _ := bothStates(t, unpriced, l)
			corrected, _ := bothStates(t, priced, l)
			for i, state := range got {
				if state.Exact || state.Proven || state.PricingSteps != 0 || state.LowerBound > want[i].Energy || state.Energy < want[i].Energy {
					t.Fatalf("%+v, sample %d: %+v for a ground state of %d", options, number, state, want[i].Energy)
				}
				if state.Energy > want[i].Energy {
					if wrong++; corrected[i].PricingSteps == 0 {
						t.Fatalf("%+v, sample %d was corrected in no steps", options, number)
					}
				}
			}
		}
		if wrong == 0 {
			t.Errorf("%+v: a tight cut-off never gave a wrong result", options)
		}
	}
}

func TestMethodsMatchTheReferenceEnergies(t *testing.T) {
	const folder = "../../shared/reference/"
	table, err := os.ReadFile(folder + "expected.tsv")
	if err != nil {
		t.Skip("the reference lattices are not here:", err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		in, err := lattice.ReadFile(folder+fields[0], lattice.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, options := range exactVariants {
			// The largest lattices are left to the fast variants unless asked for.
			quick := options.Reopt == solve.Batch || options == solve.Options{Method: solve.BiecheReduced}
			if in.Sites() > 48*48 && !quick && os.Getenv("SPINWALL_ALL_REFERENCES") == "" {
				continue
			}
			options.Certify = true
			states, _ := bothStates(t, mustSolver(t, options), in.Lattice)
			for i, state := range states {
				if want, _ := strconv.ParseFloat(fields[4+i], 64); in.Real(state.Energy) != want || !state.Proven {
					t.Errorf("%s, %+v: energy %v, want %v", fields[0], options, in.Real(state.Energy), want)
				}
			}
		}
	}
}

// Up to a sum of 2^56 every method must answer. Above it, it may refuse.
func TestHugeCouplingsAreSolvedOrRefused(t *testing.T) {
	reference := mustSolver(t, solve.Options{})
	for _, options := range exactVariants {
		options.Certify = true
		s, refused := mustSolver(t, options), 0
		for number := range 300 {
			l := testkit.Mixed(t, lattice.HalfTorus, 3+number%7, number)
			limit := int64(lattice.MaxWeight) >> (number % 6)
			var weight int64
			for _, j := range l.J {
				weight += max(j, -j)
			}
			for bond := range l.J {
				l.J[bond] *= limit / max(weight, 1)
			}
			want, _ := bothStates(t, reference, l)
			got, err := s.Pair(l)
			if err != nil && limit > 1<<56 && strings.Contains(err.Error(), "too large") {
				refused++
			} else if err != nil || got.Ground.Energy != want[0].Energy || got.Flipped.Energy != want[1].Energy {
				t.Fatalf("%+v, sample %d: %+v, %v", options, number, got, err)
			}
		}
		if refused == 0 {
			t.Errorf("%+v refused nothing", options)
		}
	}
}

func TestGraphSizes(t *testing.T) {
	const side = 12
	l := testkit.Generate(t, lattice.Shape{LX: side, LY: side, Boundary: lattice.Open}, "gaussian", 0)
	odd := 0
	for _, frustrated := range l.Frustrated() {
		if frustrated {
			odd++
		}
	}
	junctions, pairs := 2*(side*side-1)-2, odd*(odd-1)/2
	for options, want := range map[solve.Options][2]int{
		{}:                        {0, 0},
		{Method: solve.Kasteleyn}: {4 * (side + 1) * (side + 1), 6*(side+1)*(side+1) + 2*side*(side+1)},
		{Method: solve.Barahona}:  {6*junctions - 3*odd, 15*junctions/2 - 3*odd},
		{Method: solve.Bieche}:    {odd, pairs},
		{Method: solve.BiecheReduced, LightestPercent: 50, NoPricing: true}: {odd, (pairs + 1) / 2},
	} {
		s := mustSolver(t, options)
		bothStates(t, s, l)
		if vertices, edges := s.GraphSize(); [2]int{vertices, edges} != want {
			t.Errorf("%+v: %d vertices and %d edges, want %v", options, vertices, edges, want)
		}
	}
}

func TestMatchingMethodsRefuseTori(t *testing.T) {
	torus := testkit.Generate(t, lattice.Shape{LX: 4, LY: 4, Boundary: lattice.Torus}, "pm", 0)
	for _, options := range exactVariants {
		s := mustSolver(t, options)
		_, groundErr := s.GroundState(torus)
		_, pairErr := s.Pair(torus)
		_, extendedErr := s.Extended(torus)
		for _, err := range []error{groundErr, pairErr, extendedErr} {
			if err == nil || !strings.Contains(err.Error(), "tjoin") {
				t.Errorf("%+v: %v", options, err)
			}
		}
	}
}

func TestOptionsResolve(t *testing.T) {
	for _, options := range exactVariants {
		once, err := options.Resolve()
		if twice, _ := once.Resolve(); err != nil || twice != once || (options.Method == "" && once.Method != solve.Kasteleyn) {
			t.Errorf("%+v resolves to %+v, then %+v (%v)", options, once, twice, err)
		}
		if bytes := options.Memory(lattice.Shape{LX: 1 << 14, LY: 1 << 14}); bytes < 1<<35 {
			t.Errorf("%+v: %d bytes for the largest lattice", options, bytes)
		}
	}
	for want, options := range map[string]solve.Options{
		"not tjoin":     {Method: solve.TJoin, Reopt: solve.Batch},
		"not bieche":    {Method: solve.Bieche, Reopt: solve.Stepwise},
		"not kasteleyn": {Method: solve.Kasteleyn, NoPricing: true},
		"belong to":     {Cmax: 4},
		"only one":      {Method: solve.BiecheReduced, Cmax: 4, Nearest: 3},
		"not NaN":       {Method: solve.BiecheReduced, Cmax: math.NaN()},
		"not +Inf":      {Method: solve.BiecheReduced, Cmax: math.Inf(1)},
		"not -2":        {Method: solve.BiecheReduced, Nearest: -2},
		"not 101":       {Method: solve.BiecheReduced, LightestPercent: 101},
		`"lukewarm"`:    {Reopt: "lukewarm"},
	} {
		if _, err := options.Resolve(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
