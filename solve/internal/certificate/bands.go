package certificate

import (
	"fmt"
	"math/bits"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// bands is what a core needs to check bands of rows. Its loops mark their findings
// in words rather than branch on them, which the processor could not predict, and
// each has a function of its own so that it stays in registers.
type bands struct {
	// Two rows of faces, each after a copy of its last, which lies to its left.
	above, here []Face
	ties        []tie
	weight      int64   // the sum of |J|
	energies    []int64 // by claim, without its twist
}

// tie says that two terminals must be in one group at some level, or else the
// cuts between two neighbouring faces are wider than their bond allows.
type tie struct {
	a, b  int32
	level int64
}

const tiesAtOnce = 512

// The two bonds that a site owns.
const (
	alongX = iota
	alongY
)

// checkBand checks the sites of some rows: their spins, the bonds that they own,
// and the plaquettes below them.
func (c *RegionChecker) checkBand(p *part, from, to int) error {
	l := c.lattice
	p.above, p.here = bulk.Resize(p.above, l.LX+1), bulk.Resize(p.here, l.LX+1)
	p.ties = bulk.Resize(p.ties, tiesAtOnce+2*l.LX)[:0]
	if _, err := c.readRow(from-1, p.here); err != nil {
		return err
	}
	for y := from; y < to; y++ {
		p.above, p.here = p.here, p.above
		inner, err := c.readRow(y, p.here)
		if err != nil {
			return err
		}
		next := (y + 1) * oneIf(y+1 < l.LY)
		bonds, below := bulk.Pairs(l.J)[y*l.LX:][:l.LX], bulk.Pairs(l.J)[next*l.LX:][:l.LX]
		for first := 0; first < inner; first += 64 {
			end := min(first+64, inner)
			frustrated := frustration(bonds[first:end], below[first:], bonds[end*oneIf(end < l.LX)][alongY])
			p.seatsLeft += bits.OnesCount64(frustrated)
			seat(c.seats, p.here[1+first:], frustrated)
		}
		// A bond that does not exist has an outer face on both sides, or is zero
		// between two of depth zero.
		if !p.cross(bonds, alongX, p.above[1:], p.here[1:]) || !p.cross(bonds, alongY, p.here, p.here[1:]) {
			return fmt.Errorf("the cuts through a bond of row %d are too wide: its faces differ in depth by more than it allows", y)
		}
		if len(p.ties) >= tiesAtOnce || y == to-1 {
			if err := p.checkTies(c.regions); err != nil {
				return err
			}
		}
		for i, claim := range c.claims {
			energy, valid := rowEnergy(bonds, claim.Spins[y*l.LX:][:l.LX], claim.Spins[next*l.LX:][:l.LX])
			if p.energies[i] += energy; !valid {
				return fmt.Errorf("a spin of row %d is not 1 or -1", y)
			}
		}
	}
	return nil
}

// readRow fills in the faces below a row of sites, for y >= -1. It returns how
// many of them, from the left, are plaquettes rather than outer faces.
func (c *RegionChecker) readRow(y int, row []Face) (inner int, _ error) {
	l, faces := c.lattice, row[1:]
	switch {
	case l.Boundary == lattice.Torus || (y >= 0 && y < l.LY-1):
		c.regions.Rows.Row(y+l.LY*oneIf(y < 0), faces)
		inner = l.LX - oneIf(l.Boundary == lattice.Open)
	case l.Boundary == lattice.HalfTorus:
		outer := c.regions.Bottom.Face
		if y < 0 {
			outer = c.regions.Top.Face
		}
		for x := range row {
			row[x] = outer
		}
		return 0, nil
	}
	clear(faces[inner:])
	row[0] = faces[l.LX-1]
	if x := firstInvalid(faces, len(c.regions.Into)); x >= 0 {
		return 0, fmt.Errorf("face (%d, %d) has the depth %d and the terminal %d", x, y, faces[x].Depth, faces[x].Terminal)
	}
	return inner, nil
}

//go:noinline
func firstInvalid(faces []Face, terminals int) int {
	for x := range faces {
		if !faces[x].valid(terminals) {
			return x
		}
	}
	return -1
}

// frustration has a bit for each of up to 64 plaquettes with an odd number of
// negative bonds. It takes the bonds of the sites at their left corners, and the
// bond to the right of the last.
//
//go:noinline
func frustration(bonds, below [][2]int64, right int64) (frustrated uint64) {
	below = below[:len(bonds)]
	const signBit = 1 << 63
	var lefts uint64
	for x := range bonds {
		lefts = lefts>>1 | uint64(bonds[x][alongY])&signBit
		frustrated = frustrated>>1 | uint64(bonds[x][alongX]^below[x][alongX])&signBit
	}
	return (frustrated ^ lefts ^ (lefts>>1 | uint64(right)&signBit)) >> (64 - len(bonds))
}

//go:noinline
func seat(seats []int64, faces []Face, frustrated uint64) {
	for ; frustrated != 0; frustrated &= frustrated - 1 {
		face := &faces[bits.TrailingZeros64(frustrated)]
		seats[face.Terminal] = face.Depth
	}
}

// cross checks the bonds along an axis against the faces on its two sides. They lie
// in as many sets as they are deep, and the sets that hold only one of them may
// number 2|J| at most. Those of one terminal share all the sets that they can.
// For the others, cross notes how many they must share.
func (b *bands) cross(bonds [][2]int64, axis int, before, after []Face) (ok bool) {
	for first := 0; first < len(bonds); first += 64 {
		some := bonds[first:min(first+64, len(bonds))]
		overlaps, weight, spare := compare(some, axis, before[first:], after[first:])
		if b.weight += weight; spare < 0 {
			return false
		}
		for ; overlaps != 0; overlaps &= overlaps - 1 {
			x := first + bits.TrailingZeros64(overlaps)
			f, g, j := &before[x], &after[x], bonds[x][axis&1]
			b.ties = append(b.ties, tie{f.Terminal, g.Terminal, (f.Depth+g.Depth+1)>>1 - max(j, -j)})
		}
	}
	return true
}

// compare takes up to 64 bonds. It returns a bit for each whose faces have
// different terminals and must share a set, the sum of |J|, and a number that is
// negative if two faces differ in depth by more than their bond allows.
//
//go:noinline
func compare(bonds [][2]int64, axis int, before, after []Face) (overlaps uint64, weight, spare int64) {
	before, after = before[:len(bonds)], after[:len(bonds)]
	for x := len(bonds) - 1; x >= 0; x-- {
		j, f, g := bonds[x][axis&1], before[x].Depth, after[x].Depth
		j = j ^ j>>63 - j>>63
		weight += j
		room := 2*j - f - g
		spare |= (room + 2*f) | (room + 2*g)
		if before[x].Terminal == after[x].Terminal {
			room = 0
		}
		overlaps = 2*overlaps + uint64(room)>>63
	}
	return overlaps, weight, spare
}

// maxHosts bounds a chain of hosts. If each is larger than its guests, as the
// solvers choose them, no chain is longer than the bits of a face's number.
const maxHosts = 32

// checkTies takes the two terminals of each tie from guest to host, through the
// blossoms that are deep enough, until they are the same.
func (b *bands) checkTies(r *Regions) error {
	ties, into, blossoms := b.ties, r.Into, r.Blossoms
	for range maxHosts {
		count := 0
		for _, t := range ties {
			first, second := blossoms[into[t.a]], blossoms[into[t.b]]
			if first.Level >= t.level {
				t.a = first.Host
			}
			if second.Level >= t.level && t.a != t.b {
				t.b = second.Host
			}
			ties[count] = t
			count += oneIf(t.a != t.b)
		}
		if ties = ties[:count]; count == 0 {
			b.ties = ties
			return nil
		}
	}
	return fmt.Errorf("the cuts through a bond are too wide: terminals %d and %d are apart at level %d", ties[0].a, ties[0].b, ties[0].level)
}

// rowEnergy returns the energy of the bonds that a row of sites owns, and
// whether each of its spins is 1 or -1.
//
//go:noinline
func rowEnergy(bonds [][2]int64, row, below lattice.Spins) (energy int64, valid bool) {
	right, odd := int64(row[0]), int64(0)
	bonds, below = bonds[:len(row)], below[:len(row)]
	for x := len(row) - 1; x >= 0; x-- {
		spin := int64(row[x])
		energy -= spin * (bonds[x][alongY]*int64(below[x]) + bonds[x][alongX]*right)
		right, odd = spin, odd|(spin+1)
	}
	return energy, odd&^2 == 0
}
