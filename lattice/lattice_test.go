package lattice_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
)

func TestEnergyAndFlipsOfAFerromagnet(t *testing.T) {
	l := testkit.Generate(t, lattice.Shape{LX: 4, LY: 3, Boundary: lattice.Torus}, "pm:0", 0)
	spins := slices.Repeat(lattice.Spins{1}, 12)
	testkit.WantEnergy(t, l, spins, -24)
	l.FlipColumn()
	testkit.WantEnergy(t, l, spins, -18)
	l.FlipRow()
	testkit.WantEnergy(t, l, spins, -10)
	spins[5] = -1
	testkit.WantEnergy(t, l, spins, -2)
}

// The bonds of a site are a closed loop in the dual graph.
func TestGaugeFlipsKeepFrustration(t *testing.T) {
	for number := range 300 {
		shape := lattice.Shape{LX: 1 + number%5, LY: 1 + number/5%4, Boundary: lattice.Boundary(number % 3)}
		l := testkit.Generate(t, shape, "pm", number)
		before := l.Frustrated()
		for bond := range l.J {
			if a, b := l.Ends(bond); (a == number%l.Sites()) != (b == number%l.Sites()) {
				l.J[bond] = -l.J[bond]
			}
		}
		if !slices.Equal(l.Frustrated(), before) {
			t.Fatalf("%v: flipping site %d changed the frustration", shape, number%l.Sites())
		}
	}
}

func TestValidateNamesTheCause(t *testing.T) {
	for want, damage := range map[string]func(l *lattice.Lattice){
		"at least 1":   func(l *lattice.Lattice) { l.LY = 0 },
		"limit":        func(l *lattice.Lattice) { l.LX = math.MaxInt },
		"boundary":     func(l *lattice.Lattice) { l.Boundary = 9 },
		"scale":        func(l *lattice.Lattice) { l.Scale = 0 },
		"needs 18":     func(l *lattice.Lattice) { l.J = l.J[1:] },
		"open edge":    func(l *lattice.Lattice) { l.J[17] = 1 },
		"too large":    func(l *lattice.Lattice) { l.J[0] = lattice.MaxWeight },
		"exact 64-bit": func(l *lattice.Lattice) { l.J[0], l.J[1] = math.MinInt64, math.MinInt64 },
	} {
		l := testkit.Generate(t, lattice.Shape{LX: 3, LY: 3}, "pm", 0)
		damage(l)
		if err := l.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestTheWeightLimitIsExact(t *testing.T) {
	for _, lx := range []int{1, 2, 3, 4, 63, 64} {
		l := &lattice.Lattice{Shape: lattice.Shape{LX: lx, LY: 1, Boundary: lattice.Torus}, Scale: 1, J: make([]int64, 2*lx)}
		for bond := range l.J {
			l.J[bond] = -lattice.MaxWeight / int64(len(l.J))
		}
		l.J[0] -= lattice.MaxWeight % int64(len(l.J))
		if err := l.Validate(); err != nil {
			t.Errorf("%v: %v", l.Shape, err)
		}
		if l.J[0]--; l.Validate() == nil {
			t.Errorf("%v: one more than the limit passed", l.Shape)
		}
		clear(l.J)
		for _, j := range []int64{math.MinInt64, math.MaxInt64} {
			if l.J[len(l.J)-1] = j; l.Validate() == nil {
				t.Errorf("%v: the coupling %d passed", l.Shape, j)
			}
		}
	}
}
