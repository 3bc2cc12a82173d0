package certificate

import (
	"slices"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
)

// scripted is a guide with no cuts and one ring, for a ferromagnet whose
// column is flipped. It guesses that the first row without a pin is satisfied.
type scripted struct {
	l       *lattice.Lattice
	spins   lattice.Spins
	energy  int64
	packing Packing
	solves  int
	damage  func([]Guess) []Guess
}

func (g *scripted) Cuts([]int8) *Packing {
	if g.solves--; g.solves < 0 {
		return nil
	}
	g.packing.Reset(g.l.Shape)
	return &g.packing
}

func (g *scripted) Ring(pins []int8, _ []int64, _ int64) (ring []Guess) {
	for y := range g.l.LY {
		ring = ring[:0]
		for bond := 2 * y * g.l.LX; len(ring) < g.l.LX; bond += 2 {
			ring = append(ring, Guess{int32(bond), int8(g.l.J[bond])})
		}
		if !slices.ContainsFunc(ring, func(guess Guess) bool { return pins[guess.Bond] != 0 }) {
			break
		}
	}
	return g.damage(ring)
}

func (g *scripted) Best() (lattice.Spins, int64) { return g.spins, g.energy }

func TestBrancherTrustsNothing(t *testing.T) {
	l := testkit.Flipped(testkit.Generate(t, lattice.Shape{LX: 4, LY: 3, Boundary: lattice.Torus}, "pm:0", 0))
	for _, c := range []struct {
		want   string
		proven bool
		change func(g *scripted)
	}{
		{"", true, func(*scripted) {}},
		{"", false, func(g *scripted) { g.solves = 3 }},
		{"impossible guess", false, func(g *scripted) { g.spins[5], g.energy = -1, -10 }},
		{"have energy", false, func(g *scripted) { g.spins[5] = -1 }},
		{"have energy", false, func(g *scripted) { g.energy = -22 }},
		{"not closed", false, func(g *scripted) { g.damage = func(r []Guess) []Guess { return r[1:] } }},
		{"do not contradict", false, func(g *scripted) { g.damage = func([]Guess) []Guess { return nil } }},
		{"do not contradict", false, func(g *scripted) { g.damage = func(r []Guess) []Guess { r[0].Product = -1; return r } }},
		{"impossible guess", false, func(g *scripted) { g.damage = func(r []Guess) []Guess { r[0].Bond = 99; return r } }},
	} {
		g := &scripted{l: l, spins: slices.Repeat(lattice.Spins{1}, 12), energy: -18, solves: 1000, damage: func(r []Guess) []Guess { return r }}
		c.change(g)
		proven, err := new(Brancher).Prove(l, g)
		if proven != c.proven || (err == nil) != (c.want == "") || (err != nil && !strings.Contains(err.Error(), c.want)) {
			t.Errorf("got %v, %v; want %v, %q", proven, err, c.proven, c.want)
		}
	}
}

func TestStepDividesAllDifferences(t *testing.T) {
	for number := range 400 {
		l := testkit.Mixed(t, lattice.Boundary(number%3), 3, number)
		step, ground := Step(l), testkit.GroundEnergy(l)
		testkit.Enumerate(l, func(_ lattice.Spins, energy int64) {
			if (energy-ground)%step != 0 {
				t.Fatalf("sample %d: %d does not divide %d", number, step, energy-ground)
			}
		})
	}
	if step := Step(testkit.Generate(t, lattice.Shape{LX: 5, LY: 4, Boundary: lattice.Torus}, "pm", 0)); step != 4 {
		t.Errorf("a +-J torus has the step %d", step)
	}
}

func TestForestEqualsEnumeration(t *testing.T) {
	var forest Forest
	for number := range 400 {
		l := testkit.Generate(t, lattice.Shape{LX: 1 + number%4, LY: 3, Boundary: lattice.Torus}, "pm:0.3+dilute:0.45", number)
		pins, bonds := make([]int8, len(l.J)), []int32{}
		for bond, j := range l.J {
			if pins[bond] = int8(j); j != 0 {
				bonds = append(bonds, int32(bond))
			}
		}
		if want := testkit.GroundEnergy(l) == -int64(len(bonds)); forest.Consistent(l.Shape, pins, bonds) != want {
			t.Fatalf("sample %d: want %v", number, want)
		}
	}
}
