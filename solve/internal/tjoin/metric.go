package tjoin

import "spinwall/lattice"

// wide holds the lengths at a face, for any couplings.
type wide struct {
	// length holds the edges up and left. The neighbours hold the other two.
	length [2]int64
	// offset plus the label's radius is the face's depth: how far the region
	// reaches beyond it. It is zero for an unclaimed face.
	offset int64
}

// narrow is wide for small whole couplings, such as +-J. With those the clock
// moves in steps of 1, and a search needs no order among its events.
// It is one word, which a scan fetches at once:
//
//	bit 31       24       16                0
//	    |  left  |   up   |      offset     |
type narrow uint32

const upShift, leftShift = 16, 24

func newNarrow(upward, leftward uint8) narrow {
	return narrow(leftward)<<leftShift | narrow(upward)<<upShift
}

func (n narrow) length(direction int32) int64 { return int64(uint8(n >> (upShift + 8*(direction&1)))) }

func (n narrow) offset() int64 { return int64(int16(n)) }

func (n *narrow) setOffset(offset int64) { *n = *n&^0xffff | narrow(uint16(offset)) }

const (
	maxNarrowCoupling = 7   // a longer edge would be scanned at too many steps
	narrowPinned      = 254 // the length of a pinned bond
)

// fitsNarrow reports whether every offset fits 16 bits if no edge is longer
// than given. No face lies deeper than it is far from the bottom outer face,
// or on a torus from a terminal outside its region.
func fitsNarrow(shape lattice.Shape, longest int64) bool {
	edges := shape.LY
	if shape.Boundary == lattice.Torus {
		edges = (shape.LX+shape.LY)/2 + 1
	}
	return longest*int64(edges) <= 1<<15
}

func (e *engine) offset(at int32) int64 {
	if e.isNarrow {
		return item(e.narrows, at).offset()
	}
	return item(e.wides, at).offset
}

func (e *engine) setOffset(at int32, offset int64) {
	if e.isNarrow {
		item(e.narrows, at).setOffset(offset)
	} else {
		item(e.wides, at).offset = offset
	}
}

// length returns that of a face's edge up or left.
func (e *engine) length(at int32, direction int) int64 {
	if e.isNarrow {
		return item(e.narrows, at).length(int32(direction))
	}
	return item(e.wides, at).length[direction&1]
}

// lengths returns those of a face's edges, by direction.
func (e *engine) lengths(at int32, step *[4]int) (upward, leftward, downward, rightward int64) {
	if e.isNarrow {
		n := item(e.narrows, at)
		return n.length(up), n.length(left), beside(e.narrows, n, step[down]).length(up), beside(e.narrows, n, step[right]).length(left)
	}
	w := item(e.wides, at)
	return w.length[up], w.length[left], beside(e.wides, w, step[down]).length[up], beside(e.wides, w, step[right]).length[left]
}

// depth returns the sum of the radii round a face, less its distance from its
// source, while no search is running.
func (e *engine) depth(at int32) int64 { return e.label(e.face(at).label).base + e.offset(at) }

// relabel moves the area of a small child to a label, shifts its offsets, and
// returns its last face. If toFront is 1, it adds the faces to the front.
func (s *search) relabel(small *label, id int32, shift int64, toFront int) (last *face) {
	at, n, faces := small.face, small.size, s.faces
	s.front.reserve(int(n)*toFront + 1)
	room, count := s.front.room, s.front.count
	s.front.count += int(n) * toFront
	if s.isNarrow {
		for narrows := s.narrows; n > 0; n-- {
			item(narrows, at).setOffset(int64(*item(narrows, at)) + shift)
			*slot(room, count), count = at, count+toFront
			last = item(faces, at)
			last.label, at = id, last.next
		}
		return last
	}
	for wides := s.wides; n > 0; n-- {
		item(wides, at).offset += shift
		*slot(room, count), count = at, count+toFront
		last = item(faces, at)
		last.label, at = id, last.next
	}
	return last
}
