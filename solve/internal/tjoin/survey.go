package tjoin

import (
	"math/bits"

	"spinwall/lattice"
)

// stripe is what the loader learns about one stripe of faces.
type stripe struct {
	terminals, firstLabel int32
	weight                int64 // the sum of |J|
	magnitudes            int64 // all |J|, ORed together
	grown                 int64 // what matchLeaves has added to the sum of the radii
}

// columns returns the first column of a stripe, and the first of the next.
func (e *engine) columns(stripe int) (from, to int) {
	from = stripe * int(e.stripeWidth)
	return from, min(from+int(e.stripeWidth), e.shape.LX)
}

// terminalsOf returns a stripe's words of unpaired, by y.
func (e *engine) terminalsOf(stripe int) []uint64 { return e.unpaired[stripe*e.shape.LY:][:e.shape.LY] }

// surveyStripes finds the frustrated plaquettes of some stripes, and sums up
// their couplings. It reads those in their own order, row by row.
func (d *loader) surveyStripes(_, first, last int) {
	l := d.lattice
	clear(d.found[first:last])
	var topSigns [stripesAtOnce]uint64
	for y := range l.LY {
		row := l.J[2*y*l.LX:][:2*l.LX]
		for i := first; i < last; i++ {
			from, to := d.columns(i)
			above, leftOf := d.found[i].survey(row[2*from : 2*to])
			beyond := row[2*to*oneIf(to < l.LX)+1]
			rightOf := leftOf>>1 | uint64(oneIf(beyond < 0))<<((to-from-1)&63)
			frustrated := d.terminalsOf(i)
			if frustrated[y] = above ^ leftOf ^ rightOf; y == 0 {
				topSigns[i-first] = above
			} else {
				frustrated[y-1] ^= above
			}
		}
	}
	for i := first; i < last; i++ {
		frustrated, inner := d.terminalsOf(i), ^uint64(0)
		if frustrated[l.LY-1] ^= topSigns[i-first]; l.Boundary != lattice.Torus {
			frustrated[l.LY-1] = 0
		}
		if from, to := d.columns(i); to == l.LX && l.Boundary == lattice.Open {
			inner = 1<<(to-from-1) - 1
		}
		for y := range frustrated {
			frustrated[y] &= inner
			d.found[i].terminals += int32(bits.OnesCount64(frustrated[y]))
		}
	}
}

// survey takes the bonds of a row of faces, and returns a bit for each face
// whose bond above is negative, and for each whose bond to the left is.
func (s *stripe) survey(bonds []int64) (above, leftOf uint64) {
	weight, magnitudes := s.weight, s.magnitudes
	for i := 0; i < len(bonds); i += 2 {
		upward, leftward := *slot(bonds, i), *slot(bonds, i+1)
		signA, signB := upward>>63, leftward>>63
		upward, leftward = upward^signA-signA, leftward^signB-signB
		above, leftOf = above>>1|uint64(signA)<<63, leftOf>>1|uint64(signB)<<63
		weight += upward + leftward
		magnitudes |= upward | leftward
	}
	s.weight, s.magnitudes = weight, magnitudes
	unused := (64 - len(bonds)/2) & 63
	return above >> unused, leftOf >> unused
}
