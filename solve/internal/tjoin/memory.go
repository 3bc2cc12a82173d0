package tjoin

import "spinwall/lattice"

// Couplings is what is known of a lattice before it is made.
type Couplings int

// Independent couplings frustrate at most half of the plaquettes.
const (
	AnyCouplings    Couplings = iota
	RandomCouplings           // independent, and of one law
	RandomSigns               // and each |J| is 0 or 1
)

// BytesPerSpin estimates the peak memory of a Solver and its lattice.
func (o Options) BytesPerSpin(shape lattice.Shape, couplings Couplings) int64 {
	// J, a face with its place, and its wide lengths. A terminal has a label, and
	// a share of the blossoms, rims and queues.
	perFace, perTerminal := int64(16+13+24), int64(40+26)
	if couplings == RandomSigns && fitsNarrow(shape, 2) {
		perFace = 16 + 13 + 4
	}
	// The wall and the loader need up to 1000 bytes a row, which counts in a tall strip.
	perFace += 1000 / int64(shape.LX+2)
	if o.Spins || o.Certify {
		perFace += 4
	}
	if o.Certify {
		perTerminal += 20
	}
	if couplings == AnyCouplings {
		return perFace + perTerminal
	}
	return perFace + perTerminal/2
}
