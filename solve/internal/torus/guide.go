package torus

import (
	"slices"

	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
)

// guide is the part of a Solver that leads the checker through a proof by
// cases. The methods in this file implement certificate.Guide.
type guide struct {
	casesLeft int
	ringCost  []uint8
	guesses   []certificate.Guess
}

// Cuts solves one case.
func (s *Solver) Cuts(pins []int8) *certificate.Packing {
	if s.casesLeft--; s.casesLeft < 0 {
		return nil
	}
	s.solve(pins)
	return s.engine.Packing()
}

// Ring returns a ring that shows the last case's optimum not to be periodic,
// and that leaves few cases open.
func (s *Solver) Ring(pins []int8, slack []int64, gap int64) []certificate.Guess {
	s.ringCost = bulk.Resize(s.ringCost, len(pins))
	for bond, pin := range pins {
		s.ringCost[bond] = 0
		if pin == 0 && slack[bond] <= gap {
			// The less slack, the more of the gap a case has still to close.
			s.ringCost[bond] = uint8(4 - (slack[bond]+gap/3)/(gap/3+1))
		}
	}
	// Each further search starts on the last ring, and so can only do better.
	ring, _ := s.rings.find(s.lattice.Shape, s.ringCost, s.randomSite(), s.result.sector)
	for range 2 {
		ring, _ = s.rings.find(s.lattice.Shape, s.ringCost, ring[len(ring)/2]/2, s.result.sector)
	}
	// A case inherits the pins of those before it, so the hardest come last.
	slices.SortStableFunc(ring, func(a, b int32) int { return int(s.ringCost[a]) - int(s.ringCost[b]) })
	s.guesses = s.guesses[:0]
	for _, bond := range ring {
		s.guesses = append(s.guesses, certificate.Guess{Bond: bond, Product: s.result.products[bond]})
	}
	return s.guesses
}

// Best returns the lowest periodic state so far.
func (s *Solver) Best() (lattice.Spins, int64) { return s.spins, s.best.energy }
