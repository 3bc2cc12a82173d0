package solve

import (
	"spinwall/solve/internal/method"
	"spinwall/solve/internal/tjoin"
)

// newMethod builds the algorithm that resolved options select.
func newMethod(o Options) method.Method {
	// A cold Pair finds the wall by comparing spins.
	return tjoin.New(tjoin.Options{Certify: o.Certify, Spins: !o.SkipSpins || o.Reopt == Cold, Workers: o.Workers})
}
