package bieche

import (
	"math"
	"slices"

	"spinwall/lattice"
)

const (
	none      = -1
	unreached = math.MaxInt64
)

// dual is the dual graph of a lattice with the weights |J|. Its terminals, the
// frustrated faces, are the vertices of the matching. An outer face is a face
// like any other.
type dual struct {
	lattice   *lattice.Lattice
	weight    int64   // the sum of |J|
	unit      int64   // the |J| of every bond, or none if they differ
	firstStep []int32 // face f has steps[firstStep[f]:firstStep[f+1]]
	steps     []step
	terminals []int32 // their faces

	faces   []face
	touched []int32 // the faces that the last search reached
	queue   []reach // a binary heap by distance
}

type step struct {
	length     int64
	face, bond int32
}

type face struct {
	terminal int32 // or none
	// The last search came here from this terminal, over this bond.
	source, bond int32
	distance     int64
}

type reach struct {
	distance int64
	face     int32
}

func (d *dual) load(l *lattice.Lattice) {
	d.lattice, d.weight, d.unit = l, 0, none
	d.terminals, d.faces, d.touched = d.terminals[:0], slices.Grow(d.faces[:0], l.Faces()), d.touched[:0]
	for number, frustrated := range l.Frustrated() {
		f := face{terminal: none, distance: unreached}
		if frustrated {
			f.terminal = int32(len(d.terminals))
			d.terminals = append(d.terminals, int32(number))
		}
		d.faces = append(d.faces, f)
	}

	d.firstStep = slices.Grow(d.firstStep[:0], l.Faces()+1)[:l.Faces()+1]
	clear(d.firstStep)
	lightest, heaviest := int64(unreached), int64(0)
	for bond, j := range l.J {
		if l.HasBond(bond) {
			before, after := l.Sides(bond)
			d.firstStep[before]++
			d.firstStep[after]++
			j = max(j, -j)
			d.weight, lightest, heaviest = d.weight+j, min(lightest, j), max(heaviest, j)
		}
	}
	if lightest == heaviest {
		d.unit = lightest
	}
	for f := range l.Faces() {
		d.firstStep[f+1] += d.firstStep[f]
	}
	total := int(d.firstStep[l.Faces()])
	d.steps = slices.Grow(d.steps[:0], total)[:total]
	for bond, j := range l.J {
		if l.HasBond(bond) {
			before, after := l.Sides(bond)
			for range 2 {
				d.firstStep[before]--
				d.steps[d.firstStep[before]] = step{max(j, -j), int32(after), int32(bond)}
				before, after = after, before
			}
		}
	}
}

func (d *dual) stepsFrom(face int32) []step { return d.steps[d.firstStep[face]:d.firstStep[face+1]] }

// manhattan returns the distance between two terminals when all bonds weigh
// the same: the shortest of the direct way and the ways through an outer face.
func (d *dual) manhattan(u, v int32) int64 {
	l := d.lattice
	// An outer face stands in the row just outside the lattice.
	place := func(terminal int32) (x, y int) {
		switch face := int(d.terminals[terminal]); face {
		case l.Sites():
			return 0, -1
		case l.Sites() + 1:
			return 0, l.LY - 1
		default:
			return face % l.LX, face / l.LX
		}
	}
	ux, uy := place(u)
	vx, vy := place(v)
	dx, dy := max(ux-vx, vx-ux), max(uy-vy, vy-uy)
	if l.Boundary == lattice.HalfTorus {
		return d.unit * int64(min(min(dx, l.LX-dx)+dy, uy+vy+2, 2*(l.LY-1)-uy-vy))
	}
	outside := func(x, y int) int { return min(x+1, y+1, l.LX-1-x, l.LY-1-y) }
	return d.unit * int64(min(dx+dy, outside(ux, uy)+outside(vx, vy)))
}

// distance returns the length of a shortest path between two terminals.
func (d *dual) distance(u, v int32) int64 {
	for other, distance := range d.around(u) {
		if other == v {
			return distance
		}
	}
	return unreached
}

// togglePath flips the marks of the bonds on a shortest path between terminals.
func (d *dual) togglePath(u, v int32, marks []bool) {
	d.distance(u, v)
	for at := int(d.terminals[v]); at != int(d.terminals[u]); {
		bond := int(d.faces[at].bond)
		marks[bond] = !marks[bond]
		before, after := d.lattice.Sides(bond)
		at = before + after - at
	}
}

// lowerBound bounds the ground-state energy: a matched edge weighs at least
// the mean of its ends' distances to their nearest terminals.
func (d *dual) lowerBound() int64 {
	energy := -d.weight
	for u := range d.terminals {
		for _, distance := range d.around(int32(u)) {
			energy += distance
			break
		}
	}
	return energy
}
