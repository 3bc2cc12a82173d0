package tjoin

import (
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
	"spinwall/solve/internal/method"
)

// Extended solves a torus with the best of its four boundary choices.
func (s *Solver) Extended(l *lattice.Lattice) (state method.State, antiX, antiY bool, err error) {
	broken := s.Relax(l)
	// A boundary is antiperiodic if the join leaves a ring round it frustrated.
	for x := range l.LX {
		antiX = antiX != (broken[2*x] != (l.J[2*x] < 0))
	}
	for bond := 1; bond < len(l.J); bond += 2 * l.LX {
		antiY = antiY != (broken[bond] != (l.J[bond] < 0))
	}
	s.findSpins(l, len(s.workers))
	state, err = s.certify(l, s.claim(certificate.Twist{X: antiX, Y: antiY}, s.energy()))
	return state, antiX, antiY, err
}

// Pinned is the magnitude of a coupling that Relax must not break.
const Pinned = lattice.MaxWeight + 1

// Relax returns the broken bonds of the extended ground state of a torus, some
// of whose couplings may be +-Pinned. A configuration must exist that satisfies
// all of those.
func (s *Solver) Relax(l *lattice.Lattice) (broken []bool) {
	s.Bound(l)
	return s.Broken(l)
}

// Bound is the first half of Relax. It returns what the cuts prove: a lower
// bound on the energy of the bonds that are not pinned.
func (s *Solver) Bound(l *lattice.Lattice) int64 {
	s.match(l, false, true)
	return s.energy()
}

// Broken is the second half of Relax, for the lattice of the last Bound.
func (s *Solver) Broken(l *lattice.Lattice) []bool {
	s.joiner.join()
	// A narrow length only stands for a pin, and may turn out too short.
	if s.engine.isNarrow && breaksPin(l.J, s.joiner.broken) {
		s.match(l, true, false)
	}
	return s.joiner.broken
}

func breaksPin(couplings []int64, broken []bool) bool {
	for bond, j := range couplings {
		if j&(2*Pinned-1) == Pinned && broken[bond] {
			return true
		}
	}
	return false
}
