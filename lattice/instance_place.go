package lattice

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"spinwall/lattice/internal/edgelist"
)

// placement assigns a file's edges to the bonds of a grid.
type placement struct {
	grid
	list       *edgelist.List
	transposed bool
	// slots has two entries a site, in the file's order, for its bonds along
	// the row and down the column: 0 if no edge lists the bond, otherwise one
	// more than the edge's index, plus mirrored if it came both ways.
	slots  []uint32
	listed int // bonds that have an edge
	fields int // edges that are a zero field and no bond
	notes  []string
}

const mirrored = 1 << 31

func (p *placement) edge(slot int) edgelist.Edge { return p.list.At(int(p.slots[slot]&^mirrored) - 1) }

func (p *placement) complete() bool { return p.listed == p.bonds() }

// placeBestReading settles whether a doubtful first row is an edge. A reading
// that lists every bond wins, and then one whose header counts are right.
func placeBestReading(readings []*edgelist.List, o ReadOptions) (*placement, error) {
	var partial []*placement
	var firstErr error
	for _, list := range readings {
		p, err := place(list, o)
		switch {
		case err != nil:
			firstErr = cmp.Or(firstErr, err)
		case p.complete():
			return p, nil
		default:
			partial = append(partial, p)
		}
	}
	switch counted := slices.IndexFunc(partial, func(p *placement) bool { return p.list.Header.Line != 0 }); {
	case len(partial) == 0:
		return nil, firstErr
	case len(partial) == 1 || counted >= 0:
		return partial[max(counted, 0)], nil
	}
	asEdge := readings[1]
	return nil, fmt.Errorf("line %d: 0, 1, 2 may be a bond or the labels of the columns: name the columns i, j and J", asEdge.At(asEdge.Len()-1).Line)
}

func place(list *edgelist.List, o ReadOptions) (*placement, error) {
	if h := &list.Header; h.Bonds != edgelist.Unknown && h.Sites < int64(list.Highest) && h.Sites*h.Bonds == int64(list.Highest-min(list.Lowest, 1)+1) {
		h.Sites, h.Bonds = h.Sites*h.Bonds, edgelist.Unknown // the header is "lx ly"
	}
	header := list.Header
	if header.Bonds > int64(list.Len()) {
		return nil, fmt.Errorf("line %d: the header announces %d bonds, but only %d follow: is the file truncated?", header.Line, header.Bonds, list.Len())
	}
	fits, err := findGrids(list, o)
	if err != nil {
		return nil, err
	}
	// The grid with the fewest bonds is the only one that can be complete.
	best := fits[0]
	if o.LX == 0 {
		best = slices.MinFunc(fits, func(a, b fit) int { return a.bonds() - b.bonds() })
	}
	p := &placement{grid: best.grid, list: list}
	if err := p.orient(best, o); err != nil {
		return nil, err
	}
	if err := p.fillSlots(); err != nil {
		return nil, err
	}
	if header.Bonds != edgelist.Unknown && !slices.Contains([]int{list.Len(), list.Len() - p.fields, p.listed}, int(header.Bonds)) {
		return nil, fmt.Errorf("line %d: the header announces %d bonds, but %d follow", header.Line, header.Bonds, list.Len()-p.fields)
	}
	if p.complete() {
		return p, nil
	}
	return p, p.acceptOmissions(best, fits, o)
}

// acceptOmissions decides whether the bonds that are not listed can be zero.
func (p *placement) acceptOmissions(best fit, fits []fit, o ReadOptions) error {
	rival := slices.IndexFunc(fits, func(f fit) bool { return f.grid != best.grid })
	switch {
	case p.listed >= best.bonds(): // only the given boundary adds bonds
	case o.LX == 0 && rival >= 0:
		describe := func(g grid) string { return fmt.Sprintf("%dx%d counted from %d", g.width, g.height, g.base) }
		return fmt.Errorf("the shape is ambiguous, because the bonds listed fit both %s and %s: give --shape LXxLY", describe(best.grid), describe(fits[rival].grid))
	case o.LX == 0 && p.list.Header.Bonds == edgelist.Unknown && p.lacksOnlyItsEnd():
		return fmt.Errorf("the last %d bonds of a %v are missing: is the file truncated? If they are zero, give --shape", p.bonds()-p.listed, p.shape())
	case rival >= 0 && fits[rival].width == p.width:
		p.notes = append(p.notes, "the sites could be counted from 0 or from 1, and are taken to start at 1")
	}
	p.notes = append(p.notes, fmt.Sprintf("%d of the %d bonds of the %v are not listed, and are taken to be zero", p.bonds()-p.listed, p.bonds(), p.shape()))
	return nil
}

// lacksOnlyItsEnd reports whether, in each direction, no listed bond comes
// after an omitted one.
func (p *placement) lacksOnlyItsEnd() bool {
	var omitted [2]bool
	for slot, entry := range p.slots {
		if entry != 0 && omitted[slot%2] {
			return false
		}
		if entry == 0 && p.neighbour(slot) >= 0 {
			omitted[slot%2] = true
		}
	}
	return true
}

// orient applies the given boundary, and decides which way x runs: round the
// ring of a half-torus, and otherwise along the side given as LX.
func (p *placement) orient(f fit, o ReadOptions) error {
	p.transposed = o.LX != 0 && p.width != o.LX
	if p.wrapRows != p.wrapColumns && (o.Boundary == nil || *o.Boundary != Torus) {
		p.transposed = p.wrapColumns
	}
	switch {
	case o.Boundary == nil:
	case *o.Boundary == Torus:
		p.wrapRows, p.wrapColumns = true, true
	case *o.Boundary == Open && (p.wrapRows || p.wrapColumns):
		return fmt.Errorf("line %d: this bond wraps round the lattice, so the boundary is not open", cmp.Or(f.rowWrap, f.columnWrap))
	case p.wrapRows && p.wrapColumns:
		return fmt.Errorf("lines %d and %d: these bonds wrap round both ways, so the lattice is a torus and not a half-torus", f.rowWrap, f.columnWrap)
	case *o.Boundary == HalfTorus:
		p.wrapRows, p.wrapColumns = !p.transposed, p.transposed
	}
	return nil
}

func (p *placement) shape() Shape {
	shape := Shape{LX: p.width, LY: p.height, Boundary: Open}
	if p.transposed {
		shape.LX, shape.LY = p.height, p.width
	}
	if p.wrapRows && p.wrapColumns {
		shape.Boundary = Torus
	} else if p.wrapRows || p.wrapColumns {
		shape.Boundary = HalfTorus
	}
	return shape
}

// neighbour returns the site at the far end of a slot, or -1 at an open edge.
func (g grid) neighbour(slot int) int {
	site := slot / 2
	switch {
	case slot%2 == 1 && site+g.width < g.sites():
		return site + g.width
	case slot%2 == 1 && g.wrapColumns:
		return site + g.width - g.sites()
	case slot%2 == 1:
		return -1
	case uint32(site+1)%uint32(g.width) != 0:
		return site + 1
	case g.wrapRows:
		return site + 1 - g.width
	}
	return -1
}

// slotsBetween appends the bonds that join two sites, those owned by the first
// site first. A periodic side of 1 or 2 can give two.
func (g grid) slotsBetween(slots []int, a, b int) []int {
	for k, slot := range [...]int{2 * a, 2*a + 1, 2 * b, 2*b + 1} {
		if (k < 2 || a != b) && g.neighbour(slot) == a+b-slot/2 {
			slots = append(slots, slot)
		}
	}
	return slots
}

func (p *placement) fillSlots() error {
	if err := p.shape().Validate(); err != nil {
		return err
	}
	p.slots = make([]uint32, 2*p.sites())
	var buffer [4]int
	for index, e := range p.list.All() {
		slots := p.slotsBetween(buffer[:0], int(e.I)-p.base, int(e.J)-p.base)
		free := slices.IndexFunc(slots, func(slot int) bool { return p.slots[slot] == 0 })
		var err error
		switch {
		case free >= 0:
			p.slots[slots[free]] = uint32(index + 1)
			p.listed++
		case len(slots) > 0:
			err = p.mirror(slots, e)
		case e.Value.Digits == 0:
			p.fields++
		default:
			err = fmt.Errorf("line %d: site %d is bonded to itself, which is a magnetic field: only zero fields are supported", e.Line, e.I)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// mirror accepts the second listing of a bond if it is the first in reverse.
func (p *placement) mirror(slots []int, e edgelist.Edge) error {
	first := p.edge(slots[0])
	var problem string
	switch {
	case len(slots) > 1 || p.slots[slots[0]]&mirrored != 0:
		problem = "is listed a third time"
	case first.Value != e.Value:
		problem = "is listed twice with different values"
	case first.I == e.I:
		problem = "is listed twice in the same direction, which may mean one bond or their sum"
	default:
		p.slots[slots[0]] |= mirrored
		return nil
	}
	message := fmt.Sprintf("line %d: the bond between sites %d and %d %s (see line %d)", max(e.Line, first.Line), e.I, e.J, problem, min(e.Line, first.Line))
	if len(slots) == 1 && (p.width == 2 || p.height == 2) {
		message += "; for the double bonds of a periodic side of 2, give --shape and --boundary"
	}
	return errors.New(message)
}
