package domainwall

import (
	"errors"
	"math/bits"
	"slices"

	"spinwall/lattice"
)

// The symmetric difference of the two states is a set of dual edges that meets
// every face an even number of times. It holds the wall and possibly
// closed loops, which may touch the wall. The wall is taken to be the shortest
// spanning path within it, so no loop is ever counted as wall.

// Each cell of the tracer has bit 1<<direction set for each of its changed
// edges, and these for the search.
const (
	edgeBits = 1<<directions - 1
	seenEven = 1 << directions // reached after an even number of turns round a torus in y
	seenOdd  = 2 << directions
)

// tracer extracts the wall. Its work is proportional to the changed bonds.
type tracer struct {
	*dual
	lx, ly   int32 // the ranges of X and Y
	torus    bool
	cells    // all zero between calls
	touched  []Point
	starts   []Point // above the changed bonds of row 0, one of which a wall must cross
	visits   []visit
	searched []visit // the visits of the last search, until visits is used again
	path     []Point
}

// visit is a step of the breadth-first search.
type visit struct {
	at        Point // wrapped into the lattice
	before    int32 // the index of the visit that led here
	steps     int32 // from the start
	direction uint8
	seen      uint8 // seenEven or seenOdd
	onward    uint8 // edgeBits without the edge that led here
}

// move steps to a neighbour, and reports whether that wrapped round in y.
func (t *tracer) move(p Point, direction uint8) (_ Point, wrapped bool) {
	p = Point{p.X + t.moves[direction].X, p.Y + t.moves[direction].Y}
	p.X += t.lx&(p.X>>31) - t.lx&((t.lx-1-p.X)>>31)
	if wrapped = t.torus && (p.Y < 0 || p.Y == t.ly); wrapped {
		p.Y = (p.Y + t.ly) % t.ly
	}
	return p, wrapped
}

// toggle adds or removes an edge, and returns its other end.
func (t *tracer) toggle(p Point, direction uint8) Point {
	other, _ := t.move(p, direction)
	*t.cell(p) ^= 1 << direction
	*t.cell(other) ^= 1 << opposite[direction]
	return other
}

// trace fills in the wall's Path and loops.
func (t *tracer) trace(shape lattice.Shape, changed []int32, wall *Wall) error {
	t.dual = &duals[shape.Kind]
	t.lx, t.ly, t.torus = t.columns*int32(shape.LX), int32(shape.LY), shape.Boundary == lattice.Torus
	t.fit(t.lx, t.ly)
	t.touched, t.starts = t.touched[:0], t.starts[:0]
	for _, bond := range changed {
		p, direction := crossing(shape, bond)
		t.touched = append(t.touched, p)
		if other := t.toggle(p, direction); p.Y == 0 && direction != left {
			t.starts = append(t.starts, other)
		}
	}

	t.path = t.path[:0]
	t.visits = t.visits[:0]
	for _, start := range t.starts {
		t.visits = append(t.visits, visit{at: start, seen: seenEven, onward: edgeBits})
		if t.torus {
			t.search()
		}
	}
	if !t.torus {
		t.search()
	}
	wall.Path = t.path
	wall.Length = len(t.path) - 1
	wall.LoopLength = len(changed) - wall.Length
	if wall.LoopLength > 0 || t.torus {
		wall.Loops = t.removeAll()
	} else {
		// The search has visited every cell that has an edge.
		for _, v := range t.searched {
			*t.cell(v.at) = 0
		}
	}
	if len(t.path) == 0 {
		return errors.New("internal error: the two states differ by no spanning wall")
	}
	return nil
}

// search looks breadth-first from the starts in visits for the bottom outer
// face, or on a torus for the start again after an odd number of turns. It
// keeps the path if that is the shortest so far, and empties visits.
func (t *tracer) search() {
	for _, start := range t.visits {
		*t.cell(start.at) |= start.seen
	}
	for i := 0; i < len(t.visits); i++ {
		// A visit is read and written field by field, as a copy of the whole would stall.
		here := &t.visits[i]
		at, seen, steps := Point{here.at.X, here.at.Y}, here.seen, here.steps
		if (t.torus && at == t.visits[0].at && i > 0) || (!t.torus && at.Y == t.ly-1) {
			t.keep(i)
			break
		}
		// Without the way back, most faces have one edge.
		for edges := *t.cell(at) & here.onward; edges != 0; edges &= edges - 1 {
			direction, seen := uint8(bits.TrailingZeros8(edges)), seen
			to, wrapped := t.move(at, direction)
			if wrapped {
				seen ^= seenEven | seenOdd
			}
			if cell := t.cell(to); *cell&seen == 0 {
				*cell |= seen
				t.visits = append(t.visits, visit{})
				next := &t.visits[len(t.visits)-1]
				next.at, next.before, next.steps = to, int32(i), steps+1
				next.direction, next.seen, next.onward = direction, seen, edgeBits&^(1<<opposite[direction])
			}
		}
	}
	for _, v := range t.visits {
		*t.cell(v.at) &= edgeBits
	}
	t.visits, t.searched = t.visits[:0], t.visits
}

// keep unwraps the path to a visit, unless a path as short is known.
func (t *tracer) keep(last int) {
	points := int(t.visits[last].steps) + 1
	if len(t.path) > 0 && len(t.path) <= points {
		return
	}
	// Walk back with the end at zero, and then shift the start to where it lies.
	t.path = slices.Grow(t.path[:0], points)[:points]
	v, path := &t.visits[last], t.path
	var x, y int32
	for i := points - 1; i > 0; i-- {
		path[i] = Point{x, y}
		x, y, v = x-t.moves[v.direction].X, y-t.moves[v.direction].Y, &t.visits[v.before]
	}
	path[0] = Point{x, y}
	for i := range path {
		path[i].X += v.at.X - x
		path[i].Y += v.at.Y - y
	}
}

// removeAll clears the cells: first the path, then the rest, whose connected
// pieces it counts. A piece may end on an outer face.
func (t *tracer) removeAll() (pieces int) {
	if len(t.path) > 0 {
		at := t.path[0]
		for i, p := range t.path[1:] {
			step := Point{p.X - t.path[i].X, p.Y - t.path[i].Y}
			at = t.toggle(at, t.directionOf(step))
		}
	}
	for _, start := range t.touched {
		if *t.cell(start) == 0 {
			continue
		}
		pieces++
		for t.visits = append(t.visits, visit{at: start}); len(t.visits) > 0; {
			at := t.visits[len(t.visits)-1].at
			if edges := *t.cell(at); edges == 0 {
				t.visits = t.visits[:len(t.visits)-1]
			} else {
				t.visits = append(t.visits, visit{at: t.toggle(at, uint8(bits.TrailingZeros8(edges)))})
			}
		}
	}
	return pieces
}
