package certificate

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// CheckWall returns nil only if changed lists, in increasing order, exactly the
// bonds that are satisfied in one of two states and broken in the other. The
// second state belongs to the lattice after FlipColumn, and every spin must be
// known to be 1 or -1.
func CheckWall(shape lattice.Shape, first, second lattice.Spins, changed []int32) error {
	if len(first) != shape.Sites() || len(second) != shape.Sites() || shape.Kind != lattice.Square || shape.Boundary == lattice.Open {
		return errors.New("the spins do not fit the lattice, or it is no square one that is periodic in x")
	}
	previous, lx, sites := int32(-1), int32(shape.LX), int32(shape.Sites())
	for _, bond := range changed {
		// Choose without a branch between the site to the right and the one below.
		site, alongY := bond>>1, bond&1
		negated := (1 - alongY) & int32(oneIf(site%lx == lx-1))
		other := site + 1 + alongY*(lx-1) - negated*lx
		if other >= sites && shape.Boundary == lattice.Torus {
			other -= sites
		}
		if bond <= previous || max(site, other) >= sites {
			return fmt.Errorf("the wall's bond %d is out of order or does not exist", bond)
		}
		if int32(oneIf(first[site]*first[other] != second[site]*second[other])) == negated {
			return fmt.Errorf("the wall has bond %d, on which the two states agree", bond)
		}
		previous = bond
	}
	if count := countChanged(shape, bulk.Bytes(first), bulk.Bytes(second)); count != len(changed) {
		return fmt.Errorf("the two states differ in %d bonds, and the wall has %d", count, len(changed))
	}
	return nil
}

func countChanged(shape lattice.Shape, first, second []byte) (count int) {
	// between counts the n bonds from the sites a, a+1, ... to b, b+1, ...
	between := func(a, b, n int) int {
		return countOdd(first[a:a+n], first[b:b+n], second[a:a+n], second[b:b+n])
	}
	lx, sites := shape.LX, shape.Sites()
	// The last site of a row is not joined to the next site, but to its row's first.
	count = between(0, 1, sites-1) + between(0, lx, sites-lx)
	differs := func(a, b int) int { return int((first[a] ^ first[b] ^ second[a] ^ second[b]) >> 7) }
	for last := lx - 1; last < sites; last += lx {
		count += 1 - differs(last, last+1-lx) - differs(last, min(last+1, sites-1))
	}
	if shape.Boundary == lattice.Torus {
		count += between(sites-lx, 0, lx)
	}
	return count
}

// countOdd counts the places at which four spins multiply to -1.
func countOdd(a, b, c, d []byte) (count int) {
	const signBits = 0x8080808080808080
	i := 0
	b, c, d = b[:len(a):len(a)], c[:len(a):len(a)], d[:len(a):len(a)]
	for ; i+8 <= len(a); i += 8 {
		count += bits.OnesCount64((word(a[i:i+8]) ^ word(b[i:i+8]) ^ word(c[i:i+8]) ^ word(d[i:i+8])) & signBits)
	}
	for ; i < len(a); i++ {
		count += int((a[i] ^ b[i] ^ c[i] ^ d[i]) >> 7)
	}
	return count
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }
