package tjoin

import (
	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
)

// prover shows the engine to the checker.
type prover struct {
	*engine
	regions certificate.Regions
}

// describe writes down the blossoms. The faces are read where they lie.
func (p *prover) describe(workers int, oddTop, oddBottom bool) *certificate.Regions {
	r := &p.regions
	r.Into, r.Blossoms = bulk.Roomy(r.Into, len(p.labels)), bulk.Roomy(r.Blossoms, int(p.blossomsTaken.Load())+1)
	bulk.Share(workers, len(r.Into), 1<<15, p, func(p *prover, _, from, to int) {
		into, labels := p.regions.Into[from:to], p.labels[from:to]
		for i := range into {
			region := &labels[i]
			into[i] = region.into() & -int32(oneIf(region.state == absorbed))
		}
	})
	bulk.Share(workers, len(r.Blossoms), 1<<13, p, func(p *prover, _, from, to int) {
		for number := from; number < to; number++ {
			var described certificate.Blossom
			if b := &p.blossoms[number]; b.host != 0 {
				described = certificate.Blossom{Level: p.shared(b), Host: b.host, Rank: b.size}
			}
			p.regions.Blossoms[number] = described
		}
	})
	r.Rows, r.Top, r.Bottom = p, certificate.Outer{}, certificate.Outer{}
	if p.shape.Boundary == lattice.HalfTorus {
		r.Top = certificate.Outer{Face: certificate.Face{Depth: p.reach(topFace), Terminal: topFace}, Odd: oddTop}
		r.Bottom = certificate.Outer{Face: certificate.Face{Depth: p.reach(bottomFace), Terminal: bottomFace}, Odd: oddBottom}
	}
	return r
}

// Row gives the faces below a row of sites.
func (p *prover) Row(y int, into []certificate.Face) {
	width := int(p.stripeWidth)
	for first := (y + 1) * width; len(into) > 0; first += int(p.stripeSize) {
		piece := into[:min(width, len(into))]
		if p.isNarrow {
			describeNarrow(piece, p.faces[first:], p.narrows[first:], p.labels)
		} else {
			describeWide(piece, p.faces[first:], p.wides[first:], p.labels)
		}
		into = into[len(piece):]
	}
}

//go:noinline
func describeNarrow(into []certificate.Face, faces []face, narrows []narrow, labels []label) {
	for x := range into {
		f := slot(faces, x)
		into[x].Depth, into[x].Terminal = item(labels, f.label).base+slot(narrows, x).offset(), f.source
	}
}

//go:noinline
func describeWide(into []certificate.Face, faces []face, wides []wide, labels []label) {
	for x := range into {
		f := slot(faces, x)
		into[x].Depth, into[x].Terminal = item(labels, f.label).base+slot(wides, x).offset, f.source
	}
}

// pack writes the radii down as a packing of odd cuts. Each time a region
// claims a face, it begins a new cut round the old one.
func (e *engine) pack(p *certificate.Packing) {
	p.Reset(e.shape)
	for id := topFace; int(id) < len(e.labels); id++ {
		if e.labels[id].state != absorbed && (id >= firstTerminal || (id == topFace && e.shape.Boundary == lattice.HalfTorus)) {
			e.packLabel(p, id, 0, 0)
		}
	}
}

// packLabel walks a label's area from the outside in, starting in a cut at a
// given depth. It returns the face that follows the area.
func (e *engine) packLabel(p *certificate.Packing, id, cut int32, depth int64) int32 {
	deepen := func(deeper int64) {
		if deeper != depth {
			cut, depth = p.Add(cut, deeper-depth), deeper
		}
	}
	put := func(at int32) int32 {
		if deepen(e.depth(at)); e.places[at]&outer != 0 {
			p.Smallest[e.shape.Sites()] = cut
		} else {
			p.Smallest[e.site(at)] = cut
		}
		return e.face(at).next
	}
	region := e.label(id)
	at, size := e.face(region.face).next, region.size
	for number := region.blossom; ; {
		b := e.blossom(number)
		for ; size > b.size; size-- {
			at = put(at)
		}
		if number == 0 {
			put(region.face)
			return at
		}
		deepen(e.shared(b))
		for small := b.first; small != b.host; small = e.label(small).sibling() {
			at = e.packLabel(p, small, cut, depth)
			size -= e.label(small).size
		}
		number = b.below
	}
}
