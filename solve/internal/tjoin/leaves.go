package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// If most edges are equally long, as for +-J, neighbouring terminals touch from
// the start, and word-wide operations match most of them without a search.
//
// A leaf is an unmatched terminal with at most one unmatched neighbour (Karp
// and Sipser). It takes that as its mate, and all of its radius. Its other
// neighbours have lost theirs in the same way, so nothing overlaps. Two leaves
// that found no mate may then touch across the face between them. In this row,
// with edges of length 2, a takes b, and then c and d are matched:
//
//	terminals   a b c . d
//	radii       2 0 2 . 2

// leafRow has a bit for each face in a row of a stripe.
type leafRow struct {
	free    uint64    // the terminals that have neither grown nor shrunk
	spare   uint64    // the leaves without a mate
	matched uint64    // the leaves that note their pair
	way     [3]uint64 // for those, the three bits of an index into waysToMate
}

// waysToMate gives two steps. For a neighbour, the second is not taken.
var waysToMate = [8][2]uint8{{up}, {left}, {down}, {right}, {up, up}, {left, left}, {up, left}, {up, right}}

const leafSweeps = 3 // further ones find too few new leaves

// ring moves the bits of a row sideways.
type ring struct{ last uint64 } // the bit of the last column if it borders the first, or 0

func (r ring) toRight(row uint64) uint64 { return row<<1 | uint64(oneIf(row&r.last != 0)) }

func (r ring) toLeft(row uint64) uint64 { return row>>1 | -(row&1)&r.last }

// matchLeaves matches the leaves of a stripe. It needs a row for each of the
// lattice's, and two more at either end.
func (d *loader) matchLeaves(stripe int, rows []leafRow) {
	terminals := d.terminalsOf(stripe)
	clear(rows)
	for y, row := range terminals {
		rows[y+2].free, terminals[y] = row, 0
	}
	if d.unit == 0 {
		d.setAsideUncommon(stripe, rows[2:])
	}
	// A terminal may have an unseen neighbour at the edge of a stripe or of a torus.
	from, to := d.columns(stripe)
	last := uint64(1) << (to - from - 1)
	mayGrow, sides := (last-1)&^1, ring{}
	if len(d.found) == 1 && to > 4 {
		mayGrow, sides = 2*last-1, ring{last}
	}
	inner := rows[1 : len(rows)-1]
	if d.shape.Boundary == lattice.Torus {
		inner = rows[2 : len(rows)-2]
	}
	for range leafSweeps {
		sides.pluckLeaves(inner, mayGrow)
	}
	sides.pairSpareLeaves(rows)

	first := int32(stripe) * d.stripeSize
	for y := range terminals {
		first += d.stripeWidth
		row := &rows[y+2]
		terminals[y] |= row.free | row.spare
		// Leaves that take a mate gain what it loses. The others gain half an edge:
		// those of far pairs now, and the rest in matchNeighbours.
		d.found[stripe].grown += int64(bits.OnesCount64(row.way[2])) * d.common
		d.noteMates(row, first)
	}
}

// setAsideUncommon gives the radius zero to the terminals that have an edge of
// another length, and leaves them to the searches.
func (d *loader) setAsideUncommon(stripe int, rows []leafRow) {
	from, to := d.columns(stripe)
	lx, ly, bonds := d.shape.LX, d.shape.LY, bulk.Pairs(d.lattice.J)
	below, _ := uncommon(bonds[from:to])
	for y := ly - 1; y >= 0; y-- {
		above, leftOf := uncommon(bonds[y*lx:][from:to])
		_, beyond := uncommon(bonds[y*lx+to%lx:][:1])
		aside := rows[y].free & (above | below | leftOf | leftOf>>1 | beyond<<(to-from-1))
		rows[y].free, d.terminalsOf(stripe)[y], below = rows[y].free^aside, aside, above
		for first := int32(stripe)*d.stripeSize + int32(y+1)*d.stripeWidth; aside != 0; aside &= aside - 1 {
			d.label(d.face(first + int32(bits.TrailingZeros64(aside))).label).base = 0
			d.found[stripe].grown--
		}
	}
}

// uncommon has a bit for each face of a row whose bond above is not +-1, and for
// each whose bond to the left is not.
//
//go:noinline
func uncommon(bonds [][2]int64) (above, leftOf uint64) {
	for x := len(bonds) - 1; x >= 0; x-- {
		above, leftOf = 2*above+uint64(oneIf((bonds[x][0]+1)&^2 != 0)), 2*leftOf+uint64(oneIf((bonds[x][1]+1)&^2 != 0))
	}
	return above, leftOf
}

// pluckLeaves lets the leaves of all rows but the first and last take their mates.
func (r ring) pluckLeaves(rows []leafRow, mayGrow uint64) {
	for y := 1; y < len(rows)-1; y++ {
		row := slot(rows, y)
		above, below := beside(rows, row, -1), beside(rows, row, 1)
		free := row.free
		hasUp, hasDown, hasLeft, hasRight := above.free, below.free, r.toRight(free), r.toLeft(free)
		leaves := free & mayGrow &^ (hasUp&hasDown | hasLeft&hasRight | (hasUp|hasDown)&(hasLeft|hasRight))
		takeRight := leaves & hasRight
		taken := r.toRight(takeRight)
		leaves &^= taken
		takeUp, takeDown, takeLeft := leaves&hasUp, leaves&hasDown, leaves&hasLeft&^r.toRight(taken)
		above.free, below.free, row.free = hasUp^takeUp, hasDown^takeDown, free&^(leaves|taken|r.toLeft(takeLeft))
		sideways := takeLeft | takeRight
		matched := takeUp | takeDown | sideways
		row.matched |= matched
		row.spare |= leaves ^ matched
		row.way[0] |= sideways
		row.way[1] |= takeDown | takeRight
	}
}

// pairSpareLeaves matches spare leaves that are two steps apart.
func (r ring) pairSpareLeaves(rows []leafRow) {
	for y := 2; y < len(rows); y++ {
		row, above, far := &rows[y], &rows[y-1], &rows[y-2]
		spare := row.spare
		upUp := spare & far.spare
		far.spare ^= upUp
		spare ^= upUp
		upLeft := spare & r.toRight(above.spare)
		above.spare &^= r.toLeft(upLeft)
		spare ^= upLeft
		upRight := spare & r.toLeft(above.spare)
		above.spare &^= r.toRight(upRight)
		spare ^= upRight
		leftLeft := spare & (spare << 2)
		leftLeft &^= leftLeft << 2
		row.spare = spare &^ (leftLeft | leftLeft>>2)
		row.way[2] = upUp | leftLeft | upLeft | upRight
		row.way[1] |= upLeft | upRight
		row.way[0] |= leftLeft | upRight
		row.matched |= row.way[2]
	}
}

// noteMates writes the pairs of a row into their labels.
func (e *engine) noteMates(row *leafRow, first int32) {
	for rest := row.matched; rest != 0; rest &= rest - 1 {
		bit := rest & -rest
		far := oneIf(row.way[2]&bit != 0)
		way := &waysToMate[(4*far+2*oneIf(row.way[1]&bit != 0)+oneIf(row.way[0]&bit != 0))&7]
		at := first + int32(bits.TrailingZeros64(rest))
		to := e.neighbour(at, int32(way[0]))
		to += int32(e.stepsAt(to)[way[1]&3] & -far)
		match := edge{e.face(at).label, e.face(to).label}
		leaf, mate := e.label(match.from), e.label(match.to)
		leaf.base, leaf.match, leaf.state = e.common, match, standing
		mate.base, mate.match, mate.state = e.common&-int64(far), match.reversed(), standing
	}
}
