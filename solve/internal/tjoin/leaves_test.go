package tjoin

import (
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
)

// The sides cover rings of both parities, full words and several stripes.
func TestLeavesAreTightAndOverlapNothing(t *testing.T) {
	s, sides := New(Options{}), []int{1, 2, 3, 4, 5, 6, 17, 63, 64, 65, 130}
	terminals, matched := 0, 0
	for number := range 3 * len(sides) * len(sides) {
		shape := lattice.Shape{LX: sides[number/3%len(sides)], LY: sides[number/3/len(sides)], Boundary: lattice.Boundary(number % 3)}
		couplings := "pm"
		if shape.Boundary == lattice.Torus && number%2 == 0 {
			couplings = "pm+dilute:0.03"
		}
		s.loader.load(testkit.Generate(t, shape, couplings, number), 1, true)
		e, radii := &s.engine, int64(0)
		for id := firstTerminal; int(id) < len(e.labels); id++ {
			e.verify([]int32{id})
			region := e.label(id)
			if terminals, radii = terminals+1, radii+region.base; region.match.to == 0 {
				continue
			}
			matched++
			if steps := len(e.walk(nil, region.match.descending())); int64(steps)*e.common != region.base+e.label(region.match.to).base {
				t.Fatalf("%v: terminal %d does not touch its mate, %d steps away", shape, id, steps)
			}
		}
		if radii != s.loader.radii {
			t.Fatalf("%v: the radii add up to %d, not %d", shape, radii, s.loader.radii)
		}
	}
	if 3*matched < 2*terminals {
		t.Errorf("only %d of %d terminals were matched", matched, terminals)
	}
}
