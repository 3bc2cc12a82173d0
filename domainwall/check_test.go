package domainwall

import (
	"slices"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve"
)

var kinds = []lattice.Kind{lattice.Square, lattice.Triangular, lattice.Honeycomb}

func wantRejected(t *testing.T, number int, err error) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), "the wall was rejected") {
		t.Fatalf("sample %d: got the error %v, want a rejection", number, err)
	}
}

// withJunk returns the sorted bonds with one more.
func withJunk(shape lattice.Shape, changed []int32, seed int) []int32 {
	for bond := int32(seed); ; bond++ {
		bond %= int32(shape.Bonds())
		if at, found := slices.BinarySearch(changed, bond); !found && shape.HasBond(int(bond)) {
			return slices.Insert(slices.Clone(changed), at, bond)
		}
	}
}

func TestAFaultInTheShortestWallIsRejected(t *testing.T) {
	for name, spoil := range map[string]func(l *lattice.Lattice, best *solve.Pair, number int){
		"a junk bond": func(l *lattice.Lattice, best *solve.Pair, number int) {
			best.Changed = withJunk(l.Shape, best.Changed, 7*number)
		},
		"spins of a higher energy": func(l *lattice.Lattice, best *solve.Pair, _ int) {
			for site := 1; site < l.Sites(); site += 3 {
				best.Flipped.Spins[site] *= -1
			}
			best.Changed = appendDifference(nil, l.Shape, best.Ground.Spins, best.Flipped.Spins)
		},
	} {
		for _, certify := range []bool{true, false} {
			f := mustFinder(t, Options{Shortest: true, Options: solve.Options{Certify: certify}})
			solvePair := f.shortest.solve
			for number := range 60 {
				spoiled := false
				f.shortest.solve = func(biased *lattice.Lattice) (solve.Pair, error) {
					best, err := solvePair(biased)
					spoil(biased, &best, number)
					spoiled = true
					return best, err
				}
				_, err := f.Find(testkit.Generate(t, lattice.Shape{LX: 12, LY: 12, Kind: kinds[number%3]}, "pm", number))
				if certify && spoiled {
					wantRejected(t, number, err)
				} else if err != nil {
					t.Fatalf("%s is noticed without the check, so the test shows nothing: %v", name, err)
				}
			}
		}
	}
}

func TestAJunkBondBetweenDrawnStatesIsRejected(t *testing.T) {
	f := mustFinder(t, Options{Ties: solve.UniformTies, Options: solve.Options{Certify: true}})
	for number := range 60 {
		l := testkit.Generate(t, lattice.Shape{LX: 12, LY: 12, Kind: kinds[number%3]}, "pm", number)
		wall, err := f.Find(l)
		if err != nil {
			t.Fatal(err)
		}
		changed := appendDifference(nil, l.Shape, wall.Ground.Spins, wall.Flipped.Spins)
		_, err = f.describeOwn(l, solve.Pair{Ground: wall.Ground, Flipped: wall.Flipped, Changed: withJunk(l.Shape, changed, 7*number)})
		wantRejected(t, number, err)
	}
}

// A bond that is left in the tracer from an earlier wall can give a short cut.
func TestAPathAcrossAJunkBondIsRejected(t *testing.T) {
	for number := range 90 {
		shape := lattice.Shape{LX: 8, LY: 8, Kind: kinds[number%3]}
		if number%6 == 0 {
			shape.Boundary = lattice.Torus
		}
		l := testkit.Generate(t, shape, "gaussian", number)
		for _, certify := range []bool{false, true} {
			f := mustFinder(t, Options{Options: solve.Options{Certify: certify}})
			honest, err := f.Find(l)
			if err != nil {
				t.Fatal(err)
			}
			changed := appendDifference(nil, shape, honest.Ground.Spins, honest.Flipped.Spins)
			for bond := range int32(shape.Bonds()) {
				if shape.HasBond(int(bond)) && !slices.Contains(changed, bond) {
					f.tracer.toggle(crossing(shape, bond))
				}
			}
			if wall, err := f.Find(l); certify && err != nil {
				wantRejected(t, number, err)
			} else if err != nil || (certify && wall.Length < honest.Length) {
				t.Fatalf("sample %d: a path of %d bonds instead of %d, and the error %v", number, wall.Length, honest.Length, err)
			}
		}
	}
}

func TestAWallThatIsNotItsBondsIsRejected(t *testing.T) {
	l := testkit.Generate(t, lattice.Shape{LX: 8, LY: 8}, "gaussian", 0)
	for number, spoil := range []func(*Wall){
		func(w *Wall) { w.Path, w.Length, w.Loops, w.LoopLength = w.Path[1:], w.Length-1, 1, 1 },
		func(w *Wall) { w.Path = slices.Insert(w.Path, 0, w.Path[0], w.Path[1]) },
		func(w *Wall) { w.Path = slices.Delete(w.Path, 2, 3) },
		func(w *Wall) { w.Path[0].X++ },
		func(w *Wall) { w.Path[3].Y += 100 },
		func(w *Wall) { w.Path = append(w.Path, Point{w.Path[w.Length].X, 8}) },
		func(w *Wall) { w.Loops++ },
		func(w *Wall) { w.Loops, w.LoopLength = 1, 4 },
	} {
		wall, err := Find(l)
		if err != nil {
			t.Fatal(err)
		}
		spoil(&wall)
		wantRejected(t, number, new(checker).path(l.Shape, appendDifference(nil, l.Shape, wall.Ground.Spins, wall.Flipped.Spins), wall))
	}
}
