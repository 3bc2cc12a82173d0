package tjoin

import (
	"sync/atomic"

	"spinwall/lattice"
)

// engine holds the dual lattice and the regions on it.
//
// The plaquette to the right of and below site (x, y) is the face in column x
// and row y+1, so its edges up and left cross that site's two bonds. An outer
// face is a line of faces that share a label, never one vertex of high degree:
//
//	half-torus   T T T T      open   T T T T      torus   (unused)
//	             . . . .             . . . T              . . . .
//	             . . . .             . . . T              . . . .
//	             B B B B             T T T T              . . . .
//
// In memory the faces lie in vertical stripes, each row by row, so that a
// square patch of them is a few contiguous pieces:
//
//	0  1  2 | 12 13 14
//	3  4  5 | 15 16 17
//	6  7  8 | 18 19 20
//	9 10 11 | 21 22 23
type engine struct {
	tiling
	shape    lattice.Shape
	faces    []face
	labels   []label
	blossoms []blossom
	// blossomsTaken counts the numbers handed to searches, in batches.
	blossomsTaken atomic.Int32
	rims          rimPool
	star          int32 // the blossom that joins topFace to its mates, once there is one

	stripeWidth, stripeSize int32 // in columns and in faces
	// steps gives the offsets to a face's four neighbours, by face.place. A
	// missing neighbour has offset 0.
	steps [256][4]int32

	weight   int64 // the sum of |J|
	dual     int64 // the sum of all radii: twice the weight of the join
	stride   key   // how far a queue moves its horizon
	oddAtTop bool  // the top outer face is frustrated
}

// maxStripeWidth makes a square of one stripe about fill the first-level cache.
const maxStripeWidth = 32

// The bits of face.place.
const (
	firstInStripe = 1 << iota
	lastInStripe
	firstColumn
	lastColumn
	firstRow
	lastRow
	places
)

// layOut fixes the memory order for a shape, and returns the number of stripes.
func (e *engine) layOut(shape lattice.Shape) (stripes int) {
	stripes = (shape.LX + maxStripeWidth - 1) / maxStripeWidth
	width := int32((shape.LX + stripes - 1) / stripes)
	stripes = (shape.LX + int(width) - 1) / int(width)
	if shape == e.shape {
		return stripes
	}
	e.shape, e.stripeWidth, e.stripeSize = shape, width, width*int32(shape.LY+1)
	toNextStripe, acrossRing := e.stripeSize-width+1, e.faceAt(shape.LX-1, 0)
	for place := range places {
		step := [4]int32{up: -width, left: -1, down: width, right: 1}
		if place&firstColumn != 0 {
			step[left] = acrossRing
		} else if place&firstInStripe != 0 {
			step[left] = -toNextStripe
		}
		if place&lastColumn != 0 {
			step[right] = -acrossRing
		} else if place&lastInStripe != 0 {
			step[right] = toNextStripe
		}
		switch {
		case shape.Boundary == lattice.Torus:
			if place&firstRow != 0 {
				step[up] += width * int32(shape.LY)
			}
			if place&lastRow != 0 {
				step[down] -= width * int32(shape.LY)
			}
		case place&firstRow != 0:
			step = [4]int32{down: width}
		case place&lastRow != 0:
			step = [4]int32{up: -width}
		}
		e.steps[place] = step
	}
	return stripes
}

// faceAt returns the number of the face in a column and row.
func (e *engine) faceAt(column, row int) int32 {
	x := int32(column)
	return x/e.stripeWidth*e.stripeSize + int32(row)*e.stripeWidth + x%e.stripeWidth
}

// site returns the site at the top left corner of a face that is not in row 0.
func (e *engine) site(at int32) int32 {
	if int(e.stripeWidth) == e.shape.LX {
		return at - e.stripeWidth
	}
	stripe, rest := at/e.stripeSize, at%e.stripeSize
	return (rest/e.stripeWidth-1)*int32(e.shape.LX) + stripe*e.stripeWidth + rest%e.stripeWidth
}

// neighbour returns the face in a direction and the length of the edge to it.
func (e *engine) neighbour(at, direction int32) (int32, int64) {
	f := e.face(at)
	step := e.steps[f.place][direction&3]
	return at + step, e.beside(f, at, step*(direction>>1)).length[direction&1]
}

// bond returns the bond that the edge from a face in a direction crosses.
func (e *engine) bond(at, direction int32) int32 {
	step := e.steps[e.face(at).place][direction&3]
	return 2*e.site(at+step*(direction>>1)) + direction&1
}

// top returns the label of the top-level region that holds a terminal.
func (e *engine) top(terminal int32) int32 { return e.face(e.label(terminal).face).label }
