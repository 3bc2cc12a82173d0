package solve

import (
	"fmt"

	"spinwall/lattice"
)

// Method names a ground-state algorithm.
type Method string

// TJoin, the default, is the fastest exact method.
const TJoin Method = "tjoin"

// Reopt says how the second ground state of a domain wall is found.
type Reopt string

// The reoptimization modes.
const (
	Warm Reopt = "warm" // reuse the first solution in the method's best way (the default)
	Cold Reopt = "cold" // solve again from nothing
)

// Options configures a Solver. The zero value selects the defaults.
type Options struct {
	Method Method
	Reopt  Reopt
	// Effort limits the search for the ground state of a torus, as a multiple
	// of the default; 0 means 1. It counts work, not time, so results are
	// reproducible. Other boundaries need no search.
	Effort float64
	// Certify has every result checked against its dual certificate. Without
	// it no State is Proven.
	Certify bool
	// SkipSpins lets the solver leave State.Spins nil, which is faster. No
	// other result changes.
	SkipSpins bool
	// Workers is the number of cores that one large lattice may use; 0 means
	// one. Results do not depend on it.
	Workers int
}

// Resolve fills in the defaults, or says why the options cannot be used.
func (o Options) Resolve() (Options, error) {
	if o.Method == "" {
		o.Method = TJoin
	}
	if o.Reopt == "" {
		o.Reopt = Warm
	}
	if o.Effort == 1 {
		o.Effort = 0 // one spelling of the default, so that equal options compare equal
	}
	switch {
	case o.Method != TJoin:
		return o, fmt.Errorf("unknown method %q: use tjoin", o.Method)
	case o.Reopt != Warm && o.Reopt != Cold:
		return o, fmt.Errorf("unknown reoptimization mode %q: use warm or cold", o.Reopt)
	case !(o.Effort >= 0 && o.Effort <= 1e9):
		return o, fmt.Errorf("the effort must be a number from 0 to 1e9, not %g", o.Effort)
	case o.Workers < 0:
		return o, fmt.Errorf("the number of workers is negative (%d)", o.Workers)
	}
	return o, nil
}

// Memory estimates the peak bytes that one domain wall of this shape needs,
// the lattice included.
func (o Options) Memory(shape lattice.Shape) int64 {
	perSpin := int64(120)
	if o.Certify {
		perSpin = 160
	}
	return perSpin * int64(shape.LX+2) * int64(shape.LY+2)
}
