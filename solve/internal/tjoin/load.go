package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// stripe is what loading one stripe of faces needs and finds.
type stripe struct {
	nextLabel, terminals int32
	weight, dual         int64
}

// loader builds the dual of a lattice in an engine.
type loader struct {
	*engine
	lattice *lattice.Lattice
	stripes []stripe
}

// load makes every frustrated plaquette an unmatched terminal.
func (d *loader) load(l *lattice.Lattice, workers int) {
	d.lattice, d.stripes = l, bulk.Resize(d.stripes, d.layOut(l.Shape))
	d.faces = bulk.Resize(d.faces, len(d.stripes)*int(d.stripeSize))
	d.rims.reset(len(d.faces))

	// Each stripe needs the number of its first label in advance. A small lattice saves
	// counting by having room for a terminal in every face.
	room := int(firstTerminal) + l.Sites()
	small := l.Sites() <= 1<<16
	if !small {
		room = d.countTerminals(workers)
	}
	// Samples of one size differ slightly, and should not each need new memory.
	if cap(d.labels) < room {
		d.labels = bulk.Resize(d.labels, room+room/64)
		// A blossom absorbs at least two labels. Most of this is never touched.
		d.blossoms = bulk.Resize(d.blossoms, cap(d.labels)/2+(workers+1)*blossomBatch)
	}
	d.labels = d.labels[:room]
	d.blossomsTaken.Store(0)
	if small {
		next := firstTerminal
		for i := range d.stripes {
			d.stripes[i] = stripe{nextLabel: next}
			d.loadStripes(i, i+1)
			next = d.stripes[i].nextLabel
		}
		d.labels = d.labels[:next]
	} else {
		inParallel(workers, len(d.stripes), d, (*loader).loadStripes)
	}

	d.star, d.weight, d.dual = 0, 0, 0
	for _, s := range d.stripes {
		d.weight += s.weight
		d.dual += s.dual
	}
	d.weight &= Pinned - 1 // pinned bonds do not count
	d.stride = key(d.weight / int64(l.Sites()) / 8)
	d.loadOuterFaces()
	d.lattice = nil
}

// plaquetteRow is the bonds round the faces of one row of one stripe.
type plaquetteRow struct {
	bonds []int64 // up and left, for each face
	below []int64 // down, at the even indices
	last  int64   // right of the last face
	// inner is the number of faces that are not part of an outer face.
	inner int
}

func (d *loader) row(stripe, y int) plaquetteRow {
	l := d.lattice
	from := stripe * int(d.stripeWidth)
	to := min(from+int(d.stripeWidth), l.LX)
	here, next := 2*y*l.LX, 2*(y+1)*l.LX
	r := plaquetteRow{inner: to - from, last: l.J[here+1]}
	if to < l.LX {
		r.last = l.J[here+2*to+1]
	} else if l.Boundary == lattice.Open {
		r.inner--
	}
	if y == l.LY-1 {
		next = 0
		if l.Boundary != lattice.Torus {
			r.inner = 0
		}
	}
	r.bonds, r.below = l.J[here+2*from:here+2*to], l.J[next+2*from:next+2*to]
	return r
}

func (r *plaquetteRow) right(x int) int64 {
	if 2*x+3 < len(r.bonds) {
		return r.bonds[2*x+3]
	}
	return r.last
}

// frustrated returns a bit for each inner face, set if it is frustrated.
func (r *plaquetteRow) frustrated() (mask uint64) {
	right := r.right(max(r.inner-1, 0))
	for i := 2*r.inner - 1; i > 0; i -= 2 {
		left := r.bonds[i]
		mask = mask<<1 | uint64(left^right^r.bonds[i-1]^r.below[i-1])>>63
		right = left
	}
	return mask
}

// countTerminals gives each stripe its first label and returns the number of labels.
func (d *loader) countTerminals(workers int) int {
	inParallel(workers, len(d.stripes), d, func(d *loader, from, to int) {
		clear(d.stripes[from:to])
		for y := range d.shape.LY {
			for i := from; i < to; i++ {
				row := d.row(i, y)
				d.stripes[i].terminals += int32(bits.OnesCount64(row.frustrated()))
			}
		}
	})
	next := firstTerminal
	for i := range d.stripes {
		d.stripes[i].nextLabel = next
		next += d.stripes[i].terminals
	}
	return int(next)
}

func magnitude(j int64) int64 { return max(j, -j) }

// loadRow fills in one row of a stripe with its faces and terminals. A terminal
// starts with half its shortest edge as radius, which no other region overlaps.
func (d *loader) loadRow(index, y int) {
	s, row := d.stripes[index], d.row(index, y)
	first := int32(index)*d.stripeSize + int32(y+1)*d.stripeWidth
	faces := d.faces[first:][:len(row.bonds)/2]
	var place uint8
	if y == 0 && d.shape.Boundary == lattice.Torus {
		place |= firstRow
	}
	if y == d.shape.LY-1 {
		place |= lastRow
	}
	s.weight += loadFaces(faces, row.bonds, place)
	faces[0].place |= firstInStripe | firstColumn*uint8(oneIf(index == 0))
	faces[len(faces)-1].place |= lastInStripe | lastColumn*uint8(oneIf(index == len(d.stripes)-1))

	for mask := row.frustrated(); mask != 0; mask &= mask - 1 {
		x := bits.TrailingZeros64(mask)
		f, at := &faces[x], first+int32(x)
		radius := min(min(f.length[up], f.length[left])>>1, magnitude(row.right(x)), magnitude(row.below[2*x]))
		f.label, f.source, f.seed = s.nextLabel, s.nextLabel, true
		region := &d.labels[s.nextLabel]
		*region = label{}
		region.base, region.state, region.head, region.size, region.face = radius, vacant, at, 1, at
		s.dual += radius
		s.nextLabel++
	}
	d.stripes[index] = s
}

// loadStripes reads the couplings in their own order, row by row.
func (d *loader) loadStripes(from, to int) {
	for y := range d.shape.LY {
		for i := from; i < to; i++ {
			d.loadRow(i, y)
		}
	}
}

func loadFaces(faces []face, bonds []int64, place uint8) (weight int64) {
	clear(faces)
	for x := 0; x < len(faces) && len(bonds) >= 2; x, bonds = x+1, bonds[2:] {
		upward, leftward := magnitude(bonds[0]), magnitude(bonds[1])
		weight += upward + leftward
		f := &faces[x]
		f.length[up], f.length[left], f.place = 2*upward, 2*leftward, place
	}
	return weight
}

func (d *loader) loadOuterFaces() {
	d.blossoms[0] = blossom{}
	d.labels[unclaimed] = label{state: standing}
	d.labels[topFace], d.labels[bottomFace], d.labels[fence] = label{state: vacant}, label{state: vacant}, label{state: fenced}
	l, below := d.lattice, bottomFace
	switch l.Boundary {
	case lattice.Torus:
		return
	case lattice.Open:
		below = topFace
		for row := 1; row < l.LY; row++ {
			d.claimOuter(topFace, d.faceAt(l.LX-1, row))
		}
	}
	var signs int64
	for x := range l.LX {
		signs ^= l.J[2*x]
		at := d.faceAt(x, 0)
		d.faces[at] = face{place: firstRow}
		d.claimOuter(topFace, at)
		d.claimOuter(below, at+d.stripeSize-d.stripeWidth)
	}
	d.oddAtTop = signs < 0
}

func (e *engine) claimOuter(outer, at int32) {
	region, f := e.label(outer), e.face(at)
	f.label, f.source, f.seed, f.next = outer, outer, true, region.head
	if region.size == 0 {
		region.face = at
	}
	region.head = at
	region.size++
}
