package torus

import (
	"slices"

	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
	"spinwall/solve/internal/tjoin"
)

const (
	// stiffGap, in mean couplings, is more than a wall costs in a typical glass.
	stiffGap = 6
	// Unrolling goes on while so many bonds are barred for each that resists.
	resistancePenalty = 3
)

// unroll tries the proof of certificate.Brancher.Unroll, which also finds the
// best wall through each bond of a ring. A bond resists if the two copies gain
// from something that the torus has no room for, such as a wall that overlaps
// itself. Then the ring is bent round it. That is rare if walls are stiff, which
// is where a case analysis would be endless.
func (s *Solver) unroll() {
	l := s.lattice
	stiff := float64(s.proof.Ceiling()-s.extended.energy) >= stiffGap*s.typical()
	if !s.proof.Open() || !stiff || min(l.LX, l.LY) < 3 || s.weight > lattice.MaxWeight/2 {
		return
	}
	const barred, untried, resisted = 0, 1, maxCost
	for bond := range s.cost {
		s.cost[bond] = untried
	}
	twist := certificate.Twist{X: s.extended.sector&antiX != 0, Y: s.extended.sector&antiY != 0}
	var ring []int32
	start, patience := s.randomSite(), 4*resistancePenalty
	s.proof.Unroll(twist, s.extended.spins(l.Shape, nil), func() (int32, *certificate.Regions) {
		for patience > 0 && s.proof.Open() && s.spend(2) {
			if len(ring) == 0 {
				ring, _ = s.rings.find(l.Shape, s.cost, start, s.extended.sector)
				ring = slices.DeleteFunc(ring, func(bond int32) bool { return s.cost[bond] == barred })
			}
			bond := ring[0]
			if s.cost[bond] == resisted {
				break // no ring avoids it
			}
			if s.bars(twist.X, int(bond)) {
				s.cost[bond], ring, start = barred, ring[1:], bond/2
				patience++
				return bond, s.engine.Regions()
			}
			s.cost[bond], ring = resisted, nil
			patience -= resistancePenalty
		}
		return 0, nil
	})
}

// bars reports whether the unrolled torus shows that no rival's wall crosses a
// bond. It offers the best wall through the bond if that is low enough.
func (s *Solver) bars(downward bool, bond int) bool {
	twice := newDoubling(s.lattice.Shape, downward, bond)
	posed := double(twice, s.lattice.J, s.posed.J)
	kept := double(twice, s.extended.products, nil)
	first := twice.firstCopy(bond)
	posed[first], posed[first+twice.piece] = -tjoin.Pinned*int64(kept[first]), tjoin.Pinned*int64(kept[first+twice.piece])
	s.posed = lattice.Lattice{Shape: twice.shape, Scale: s.lattice.Scale, J: posed}
	bound := s.engine.Bound(&s.posed) - s.extended.energy
	if bound <= s.proof.Ceiling() {
		// The copies may also differ by loops that cost nothing.
		s.loops.compare(twice.shape, kept, s.products())
		wall := s.loops.walk(first, func([]int32) {})
		for i, bond := range wall {
			wall[i] = int32(twice.original(int(bond)))
		}
		s.offerWall(&s.extended, wall)
	}
	return bound > s.proof.Ceiling()
}

// doubling places two copies of a torus side by side, with a negated line of
// bonds from a face of the first to the same face of the second.
type doubling struct {
	shape                 lattice.Shape
	piece                 int // the copies alternate in pieces of so many bonds
	first, stride, length int // the line
}

// newDoubling starts the line at the face below or to the right of a bond.
func newDoubling(shape lattice.Shape, downward bool, bond int) doubling {
	d := doubling{shape: shape}
	if downward {
		d.shape.LY *= 2
		d.piece, d.stride, d.length = shape.Bonds(), 2*shape.LX, shape.LY
		d.first = bond&^1 + d.stride
	} else {
		d.shape.LX *= 2
		d.piece, d.stride, d.length = 2*shape.LX, 2, shape.LX
		d.first = d.firstCopy(bond|1) + d.stride
	}
	return d
}

func (d doubling) firstCopy(bond int) int { return bond + bond/d.piece*d.piece }

func (d doubling) original(bond int) int { return bond/(2*d.piece)*d.piece + bond%d.piece }

// double unrolls couplings or products, reusing into's memory.
func double[T int8 | int64](d doubling, byBond, into []T) []T {
	twice := bulk.Resize(into, 2*len(byBond))[:0]
	for piece := range slices.Chunk(byBond, d.piece) {
		twice = append(append(twice, piece...), piece...)
	}
	for i := range d.length {
		twice[d.first+i*d.stride] *= -1
	}
	return twice
}
