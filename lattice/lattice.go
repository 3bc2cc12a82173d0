// Package lattice describes two-dimensional Ising spin glasses with the
// Hamiltonian H = -sum J_ij s_i s_j: their shapes, couplings, spins and dual
// graph, reproducible random samples, and instance files.
//
// A [Lattice] is square, triangular or a honeycomb, as its [Shape] says, and a
// [Sample] names a random one. A [Graph] has any bonds, and fields.
//
// Couplings and energies are integers in units of 1/Scale, so that every sum
// and comparison is exact.
package lattice

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// MaxWeight is the largest allowed sum of |J| over a lattice, in units of
// 1/Scale. Solvers double weights and add radii, which must stay inside int64.
const MaxWeight = 1<<61 - 1

// Lattice is one instance: a shape and its couplings.
type Lattice struct {
	Shape
	// J holds Bonds() couplings by bond number (see Shape), in units of
	// 1/Scale. It is zero wherever HasBond is false.
	J []int64
	// Scale is the integer that stands for a coupling of 1.
	Scale int64
}

// Spins holds +1 or -1 for each site.
type Spins []int8

// New returns a lattice whose couplings are all zero.
func New(shape Shape, scale int64) (*Lattice, error) {
	if err := shape.Validate(); err != nil {
		return nil, err
	}
	if scale < 1 {
		return nil, fmt.Errorf("scale %d is not positive", scale)
	}
	return &Lattice{Shape: shape, J: make([]int64, shape.Bonds()), Scale: scale}, nil
}

// Validate returns an error unless the lattice keeps the rules of its fields
// and its couplings sum to at most MaxWeight in magnitude.
func (l *Lattice) Validate() error {
	if l == nil {
		return errors.New("the lattice is nil")
	}
	if err := l.Shape.Validate(); err != nil {
		return err
	}
	if l.Scale < 1 {
		return fmt.Errorf("scale %d is not positive", l.Scale)
	}
	if len(l.J) != l.Bonds() {
		return fmt.Errorf("a %v needs %d couplings, not %d", l.Shape, l.Bonds(), len(l.J))
	}
	for bond := range l.missingBonds {
		if l.J[bond] != 0 {
			return fmt.Errorf("bond %d is not zero, but crosses an open edge or is otherwise absent from a %v", bond, l.Shape)
		}
	}
	if !withinMaxWeight(l.J) {
		return fmt.Errorf("the couplings are too large for exact 64-bit sums: their magnitudes add up to more than %.3g", l.Real(MaxWeight))
	}
	return nil
}

// withinMaxWeight reports whether the magnitudes add up to MaxWeight at most.
func withinMaxWeight(couplings []int64) bool {
	// Few samples come near it, and a bound on the largest costs half as much as the sum.
	limit := int64(1) << max(0, 60-bits.Len(uint(len(couplings))))
	var shifted int64
	rest := couplings
	for ; len(rest) >= 4; rest = rest[4:] {
		shifted |= (rest[0] + limit) | (rest[1] + limit) | (rest[2] + limit) | (rest[3] + limit)
	}
	for _, j := range rest {
		shifted |= j + limit
	}
	if uint64(shifted) < 2*uint64(limit) {
		return true
	}
	// A term is at most 2^63, so the sum passes MaxWeight before it can wrap.
	var total, highBits uint64
	for _, j := range couplings {
		total += uint64(max(j, -j))
		highBits |= total
	}
	return highBits <= MaxWeight
}

// Clone returns an independent copy.
func (l *Lattice) Clone() *Lattice {
	return &Lattice{Shape: l.Shape, J: slices.Clone(l.J), Scale: l.Scale}
}

// Real converts a coupling or energy to the nearest float64.
func (l *Lattice) Real(units int64) float64 {
	const exact = 1 << 53
	if l.Scale < 1 || (-exact <= units && units <= exact && l.Scale <= exact) {
		return float64(units) / float64(l.Scale)
	}
	value, _ := big.NewRat(units, l.Scale).Float64()
	return value
}

// FlipColumn negates the bonds from x = LX-1 round to x = 0 (see OnSeam), which
// swaps periodic and antiperiodic boundaries in x.
func (l *Lattice) FlipColumn() {
	diagonals := min(2*l.Sites(), len(l.J))
	for bond := 2 * (l.LX - 1); bond < diagonals; bond += 2 * l.LX {
		l.J[bond] = -l.J[bond]
	}
	for bond := diagonals + l.LX - 1; bond < len(l.J); bond += l.LX {
		l.J[bond] = -l.J[bond]
	}
}

// FlipRow negates the LX bonds between y = LY-1 and y = 0, which swaps
// periodic and antiperiodic boundaries in y on a torus.
func (l *Lattice) FlipRow() {
	end := min(2*l.Sites(), len(l.J))
	for bond := end - 2*l.LX + 1; bond < end; bond += 2 {
		l.J[bond] = -l.J[bond]
	}
}

// Energy returns H in units of 1/Scale, or an error if the spins do not fit
// the lattice.
func (l *Lattice) Energy(spins Spins) (int64, error) {
	if err := l.Validate(); err != nil {
		return 0, err
	}
	if len(spins) != l.Sites() {
		return 0, fmt.Errorf("a %v has %d spins, not %d", l.Shape, l.Sites(), len(spins))
	}
	var energy int64
	for y := range l.LY {
		row := spins[y*l.LX:][:l.LX]
		below := spins[(y+1)%l.LY*l.LX:][:l.LX]
		j := l.J[2*y*l.LX:][:2*l.LX]
		for x, spin := range row {
			if (spin+1)&^2 != 0 {
				return 0, fmt.Errorf("spin (%d, %d) is %d, not 1 or -1", x, y, spin)
			}
			right := row[0]
			if x+1 < len(row) {
				right = row[x+1]
			}
			energy -= int64(spin) * (j[2*x]*int64(right) + j[2*x+1]*int64(below[x]))
		}
	}
	if l.Kind == Triangular {
		energy += l.diagonalEnergy(spins)
	}
	return energy, nil
}

func (l *Lattice) diagonalEnergy(spins Spins) (energy int64) {
	for y := range l.LY - 1 {
		// A diagonal joins column x of the odd row to column x+1 of the even one.
		odd, even := spins[(y|1)*l.LX:][:l.LX], spins[(y+y%2)*l.LX:][:l.LX]
		j := l.J[2*l.Sites()+y*l.LX:][:l.LX]
		for x, right := range even[1:] {
			energy -= j[x] * int64(odd[x]*right)
		}
		energy -= j[l.LX-1] * int64(odd[l.LX-1]*even[0])
	}
	return energy
}
