package lattice

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"spinwall/internal/bulk"
)

// MaxSeed is the largest seed and sample number. Larger integers would not
// survive a trip through R or JSON.
const MaxSeed = 1<<53 - 1

// fineScale is the Scale of continuous couplings. A power of ten lets an
// instance file hold a sample exactly, and 10^10 is the largest for which a
// Gaussian sample of L = 10,000 stays below MaxWeight.
const fineScale = 10_000_000_000

// Sample names one random lattice. Its couplings are a pure function of these
// fields: the same on every platform and in every release.
type Sample struct {
	Shape     Shape
	Couplings Distribution
	Seed      int64
	Number    int64
}

// Generate returns the sample's lattice.
func (s Sample) Generate() (*Lattice, error) {
	l := new(Lattice)
	if err := s.Fill(l); err != nil {
		return nil, err
	}
	return l, nil
}

// Fill overwrites l with the sample, reusing its memory where that is enough.
func (s Sample) Fill(l *Lattice) error {
	if err := s.Shape.Validate(); err != nil {
		return err
	}
	if s.Seed < 0 || s.Seed > MaxSeed {
		return fmt.Errorf("seed %d is outside 0 to 2^53-1", s.Seed)
	}
	if s.Number < 0 || s.Number > MaxSeed {
		return fmt.Errorf("sample number %d is outside 0 to 2^53-1", s.Number)
	}
	l.Shape, l.J, l.Scale = s.Shape, bulk.Resize(l.J, 2*s.Shape.Sites()), fineScale

	random := s.stream()
	switch d := s.Couplings; d.family {
	case gaussian:
		random = fillGaussian(l.J, int64(math.Round(d.parameter*fineScale)), random)
	case plusMinus:
		l.Scale = 1
		random = fillPlusMinus(l.J, d.parameter, random)
	case uniform:
		random = fillUniform(l.J, random)
	}
	if s.Couplings.dilution > 0 {
		dilute(l.J, s.Couplings.dilution, random)
	}
	for bond := range s.Shape.missingBonds {
		l.J[bond] = 0
	}
	return nil
}

// stream seeds a generator with the SHA-256 hash of all the sample's fields,
// so samples that differ in any of them are independent.
func (s Sample) stream() stream {
	key := append(make([]byte, 0, 128), "spinwall"...)
	for _, field := range [...]int64{s.Seed, s.Number, int64(s.Shape.LX), int64(s.Shape.LY), int64(s.Shape.Boundary)} {
		key = binary.LittleEndian.AppendUint64(key, uint64(field))
	}
	hash := sha256.Sum256(s.Couplings.appendName(key))
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(hash[8*i:]) }
	return stream{word(0), word(1), word(2), word(3)}
}

// stream is the state of xoshiro256++ (Blackman and Vigna, arXiv 1805.01407).
// It is passed by value so that it stays in registers.
type stream struct{ a, b, c, d uint64 }

func (s stream) next() (uint64, stream) {
	c, d := s.c^s.a, s.d^s.b
	return bits.RotateLeft64(s.a+s.d, 23) + s.a, stream{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}
}

// chance returns -1 (all bits set) with probability threshold/2^53, else 0.
func chance(word uint64, threshold int64) int64 { return (int64(word>>11) - threshold) >> 63 }

func fillPlusMinus(j []int64, negative float64, random stream) stream {
	threshold := int64(negative * (1 << 53))
	var word uint64
	for i := range j {
		word, random = random.next()
		j[i] = chance(word, threshold) | 1
	}
	return random
}

func fillUniform(j []int64, random stream) stream {
	var word uint64
	for i := range j {
		word, random = random.next()
		step, _ := bits.Mul64(word, 2*fineScale+1)
		j[i] = int64(step) - fineScale
	}
	return random
}

func dilute(j []int64, share float64, random stream) {
	threshold := int64(share * (1 << 53))
	var word uint64
	for i := range j {
		word, random = random.next()
		j[i] &^= chance(word, threshold)
	}
}
