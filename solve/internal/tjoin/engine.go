package tjoin

import (
	"slices"

	"spinwall/lattice"
)

// engine holds the dual lattice and the regions on it.
//
// Face number site+LX is the plaquette to the right of and below the site, so
// its edges up and left cross that site's two bonds. An outer face is a row of
// faces that share a label, never one vertex of high degree:
//
//	half-torus   T T T T      open   T T T T      torus   (unused)
//	             . . . .             . . . T              . . . .
//	             . . . .             . . . T              . . . .
//	             B B B B             T T T T              . . . .
type engine struct {
	shape    lattice.Shape
	faces    []face
	labels   []label
	blossoms []blossom
	rims     rimPool
	// steps gives the offsets to a face's four neighbours, by face.place. A
	// missing neighbour has offset 0.
	steps [16][4]int32
	star  int32 // the blossom that joins topFace to its mates, once there is one

	weight   int64 // the sum of |J|
	dual     int64 // the sum of all radii: twice the weight of the join
	oddAtTop bool  // the top outer face is frustrated

	search search
	row    []int32 // scratch for the terminals of one row
}

// The bits of face.place.
const (
	firstColumn = 1 << iota
	lastColumn
	firstRow
	lastRow
)

// top returns the label of the top-level region that holds a terminal.
func (e *engine) top(terminal int32) int32 { return e.faces[e.labels[terminal].face].label }

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

func magnitude(j int64) int64 { return (j ^ j>>63) - j>>63 }

// load builds the dual of a lattice, with every frustrated plaquette an
// unmatched terminal.
func (e *engine) load(l *lattice.Lattice) {
	e.shape, e.star, e.weight, e.dual = l.Shape, 0, 0, 0
	e.faces = resize(e.faces, l.Sites()+l.LX)
	e.row = resize(e.row, l.LX+1)
	e.labels = append(slices.Grow(e.labels[:0], l.Sites()*9/16+64), label{}, label{state: vacant}, label{state: vacant})
	e.rims.reset(len(e.faces))
	e.setSteps()

	var signs int64
	for x := range l.LX {
		signs ^= l.J[2*x]
	}
	e.oddAtTop = signs < 0
	for y := range l.LY {
		e.loadRow(l, y)
	}
	e.blossoms = resize(e.blossoms, cap(e.labels))
	e.loadOuterFaces()
}

func (e *engine) setSteps() {
	lx, ly := int32(e.shape.LX), int32(e.shape.LY)
	for place := range e.steps {
		step := [4]int32{up: -lx, left: -1, down: lx, right: 1}
		if place&firstColumn != 0 {
			step[left] += lx
		}
		if place&lastColumn != 0 {
			step[right] -= lx
		}
		switch torus := e.shape.Boundary == lattice.Torus; {
		case torus:
			if place&firstRow != 0 {
				step[up] += lx * ly
			}
			if place&lastRow != 0 {
				step[down] -= lx * ly
			}
		case place&firstRow != 0:
			step = [4]int32{down: lx}
		case place&lastRow != 0:
			step = [4]int32{up: -lx}
		}
		e.steps[place] = step
	}
}

// loadRow fills in the plaquettes below row y of the sites. A terminal starts
// with half its shortest edge as radius, which no other region can overlap.
func (e *engine) loadRow(l *lattice.Lattice, y int) {
	lx := l.LX
	bonds := l.J[2*y*lx:][:2*lx]
	below := l.J[2*((y+1)%l.LY)*lx:][:2*lx]
	first := (y + 1) * lx
	faces := e.faces[first:][:lx]
	var place uint8
	if y == 0 && l.Boundary == lattice.Torus {
		place |= firstRow
	}
	if y == l.LY-1 {
		place |= lastRow
	}

	found, weight := 0, int64(0)
	rightBond := bonds[1]
	for x := lx - 1; x >= 0; x-- {
		upBond, leftBond := bonds[2*x], bonds[2*x+1]
		upward, leftward := magnitude(upBond), magnitude(leftBond)
		weight += upward + leftward
		f := &faces[x]
		*f = face{}
		f.length[up], f.length[left], f.place = 2*upward, 2*leftward, place
		e.row[found] = int32(x)
		found += int(uint64(upBond^leftBond^rightBond^below[2*x]) >> 63)
		rightBond = leftBond
	}
	faces[0].place |= firstColumn
	faces[lx-1].place |= lastColumn
	e.weight += weight
	if y == l.LY-1 && l.Boundary != lattice.Torus {
		return
	}

	for i := found - 1; i >= 0; i-- {
		x := int(e.row[i])
		rightBond := bonds[1]
		if x+1 < lx {
			rightBond = bonds[2*x+3]
		} else if l.Boundary == lattice.Open {
			continue
		}
		f, id, at := &faces[x], int32(len(e.labels)), int32(first+x)
		radius := min(f.length[up]/2, f.length[left]/2, magnitude(rightBond), magnitude(below[2*x]))
		f.label, f.source, f.seed = id, id, true
		e.labels = append(e.labels, label{base: radius, state: vacant, head: at, size: 1, face: at})
		e.dual += radius
	}
}

func (e *engine) loadOuterFaces() {
	lx, all := e.shape.LX, len(e.faces)
	for x := range lx {
		e.faces[x] = face{place: firstRow}
	}
	switch e.shape.Boundary {
	case lattice.HalfTorus:
		e.claimOuter(topFace, 0, lx, 1)
		e.claimOuter(bottomFace, all-lx, all, 1)
	case lattice.Open:
		e.claimOuter(topFace, 0, lx, 1)
		e.claimOuter(topFace, 2*lx-1, all-lx, lx)
		e.claimOuter(topFace, all-lx, all, 1)
	}
}

func (e *engine) claimOuter(outer int32, from, to, stride int) {
	region := &e.labels[outer]
	for at := from; at < to; at += stride {
		f := &e.faces[at]
		f.label, f.source, f.seed, f.next = outer, outer, true, region.head
		if region.size == 0 {
			region.face = int32(at)
		}
		region.head = int32(at)
		region.size++
	}
}

// neighbour returns the face in a direction and the length of the edge to it.
func (e *engine) neighbour(at int32, direction int32) (int32, int64) {
	other := at + e.steps[e.faces[at].place%16][direction&3]
	holder := at
	if direction >= down {
		holder = other
	}
	return other, e.faces[holder].length[direction&1]
}

// bond returns the bond that the edge from a face in a direction crosses.
func (e *engine) bond(at int32, direction int32) int32 {
	if direction >= down {
		at, _ = e.neighbour(at, direction)
	}
	return 2*(at-int32(e.shape.LX)) + direction&1
}
