package tjoin

import (
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
)

// prover writes the radii down as a packing of odd cuts. Each time a region
// claims a face, it begins a new cut round the old one.
type prover struct {
	packing certificate.Packing
	pending []nesting
}

// nesting is a label inside a cut. depth sums that cut and those round it.
type nesting struct {
	label, cut int32
	depth      int64
}

func (p *prover) pack(e *engine) *certificate.Packing {
	p.packing.Reset(e.shape)
	for id := topFace; int(id) < len(e.labels); id++ {
		if e.labels[id].state == absorbed || (id < firstTerminal && (id != topFace || e.shape.Boundary != lattice.HalfTorus)) {
			continue
		}
		p.pending = append(p.pending, nesting{label: id})
		for len(p.pending) > 0 {
			next := p.pending[len(p.pending)-1]
			p.pending = p.pending[:len(p.pending)-1]
			p.packLabel(e, next)
		}
	}
	return &p.packing
}

// packLabel walks a label's area from the outside in.
func (p *prover) packLabel(e *engine, n nesting) {
	deepen := func(depth int64) {
		if depth != n.depth {
			n.cut, n.depth = p.packing.Add(n.cut, depth-n.depth), depth
		}
	}
	place := func(at int32) {
		f := &e.faces[at]
		deepen(e.labels[f.label].base + f.offset)
		if f.seed && f.source < firstTerminal {
			p.packing.Smallest[e.shape.Sites()+int(f.source-topFace)] = n.cut
		} else {
			p.packing.Smallest[e.site(at)] = n.cut
		}
	}
	region := &e.labels[n.label]
	at := region.head
	for number := region.blossom; number != 0; number = e.blossoms[number].below {
		first := e.blossoms[number].first
		for ; at != e.labels[first].head; at = e.faces[at].next {
			place(at)
		}
		deepen(e.shared(number))
		for small := first; small != 0; small = e.labels[small].sibling {
			p.pending = append(p.pending, nesting{small, n.cut, n.depth})
		}
		at = e.blossoms[number].head
	}
	for ; at != region.face; at = e.faces[at].next {
		place(at)
	}
	place(at)
}
