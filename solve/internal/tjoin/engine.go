package tjoin

import (
	"sync/atomic"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// engine holds the dual lattice and the regions on it. Its fields stay as they
// are from one load to the next, so each core works through a copy.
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
	isNarrow bool
	faces    []face
	places   []place  // by face
	narrows  []narrow // by face, if isNarrow
	wides    []wide   // by face, if not
	labels   []label
	blossoms []blossom
	// steps gives the offsets to a face's four neighbours, by its place. A
	// missing neighbour has offset 0.
	steps [][4]int
	*pools

	tiling
	shape                   lattice.Shape
	stripeWidth, stripeSize int32 // in columns and in faces
	// unpaired has a word for each row of each stripe, with a bit for each
	// terminal that the loader has not matched.
	unpaired    []uint64
	patchLabels []int32 // the first label of each patch, and then the number of labels
	unit        int64   // the length of every edge, or 0 if they differ
	common      int64   // the length of most edges, or 0 if there is none
	typical     int64   // the mean length
}

// pools is what the cores draw from while they search.
type pools struct {
	blossomsTaken atomic.Int32 // numbers are handed out in batches
	rims          rimPool
}

// maxStripeWidth gives each face in a row of a stripe one bit of a word.
const maxStripeWidth = 64

// place says where a face lies, and whether it is in a rim.
type place uint8

const (
	firstInStripe place = 1 << iota
	lastInStripe
	firstColumn
	lastColumn
	firstRow
	lastRow
	outer // part of an outer face
	inRim // meaningless unless the face's label has a rim
)

func (p place) when(condition bool) place { return p * place(oneIf(condition)) }

func (e *engine) stripes() int { return (e.shape.LX + int(e.stripeWidth) - 1) / int(e.stripeWidth) }

// layOut fixes the memory order for a shape.
func (e *engine) layOut(shape lattice.Shape, workers int) {
	if shape == e.shape {
		return
	}
	stripes := (shape.LX + maxStripeWidth - 1) / maxStripeWidth
	width := int32((shape.LX + stripes - 1) / stripes)
	e.shape, e.stripeWidth, e.stripeSize = shape, width, width*int32(shape.LY+1)
	e.faces = bulk.Resize(e.faces, e.stripes()*int(e.stripeSize))
	e.places = bulk.Resize(e.places, len(e.faces))
	bulk.Share(workers, e.stripes(), 1+1<<21/int(e.stripeSize), e, (*engine).placeStripes)
	for p := range e.steps {
		e.steps[p] = e.stepsFrom(place(p))
	}
}

func (e *engine) placeStripes(_, from, to int) {
	for stripe := from; stripe < to; stripe++ {
		e.placeStripe(stripe)
	}
}

func (e *engine) placeStripe(stripe int) {
	width, torus := int(e.stripeWidth), e.shape.Boundary == lattice.Torus
	places := e.places[stripe*int(e.stripeSize):][:e.stripeSize]
	for i := range width {
		x := stripe*width + i
		places[i] = firstInStripe.when(i == 0) | lastInStripe.when(i == width-1) |
			firstColumn.when(x == 0) | lastColumn.when(x == e.shape.LX-1) |
			outer.when(x == e.shape.LX-1 && e.shape.Boundary == lattice.Open)
	}
	for done := width; done < len(places); done *= 2 {
		copy(places[done:], places[:done])
	}
	for i := range width {
		places[oneIf(torus)*width+i] |= firstRow | outer.when(!torus)
		places[len(places)-width+i] |= lastRow | outer.when(!torus)
	}
}

func (e *engine) stepsFrom(p place) [4]int {
	width := int(e.stripeWidth)
	toNextStripe, acrossRing := int(e.stripeSize)-width+1, int(e.faceAt(e.shape.LX-1, 0))
	step := [4]int{up: -width, left: -1, down: width, right: 1}
	if p&firstColumn != 0 {
		step[left] = acrossRing
	} else if p&firstInStripe != 0 {
		step[left] = -toNextStripe
	}
	if p&lastColumn != 0 {
		step[right] = -acrossRing
	} else if p&lastInStripe != 0 {
		step[right] = toNextStripe
	}
	switch {
	case e.shape.Boundary == lattice.Torus:
		if p&firstRow != 0 {
			step[up] += width * e.shape.LY
		}
		if p&lastRow != 0 {
			step[down] -= width * e.shape.LY
		}
	case p&firstRow != 0:
		step = [4]int{down: width}
	case p&lastRow != 0:
		step = [4]int{up: -width}
	}
	return step
}

// faceAt returns the number of the face in a column and row.
func (e *engine) faceAt(column, row int) int32 {
	x := int32(column)
	return x/e.stripeWidth*e.stripeSize + int32(row)*e.stripeWidth + x%e.stripeWidth
}

// position returns the site at the top left corner of a face, with y = -1 in row 0.
func (e *engine) position(at int32) (x, y int32) {
	size, width := uint32(e.stripeSize), uint32(e.stripeWidth)
	stripe, rest := uint32(at)/size, uint32(at)%size
	return int32(stripe*width + rest%width), int32(rest/width) - 1
}

// site returns the number of that site, for a face that is not in row 0.
func (e *engine) site(at int32) int32 {
	if int(e.stripeWidth) == e.shape.LX {
		return at - e.stripeWidth
	}
	x, y := e.position(at)
	return y*int32(e.shape.LX) + x
}

func (e *engine) face(at int32) *face { return item(e.faces, at) }

func (e *engine) label(id int32) *label { return item(e.labels, id) }

func (e *engine) blossom(number int32) *blossom { return item(e.blossoms, number) }

func (e *engine) stepsAt(at int32) *[4]int { return slot(e.steps, int(*item(e.places, at))) }

func (e *engine) neighbour(at, direction int32) int32 { return at + int32(e.stepsAt(at)[direction&3]) }

// bond returns the bond that the edge from a face in a direction crosses.
func (e *engine) bond(at, direction int32) int32 {
	return 2*e.site(at+int32(e.stepsAt(at)[direction&3])*(direction>>1)) + direction&1
}

// top returns the label of the top-level region that holds a terminal.
func (e *engine) top(terminal int32) int32 { return item(e.faces, item(e.labels, terminal).face).label }
