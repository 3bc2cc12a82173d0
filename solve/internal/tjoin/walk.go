package tjoin

import "spinwall/lattice"

// walk is route for a lattice whose edges are all equally long. It needs no
// search: the path runs along x and then along y.
func (e *engine) walk(bonds []int32, link edge) []int32 {
	lx, ly := int32(e.shape.LX), int32(e.shape.LY)
	start, target := e.label(link.from).face, link.to
	x, y := e.position(start)
	var dx, dy int32
	switch {
	case target >= firstTerminal:
		toX, toY := e.position(e.label(target).face)
		dx, dy = toX-x, toY-y
		if e.shape.Boundary != lattice.Open {
			dx = shorterWay(dx, lx)
		}
		if e.shape.Boundary == lattice.Torus {
			dy = shorterWay(dy, ly)
		}
	case target == bottomFace:
		dy = ly - 1 - y
	case e.shape.Boundary == lattice.HalfTorus:
		dy = -1 - y
	default:
		if dx, dy = shorterWay(-1-x, lx), shorterWay(-1-y, ly); max(dx, -dx) < max(dy, -dy) {
			dy = 0
		} else {
			dx = 0
		}
	}
	// One loop for all four directions is seldom mispredicted, as most paths have
	// two steps. A step forwards crosses a bond of the next face, and one back its own.
	for dx|dy != 0 {
		alongX := int32(oneIf(dx != 0))
		stepX, stepY := (dx>>31|1)*alongX, (dy>>31|1)*(1-alongX)
		before := y*lx + x
		x, y, dx, dy = wrap(x+stepX, lx), wrap(y+stepY, ly), dx-stepX, dy-stepY
		site := y*lx + x
		bonds = append(bonds, 2*(site+(before-site)&((stepX+stepY)>>1))+alongX)
	}
	return bonds
}

// shorterWay returns the shortest move round a ring that has the same effect.
func shorterWay(move, ring int32) int32 {
	return move + ring*int32(oneIf(2*move < -ring)-oneIf(2*move > ring))
}

// wrap brings a place that is at most one turn off a ring back onto it.
func wrap(at, ring int32) int32 { return at + ring*int32(oneIf(at < 0)-oneIf(at >= ring)) }
