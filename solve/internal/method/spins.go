package method

import (
	"slices"

	"spinwall/lattice"
)

// Spins returns the configuration with spin 0 up in which exactly the bonds
// marked in broken are unsatisfied, a zero coupling counting as positive. It
// reads only a spanning tree of bonds, none of which wraps round the lattice,
// so broken must be a join of the frustrated faces. It reuses into's memory.
func Spins(l *lattice.Lattice, broken []bool, into lattice.Spins) lattice.Spins {
	spins := slices.Grow(into[:0], l.Sites())[:l.Sites()]
	across := func(bond int) int8 {
		product := int8(l.J[bond]>>63) | 1
		if broken[bond] {
			product = -product
		}
		return product
	}
	spins[0] = 1
	for site := 1; site < l.LX; site++ {
		spins[site] = spins[site-1] * across(2*(site-1))
	}
	for site := l.LX; site < len(spins); site++ {
		spins[site] = spins[site-l.LX] * across(2*(site-l.LX)+1)
	}
	return spins
}
