// Package tjoin finds ground states as minimum T-joins in the dual lattice.
//
// The broken bonds of any configuration form a set of dual edges that meets
// exactly the frustrated faces T an odd number of times, and its energy is
// -sum|J| plus twice their weight. The pair of linear programs is
//
//	minimize sum w(e) x(e)   with x(cut of S) >= 1 for every T-odd set of faces S
//	maximize sum y(S)        with sum of y(S) over the cuts through e <= w(e), y >= 0
//
// Edmonds' blossom algorithm solves both on the lattice itself, with the y as
// radii of regions that flood it (sparse blossom: Higgott and Gidney, arXiv
// 2303.15933). docs/solver.md walks through an example, and lists where this
// engine departs from that paper. To read it, begin with types.go and search.go.
package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
	"spinwall/solve/internal/method"
)

// Options configures a Solver.
type Options struct {
	Certify bool // check every result
	Spins   bool // recover the spins even without Certify
	Packing bool // allow calls of Packing on a half-torus
	Workers int  // cores for one large lattice
}

// Solver implements method.Reoptimizer.
type Solver struct {
	options Options
	engine  engine
	loader  loader
	workers []worker
	joiner  joiner
	prover  prover
	packing certificate.Packing
	checker certificate.RegionChecker
	check   func(*lattice.Lattice, *certificate.Regions, []certificate.Claim) error

	// claims holds the states found for the present lattice, the lowest first.
	claims []certificate.Claim
	// solvedFlipped says that the first matching belongs to the flipped lattice.
	solvedFlipped bool
	spins         [2]lattice.Spins
	changed       []int32
	marks         []uint64 // a bit for each bond, all zero between calls
}

// New returns a Solver.
func New(options Options) *Solver {
	options.Spins, options.Workers = options.Spins || options.Certify, max(1, options.Workers)
	s := &Solver{options: options, workers: make([]worker, options.Workers)}
	s.checker.Workers, s.check = options.Workers, s.checker.Check
	s.engine = engine{steps: make([][4]int, 256), pools: new(pools), tiling: defaultTiling}
	s.loader.engine, s.prover.engine, s.joiner.unwinders = &s.engine, &s.engine, make([]unwinder, options.Workers)
	return s
}

// GroundState solves an open grid or a half-torus.
func (s *Solver) GroundState(l *lattice.Lattice) (method.State, error) {
	s.match(l, s.options.Spins, true)
	if l.Boundary == lattice.HalfTorus && s.solvedFlipped {
		if s.flip(); s.options.Spins {
			toggle(s.joiner.broken, s.changed)
		}
	}
	s.findSpins(l, len(s.workers))
	return s.certify(l, s.claim(certificate.Twist{}, s.energy()))
}

// Pair solves a half-torus with both signs of the column. With both outer
// faces free, the matching gives the lower of the two ground states, and one
// more search the other.
func (s *Solver) Pair(l *lattice.Lattice) (pair method.Pair, err error) {
	s.match(l, s.options.Spins, true)
	energy := s.energy()
	if len(s.workers) > 1 && s.options.Spins && l.Sites() >= s.engine.fencedArea {
		// The search takes one core. The others do what does not depend on it.
		bulk.Both(s.flip, func() {
			s.findSpins(l, len(s.workers)-1)
			s.reserve(len(s.workers) - 1)
		})
	} else {
		s.findSpins(l, 1)
		s.flip()
	}
	if s.options.Spins {
		s.spins[1] = method.SpinsBeyond(l.Shape, s.spins[0], s.changed, s.spins[1])
	}
	lower := s.claim(certificate.Twist{X: s.solvedFlipped}, energy)
	higher, err := s.certify(l, s.claim(certificate.Twist{X: !s.solvedFlipped}, s.energy()))
	if lower.Proven = higher.Proven; s.solvedFlipped {
		lower, higher = higher, lower
	}
	return method.Pair{Ground: lower, Flipped: higher, Changed: s.changed}, err
}

// Packing returns the cuts that prove the last result of GroundState or Relax.
// On a half-torus it needs Options.Packing.
func (s *Solver) Packing() *certificate.Packing {
	s.engine.pack(&s.packing)
	return &s.packing
}

// Regions returns the cuts that prove the last result, both states if it is a
// pair. They are valid until the next call.
func (s *Solver) Regions() *certificate.Regions {
	flipped := len(s.claims) > 0 && s.claims[len(s.claims)-1].Twist.X
	return s.prover.describe(len(s.workers), s.loader.oddOuter[0] != flipped, s.loader.oddOuter[1] != flipped)
}

// match solves the lattice with its outer faces free.
func (s *Solver) match(l *lattice.Lattice, needJoin, mayNarrow bool) {
	s.claims = s.claims[:0]
	s.loader.load(l, len(s.workers), mayNarrow)
	matchAll(&s.engine, s.workers)
	s.solvedFlipped = (s.workers[0].findOuterMates()%2 == 1) != s.loader.oddOuter[0]
	for i := range s.joiner.unwinders {
		s.joiner.unwinders[i].open(&s.engine)
	}
	if needJoin {
		s.joiner.join()
	}
}

// flip moves on to the other sign of the column, and lists the changed bonds.
func (s *Solver) flip() {
	crossing := s.workers[0].growAcross(!s.options.Packing) // a Packing has no cut round the bottom face
	// A bond that is crossed twice does not change.
	if words := (2*s.engine.shape.Sites() + 63) / 64; cap(s.marks) < words {
		s.marks = make([]uint64, words)
	} else {
		s.marks = s.marks[:words]
	}
	for _, bond := range s.joiner.unwinders[0].augmentation(crossing) {
		s.marks[bond/64] ^= 1 << (bond & 63)
	}
	s.changed = s.changed[:0]
	for i, word := range s.marks {
		for ; word != 0; word &= word - 1 {
			s.changed = append(s.changed, int32(64*i+bits.TrailingZeros64(word)))
			s.marks[i] = 0
		}
	}
}

// energy returns the bound that the present radii prove.
func (s *Solver) energy() int64 { return s.loader.radii + s.workers[0].dual - s.loader.weight }

// findSpins turns the join into the first set of spins, if those are wanted.
func (s *Solver) findSpins(l *lattice.Lattice, workers int) {
	if s.options.Spins {
		s.spins[0] = method.SpinsOn(workers, l, s.joiner.broken, s.spins[0])
	}
}

// reserve first touches the memory for the second spins and the certificate,
// which on a large lattice takes a good part of the time to check it.
func (s *Solver) reserve(workers int) {
	s.spins[1] = bulk.Reserve(workers, s.spins[1], len(s.spins[0]))
	if r := &s.prover.regions; s.options.Certify {
		// The search is still taking blossoms, but few, and their count is atomic.
		r.Into, r.Blossoms = bulk.Reserve(workers, r.Into, len(s.engine.labels)), bulk.Reserve(workers, r.Blossoms, int(s.engine.blossomsTaken.Load()))
		s.checker.Reserve(workers, len(r.Into))
	}
}

// claim reports the next state, and notes it for certify.
func (s *Solver) claim(twist certificate.Twist, energy int64) method.State {
	spins := s.spins[len(s.claims)]
	s.claims = append(s.claims, certificate.Claim{Twist: twist, Spins: spins, Energy: energy})
	return method.State{Spins: spins, Energy: energy, LowerBound: energy, Exact: true}
}

// certify has all claims checked if the options ask for it, and returns the
// last state with the verdict.
func (s *Solver) certify(l *lattice.Lattice, last method.State) (method.State, error) {
	if !s.options.Certify {
		return last, nil
	}
	if err := s.check(l, s.Regions(), s.claims); err != nil {
		return method.State{}, method.Rejected(err)
	}
	last.Proven = true
	return last, nil
}
