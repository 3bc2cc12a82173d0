package solve_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve"
)

var certified = flag.Int("certified", 6000, "how many mixed samples TestMixedSamplesAreCertified solves")

func mustSolver(t testing.TB, options solve.Options) *solve.Solver {
	t.Helper()
	s, err := solve.New(options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEqualsEnumeration(t *testing.T) {
	s := mustSolver(t, solve.Options{Certify: true})
	for _, boundary := range []lattice.Boundary{lattice.Open, lattice.HalfTorus} {
		for lx := 1; lx <= 14; lx++ {
			for ly := 1; lx*ly <= 16; ly++ {
				for number := range 4 * len(testkit.Couplings) {
					couplings := testkit.Couplings[number%len(testkit.Couplings)]
					l := testkit.Generate(t, lattice.Shape{LX: lx, LY: ly, Boundary: boundary}, couplings, number)
					state, err := s.GroundState(l)
					if want := testkit.GroundEnergy(l); err != nil || state.Energy != want || !state.Proven {
						t.Fatalf("%v %s %d: %+v, %v; want energy %d", l.Shape, couplings, number, state, err, want)
					}
				}
			}
		}
	}
}

func TestMixedSamplesAreCertified(t *testing.T) {
	s := mustSolver(t, solve.Options{Certify: true})
	for number := range *certified {
		l := testkit.Mixed(t, lattice.Boundary(number%3), []int{4, 12, 12, 24, 48}[number%5], number)
		var state solve.State
		switch l.Boundary {
		case lattice.Open:
			var err error
			if state, err = s.GroundState(l); err != nil {
				t.Fatal(number, err)
			}
		case lattice.HalfTorus:
			pair, err := s.Pair(l)
			if err != nil || !pair.Flipped.Proven {
				t.Fatal(number, err)
			}
			testkit.WantEnergy(t, testkit.Flipped(l), pair.Flipped.Spins, pair.Flipped.Energy)
			state = pair.Ground
		case lattice.Torus:
			extended, err := s.Extended(l)
			if err != nil {
				t.Fatal(number, err)
			}
			if extended.AntiperiodicX {
				l.FlipColumn()
			}
			if extended.AntiperiodicY {
				l.FlipRow()
			}
			state = extended.State
		}
		if !state.Proven || !state.Exact || state.LowerBound != state.Energy {
			t.Fatalf("sample %d: %+v", number, state)
		}
		testkit.WantEnergy(t, l, state.Spins, state.Energy)
	}
}

func TestGaugeInvariance(t *testing.T) {
	s := mustSolver(t, solve.Options{SkipSpins: true})
	random := rand.New(rand.NewPCG(1, 2))
	for number := range 600 {
		l := testkit.Mixed(t, lattice.Boundary(number%2), 30, number)
		before, err := s.GroundState(l)
		if err != nil {
			t.Fatal(err)
		}
		gauge := make([]int64, l.Sites())
		for site := range gauge {
			gauge[site] = 2*random.Int64N(2) - 1
		}
		for bond := range l.J {
			a, b := l.Ends(bond)
			l.J[bond] *= gauge[a] * gauge[b]
		}
		if after, err := s.GroundState(l); err != nil || after.Energy != before.Energy {
			t.Fatalf("sample %d: energy %d became %d (%v)", number, before.Energy, after.Energy, err)
		}
	}
}

func zeroInColumn(l *lattice.Lattice) bool {
	for y := range l.LY {
		if l.J[2*(y*l.LX+l.LX-1)] == 0 {
			return true
		}
	}
	return false
}

func TestWarmEqualsCold(t *testing.T) {
	warm, cold := mustSolver(t, solve.Options{}), mustSolver(t, solve.Options{Reopt: solve.Cold})
	quick := mustSolver(t, solve.Options{SkipSpins: true})
	for number := range 800 {
		l := testkit.Mixed(t, lattice.HalfTorus, 30, number)
		original := l.Clone()
		var pairs [3]solve.Pair
		for i, s := range []*solve.Solver{warm, cold, quick} {
			var err error
			if pairs[i], err = s.Pair(l); err != nil {
				t.Fatal(err)
			}
			// Zero couplings have no sign to flip, so cold may break their ties otherwise.
			sameWall := slices.Equal(pairs[i].Changed, pairs[0].Changed) || (s == cold && zeroInColumn(l))
			if pairs[i].Ground.Energy != pairs[0].Ground.Energy || pairs[i].Flipped.Energy != pairs[0].Flipped.Energy || !sameWall {
				t.Fatalf("sample %d: solver %d gives %+v, the warm one %+v", number, i, pairs[i], pairs[0])
			}
		}
		if pairs[0].Ground.Proven || pairs[0].Flipped.Proven {
			t.Fatal("a state is proven although nothing checked it")
		}
		if !slices.Equal(l.J, original.J) {
			t.Fatal("solving changed the lattice")
		}
	}
}

func TestCouplingsUpToTheLimit(t *testing.T) {
	s := mustSolver(t, solve.Options{Certify: true})
	for number := range 1500 {
		l := testkit.Mixed(t, lattice.HalfTorus, 3, number)
		var weight int64
		for _, j := range l.J {
			weight += max(j, -j)
		}
		for bond := range l.J {
			l.J[bond] *= lattice.MaxWeight / max(weight, 1)
		}
		pair, err := s.Pair(l)
		if err != nil || pair.Ground.Energy != testkit.GroundEnergy(l) || pair.Flipped.Energy != testkit.GroundEnergy(testkit.Flipped(l)) {
			t.Fatalf("sample %d: %+v, %v", number, pair, err)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	s := mustSolver(t, solve.Options{})
	open := testkit.Generate(t, lattice.Shape{LX: 3, LY: 3, Boundary: lattice.Open}, "pm", 0)
	_, nilErr := s.GroundState(nil)
	_, shortErr := s.GroundState(&lattice.Lattice{Shape: open.Shape, Scale: 1})
	_, pairErr := s.Pair(open)
	_, extendedErr := s.Extended(open)
	_, methodErr := solve.New(solve.Options{Method: "anneal"})
	for want, err := range map[string]error{
		"nil": nilErr, "needs 18 couplings": shortErr, "no domain wall": pairErr, "needs a torus": extendedErr, "anneal": methodErr,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
