package solve_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/internal/version"
	"spinwall/lattice"
	"spinwall/solve"
)

// Datasets record version.Engine, and trust walls of one number to be comparable.
func TestTiesAreBrokenAsEngineSays(t *testing.T) {
	const engine = 3
	for _, c := range []struct {
		method    solve.Method
		shape     lattice.Shape
		couplings string
		want      string
	}{
		{solve.TJoin, lattice.Shape{LX: 45, LY: 40}, "pm", "f1c823d46247"},
		{solve.TJoin, lattice.Shape{LX: 45, LY: 40}, "pm+dilute:0.3", "8effbdaa18d4"},
		{solve.TJoin, lattice.Shape{LX: 45, LY: 40}, "gaussian+dilute:0.5", "52cfd2896b0a"},
		{solve.TJoin, lattice.Shape{LX: 45, LY: 40, Boundary: lattice.Open}, "pm", "3e320d3bbb32"},
		{solve.TJoin, lattice.Shape{LX: 45, LY: 40, Boundary: lattice.Torus}, "pm", "a5b9b56fee0f"},
		{solve.TJoin, lattice.Shape{LX: 800, LY: 700}, "pm", "9e3b73ebd362"}, // with fences
		{solve.Kasteleyn, lattice.Shape{LX: 12, LY: 12}, "pm", "3947b12f9d3a"},
		{solve.Barahona, lattice.Shape{LX: 12, LY: 12}, "pm", "67b5b2adfa3b"},
		{solve.BiecheReduced, lattice.Shape{LX: 12, LY: 12}, "pm", "3a4530d91ff1"},
	} {
		s, hash := mustSolver(t, solve.Options{Method: c.method}), sha256.New()
		for number := range max(1, min(10, 20_000/c.shape.Sites())) {
			l := testkit.Generate(t, c.shape, c.couplings, number)
			var states []solve.State
			if l.Boundary != lattice.Torus {
				states, _ = bothStates(t, s, l)
			} else if extended, err := s.Extended(l); err == nil {
				states = append(states, extended.State)
			}
			for _, state := range states {
				fmt.Fprint(hash, state.Spins)
			}
		}
		if got := fmt.Sprintf("%.6x", hash.Sum(nil)); got != c.want || version.Engine != engine {
			t.Errorf("%s, %v, %s: the states hash to %q, and those of engine %d to %q. If the change is meant, raise version.Engine and then note the new values here",
				c.method, c.shape, c.couplings, got, engine, c.want)
		}
	}
}
