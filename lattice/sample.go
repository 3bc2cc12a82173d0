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

// fineScale is the Scale of Gaussian and uniform couplings. A power of ten lets
// an instance file hold a sample exactly, and 10^10 is the largest for which a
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

// Validate returns the error that Generate would, without making the lattice.
func (s Sample) Validate() error {
	_, err := s.scale()
	return err
}

// scale checks the fields, and returns the Scale of the sample's lattice.
func (s Sample) scale() (int64, error) {
	if err := s.Shape.Validate(); err != nil {
		return 0, err
	}
	if s.Seed < 0 || s.Seed > MaxSeed {
		return 0, fmt.Errorf("seed %d is outside 0 to 2^53-1", s.Seed)
	}
	if s.Number < 0 || s.Number > MaxSeed {
		return 0, fmt.Errorf("sample number %d is outside 0 to 2^53-1", s.Number)
	}
	switch s.Couplings.family {
	case plusMinus:
		return 1, nil
	case discrete, quantiles:
		return s.Couplings.list.Value().scale(s.Shape)
	}
	return fineScale, nil
}

// Fill overwrites l with the sample, reusing its memory where that is enough.
func (s Sample) Fill(l *Lattice) error {
	scale, err := s.scale()
	if err != nil {
		return err
	}
	l.Shape, l.J, l.Scale = s.Shape, bulk.Resize(l.J, s.Shape.Bonds()), scale

	random := newStream(s.hash("spinwall"))
	switch d := s.Couplings; d.family {
	case gaussian:
		random = fillGaussian(l.J, int64(math.Round(d.parameter*fineScale)), random)
	case plusMinus:
		random = fillPlusMinus(l.J, d.parameter, random)
	case uniform:
		random = fillUniform(l.J, random)
	case discrete:
		random = fillDiscrete(l.J, d.list.Value(), random)
	case quantiles:
		random = fillQuantiles(l.J, d.list.Value(), scale, random)
	}
	if s.Couplings.dilution > 0 {
		dilute(l.J, s.Couplings.dilution, random)
	}
	for bond := range s.Shape.missingBonds {
		l.J[bond] = 0
	}
	return nil
}

// Key returns a seed for random choices that belong to the sample, such as
// which of its ground states to draw. Like the couplings it is a pure function
// of the fields, and it is independent of them.
func (s Sample) Key() [32]byte { return s.hash("spinties") }

// hash returns the SHA-256 of a purpose of eight letters and all the fields, so
// samples that differ in any of them are independent.
func (s Sample) hash(purpose string) [32]byte {
	key := append(make([]byte, 0, 160), purpose...)
	for _, field := range [...]int64{s.Seed, s.Number, int64(s.Shape.LX), int64(s.Shape.LY), int64(s.Shape.Boundary)} {
		key = binary.LittleEndian.AppendUint64(key, uint64(field))
	}
	key = s.Couplings.appendName(key)
	if s.Shape.Kind != Square {
		key = append(append(key, ' '), s.Shape.Kind.String()...)
	}
	return sha256.Sum256(key)
}

// stream is the state of xoshiro256++ (Blackman and Vigna, arXiv 1805.01407).
// It is passed by value so that it stays in registers.
type stream struct{ a, b, c, d uint64 }

func newStream(seed [32]byte) stream {
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(seed[8*i:]) }
	return stream{word(0), word(1), word(2), word(3)}
}

func (s stream) next() (uint64, stream) {
	c, d := s.c^s.a, s.d^s.b
	return bits.RotateLeft64(s.a+s.d, 23) + s.a, stream{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}
}

// chance returns -1 (all bits set) with probability threshold/2^53, else 0.
func chance(word uint64, threshold int64) int64 { return (int64(word>>11) - threshold) >> 63 }

func fillPlusMinus(j []int64, negative float64, random stream) stream {
	threshold := int64(negative * (1 << 53))
	var word uint64
	for ; len(j) >= 4; j = j[4:] { // unrolled, the state needs no copies
		word, random = random.next()
		j[0] = chance(word, threshold) | 1
		word, random = random.next()
		j[1] = chance(word, threshold) | 1
		word, random = random.next()
		j[2] = chance(word, threshold) | 1
		word, random = random.next()
		j[3] = chance(word, threshold) | 1
	}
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
