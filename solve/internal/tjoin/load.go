package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// loader builds the dual of a lattice in an engine.
type loader struct {
	*engine
	lattice  *lattice.Lattice
	found    []stripe
	leafRows [][]leafRow // scratch for each worker

	weight   int64   // the sum of |J|, without the pinned bonds
	radii    int64   // the sum of the terminals' first radii
	oddOuter [2]bool // whether the top and the bottom face are frustrated
}

// stripesAtOnce reads the couplings in long runs, yet writes to few places.
const stripesAtOnce = 4

// load makes every frustrated plaquette a terminal. Its radius is zero, or
// half an edge if most are equally long.
func (d *loader) load(l *lattice.Lattice, workers int, mayNarrow bool) {
	d.layOut(l.Shape, workers)
	d.lattice, d.found = l, bulk.Resize(d.found, d.stripes())
	d.leafRows = bulk.Resize(d.leafRows, workers)
	d.unpaired = bulk.Resize(d.unpaired, len(d.found)*l.LY)
	bulk.Share(workers, len(d.found), stripesAtOnce, d, (*loader).surveyStripes)

	labels, magnitudes := firstTerminal, int64(0)
	d.weight = 0
	for i := range d.found {
		s := &d.found[i]
		s.firstLabel = labels
		labels += s.terminals
		magnitudes |= s.magnitudes
		d.weight += s.weight
	}
	d.weight &= Pinned - 1
	d.chooseMetric(magnitudes, mayNarrow)
	d.makeRoom(int(labels), workers)
	bulk.Share(workers, len(d.found), stripesAtOnce, d, (*loader).fillStripes)

	d.radii = int64(labels-firstTerminal) * (d.common / 2)
	for i := range d.found {
		d.radii += d.found[i].grown
	}
	d.loadOuterFaces()
	d.lattice = nil
}

func (d *loader) chooseMetric(magnitudes int64, mayNarrow bool) {
	shape := d.shape
	bonds := int64(2*shape.Sites() - shape.LX*oneIf(shape.Boundary != lattice.Torus) - shape.LY*oneIf(shape.Boundary == lattice.Open))
	d.typical, d.unit = 2*d.weight/max(bonds, 1), 0
	if d.typical == 2*magnitudes {
		d.unit = d.typical // the mean is as large as any
	}
	d.isNarrow = mayNarrow && magnitudes&^Pinned <= maxNarrowCoupling && fitsNarrow(shape, int64(narrowLength(magnitudes)))
	if d.common = d.unit; d.isNarrow && d.unit == 0 && d.typical <= 2 && shape.Boundary == lattice.Torus {
		d.common = 2 // +-1, but for the bonds that a search on the torus has changed
	}
	if d.isNarrow {
		d.narrows = bulk.Resize(d.narrows, len(d.faces))
	} else {
		d.wides = bulk.Resize(d.wides, len(d.faces))
	}
}

func (d *loader) makeRoom(labels, workers int) {
	d.labels = bulk.Roomy(d.labels, labels)
	d.patchLabels = bulk.Resize(d.patchLabels, (len(d.faces)-1)>>patchShift+2)
	d.patchLabels[len(d.patchLabels)-1] = int32(labels)
	// A blossom absorbs at least two labels. Half of this is never touched.
	d.blossoms = bulk.Resize(d.blossoms, cap(d.labels)/2+(workers+1)*blossomBatch)
	d.blossomsTaken.Store(0)
	d.rims.reset(d.shape.Sites())
}

func magnitude(j int64) int64 { return max(j, -j) }

func narrowLength(magnitude int64) uint8 { return uint8(2 * min(magnitude, narrowPinned/2)) }

func (d *loader) fillStripes(worker, first, last int) {
	d.fillLengths(first, last)
	for stripe := first; stripe < last; stripe++ {
		d.notePatches(stripe)
		d.seatTerminals(stripe)
		if d.common != 0 {
			d.leafRows[worker] = bulk.Resize(d.leafRows[worker], d.shape.LY+4)
			d.matchLeaves(stripe, d.leafRows[worker])
		}
	}
}

// fillLengths copies the couplings of some stripes, in their own order.
func (d *loader) fillLengths(first, last int) {
	size, width, bonds := int(d.stripeSize), int(d.stripeWidth), bulk.Pairs(d.lattice.J)
	if d.isNarrow && d.unit != 0 {
		narrows := d.narrows[first*size : last*size]
		narrows[0] = newNarrow(uint8(d.unit), uint8(d.unit))
		for done := 1; done < len(narrows); done *= 2 {
			copy(narrows[done:], narrows[:done])
		}
		return
	}
	fill := func(at int, bonds [][2]int64) {
		if d.isNarrow {
			fillNarrow(d.narrows[at:], bonds)
		} else {
			fillWide(d.wides[at:], bonds)
		}
	}
	if len(d.found) == 1 {
		fill(width, bonds)
		return
	}
	for y := range d.shape.LY {
		for stripe := first; stripe < last; stripe++ {
			from, to := d.columns(stripe)
			fill(stripe*size+(y+1)*width, bonds[y*d.shape.LX:][from:to])
		}
	}
}

func fillWide(wides []wide, bonds [][2]int64) {
	wides = wides[:len(bonds)]
	for x := range bonds {
		w := &wides[x]
		w.length[up], w.length[left], w.offset = 2*magnitude(bonds[x][0]), 2*magnitude(bonds[x][1]), 0
	}
}

func fillNarrow(narrows []narrow, bonds [][2]int64) {
	narrows = narrows[:len(bonds)]
	for x := range bonds {
		narrows[x] = newNarrow(narrowLength(magnitude(bonds[x][0])), narrowLength(magnitude(bonds[x][1])))
	}
}

// seatTerminals gives each frustrated face of a stripe its label.
func (d *loader) seatTerminals(stripe int) {
	faces, labels, width, radius := d.faces, d.labels, d.stripeWidth, d.common/2
	id, first := d.found[stripe].firstLabel, int32(stripe)*d.stripeSize
	clear(faces[first:][:d.stripeSize])
	for _, terminals := range d.terminalsOf(stripe) {
		for first += width; terminals != 0; terminals &= terminals - 1 {
			at := first + int32(bits.TrailingZeros64(terminals))
			f, region := item(faces, at), item(labels, id)
			f.label, f.source, f.next = id, id, at
			region.base, region.match, region.face, region.size = radius, edge{}, at, 1
			region.blossom, region.state, region.rimHigh, region.rimLow = 0, vacant, 0, 0
			id++
		}
	}
}

func (d *loader) loadOuterFaces() {
	d.blossoms[0] = blossom{size: 1}
	d.labels[unclaimed] = label{state: standing}
	d.labels[topFace], d.labels[bottomFace], d.labels[fence] = label{state: vacant}, label{state: vacant}, label{state: fenced}
	l, below := d.lattice, bottomFace
	if l.Boundary == lattice.Torus {
		return
	}
	if l.Boundary == lattice.Open {
		below = topFace
	}
	var topSigns, bottomSigns int64
	lastRow := l.J[2*l.LX*(l.LY-1):]
	for stripe := range d.found {
		from, to := d.columns(stripe)
		for x, at := from, int32(stripe)*d.stripeSize; x < to; x, at = x+1, at+1 {
			topSigns, bottomSigns = topSigns^l.J[2*x], bottomSigns^lastRow[2*x]
			d.claimOuter(topFace, at)
			d.claimOuter(below, at+d.stripeSize-d.stripeWidth)
		}
	}
	for row := 1; row < l.LY && l.Boundary == lattice.Open; row++ {
		d.claimOuter(topFace, d.faceAt(l.LX-1, row))
	}
	d.oddOuter = [2]bool{topSigns < 0, bottomSigns < 0}
}

func (e *engine) claimOuter(id, at int32) {
	region := e.label(id)
	if region.size == 0 {
		region.face, e.face(at).next = at, at
	}
	own := e.face(region.face)
	*e.face(at) = face{label: id, source: id, next: own.next}
	own.next = at
	region.size++
	e.setOffset(at, 0)
}
