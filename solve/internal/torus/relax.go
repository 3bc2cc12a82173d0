package torus

import (
	"slices"

	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/solve/internal/tjoin"
)

// sector says round which axes the products of a state multiply to -1, that is,
// which boundaries must be antiperiodic for spins to have those products.
type sector uint8

const (
	periodic sector = 0
	antiX    sector = 1
	antiY    sector = 2
	sectors         = 4
)

// separates reports whether a ring that crosses these seams has products that
// multiply to -1 in the other sector.
func (seams sector) separates(other sector) bool { return 0b0110>>(seams&other)&1 == 1 }

// state is a configuration in any sector, given by s_i s_j for each bond.
type state struct {
	products []int8
	energy   int64
	sector   sector
}

func (s *state) copyFrom(other *state) {
	s.products, s.energy, s.sector = append(s.products[:0], other.products...), other.energy, other.sector
}

func (s *state) setSpins(l *lattice.Lattice, spins lattice.Spins) {
	s.products, s.energy, s.sector = bulk.Resize(s.products, len(l.J)), 0, periodic
	for bond, j := range l.J {
		a, b := l.Ends(bond)
		s.products[bond] = spins[a] * spins[b]
		s.energy -= j * int64(s.products[bond])
	}
}

// fingerprint tells most states apart, also those of equal energy.
func (s *state) fingerprint() (hash uint32) {
	for _, product := range s.products {
		hash = 31*hash + uint32(product)
	}
	return hash
}

// spins returns the configuration with spin 0 up.
func (s *state) spins(shape lattice.Shape, into lattice.Spins) lattice.Spins {
	spins := slices.Grow(into[:0], shape.Sites())[:shape.Sites()]
	spins[0] = 1
	for site := 1; site < shape.LX; site++ {
		spins[site] = spins[site-1] * s.products[2*(site-1)]
	}
	for site := shape.LX; site < len(spins); site++ {
		spins[site] = spins[site-shape.LX] * s.products[2*(site-shape.LX)+1]
	}
	return spins
}

// relaxer finds the exact extended ground state with some products pinned.
type relaxer struct {
	engine    *tjoin.Solver
	lattice   *lattice.Lattice
	stiffened lattice.Lattice // with unbreakable bonds for the pins
	result    state
}

// relax returns the lowest state, over all sectors, that agrees with the pins
// that are not zero. Some state must. The result is valid until the next call.
func (r *relaxer) relax(pins []int8) *state {
	l := r.lattice
	r.stiffened = lattice.Lattice{Shape: l.Shape, Scale: l.Scale, J: append(r.stiffened.J[:0], l.J...)}
	for bond, pin := range pins {
		if pin != 0 {
			r.stiffened.J[bond] = int64(pin) * tjoin.Pinned
		}
	}
	products, energy := bulk.Resize(r.result.products, len(l.J)), int64(0)
	for bond, broken := range r.engine.Relax(&r.stiffened) {
		product := r.stiffened.J[bond]>>63 | 1
		if broken {
			product = -product
		}
		products[bond] = int8(product)
		energy -= l.J[bond] * product
	}
	r.result = state{products: products, energy: energy}
	for x := range l.LX {
		if products[2*x] < 0 {
			r.result.sector ^= antiX
		}
	}
	for bond := 1; bond < len(products); bond += 2 * l.LX {
		if products[bond] < 0 {
			r.result.sector ^= antiY
		}
	}
	return &r.result
}
