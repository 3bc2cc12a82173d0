package method

import (
	"crypto/subtle"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// Spins returns the configuration with spin 0 up in which exactly the bonds
// marked in broken are unsatisfied, a zero coupling counting as positive. It
// reads only a spanning tree of bonds, none of which wraps round the lattice,
// so broken must be a join of the frustrated faces. It reuses into's memory.
func Spins(l *lattice.Lattice, broken []bool, into lattice.Spins) lattice.Spins {
	return SpinsOn(1, l, broken, into)
}

// SpinsOn is Spins on a number of cores, which share the columns.
func SpinsOn(workers int, l *lattice.Lattice, broken []bool, into lattice.Spins) lattice.Spins {
	c := columns{l, broken, bulk.Resize(into, l.Sites())}
	c.spins[0] = 1
	for site := 1; site < l.LX; site++ {
		c.spins[site] = across(c.spins[site-1], l.J[2*site-2], broken[2*site-2])
	}
	bulk.Share(workers, l.LX, max(256, l.LX/workers/2), c, columns.fill)
	return c.spins
}

type columns struct {
	*lattice.Lattice
	broken []bool
	spins  lattice.Spins
}

func (c columns) fill(_, from, to int) {
	for first := from; first+c.LX < len(c.spins); first += c.LX {
		fillBelow(c.spins[first+c.LX:][:to-from], c.spins[first:], bulk.Pairs(c.J)[first:], bulk.Pairs(c.broken)[first:])
	}
}

// fillBelow is kept apart so that its loop stays in registers.
//
//go:noinline
func fillBelow(row, above lattice.Spins, bonds [][2]int64, broken [][2]bool) {
	above, bonds, broken = above[:len(row)], bonds[:len(row)], broken[:len(row)]
	for x := range row {
		row[x] = across(above[x], bonds[x][1], broken[x][1])
	}
}

// SpinsBeyond returns the configuration with the same spin 0 in which the bonds
// of a wall, given in increasing order, have changed. It reuses into's memory.
func SpinsBeyond(shape lattice.Shape, spins lattice.Spins, wall []int32, into lattice.Spins) lattice.Spins {
	// into first holds -2 for each spin that changes, which XOR turns into a negation.
	into, lx := bulk.Resize(into, len(spins)), shape.LX
	clear(into[:lx])
	for i := 0; i < len(wall) && int(wall[i]) < 2*(lx-1); i++ {
		if wall[i]%2 == 0 {
			into[wall[i]/2+1] = -2
		}
	}
	for x := 1; x < lx; x++ {
		into[x] ^= into[x-1]
	}
	for first := lx; first < len(into); first += lx {
		copy(into[first:], into[first-lx:first])
		for ; len(wall) > 0 && int(wall[0]) < 2*first; wall = wall[1:] {
			into[int(wall[0]/2)+lx] ^= -2 * int8(wall[0]&1)
		}
	}
	subtle.XORBytes(bulk.Bytes(into), bulk.Bytes(into), bulk.Bytes(spins))
	return into
}

// across returns the spin at the other end of a bond.
func across(spin int8, coupling int64, broken bool) int8 {
	var flips int8
	if broken {
		flips = 1
	}
	return spin ^ (-flips^int8(coupling>>63))<<1
}
