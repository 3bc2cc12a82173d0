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
	s.check = (&certificate.RegionChecker{Workers: options.Workers}).Check
	s.engine = engine{steps: make([][4]int, 256), pools: new(pools), tiling: defaultTiling}
	s.loader.engine, s.prover.engine, s.joiner.unwinders = &s.engine, &s.engine, make([]unwinder, options.Workers)
	return s
}

// GroundState solves an open grid or a half-torus.
func (s *Solver) GroundState(l *lattice.Lattice) (method.State, error) {
	s.match(l, s.options.Spins, true)
	if l.Boundary == lattice.HalfTorus && s.solvedFlipped {
		s.flip()
		if s.options.Spins {
			toggle(s.joiner.broken, s.changed)
		}
	}
	return s.certify(l, s.claim(l, certificate.Twist{}))
}

// Pair solves a half-torus with both signs of the column. With both outer
// faces free, the matching gives the lower of the two ground states, and one
// more search the other.
func (s *Solver) Pair(l *lattice.Lattice) (pair method.Pair, err error) {
	s.match(l, s.options.Spins, true)
	flipped := s.solvedFlipped
	lower := s.claim(l, certificate.Twist{X: flipped})
	s.flip()
	higher, err := s.certify(l, s.claim(l, certificate.Twist{X: !flipped}))
	if lower.Proven = higher.Proven; flipped {
		lower, higher = higher, lower
	}
	return method.Pair{Ground: lower, Flipped: higher, Changed: s.changed}, err
}

// Extended solves a torus with the best of its four boundary choices.
func (s *Solver) Extended(l *lattice.Lattice) (state method.State, antiX, antiY bool, err error) {
	broken := s.Relax(l)
	// A boundary is antiperiodic if the join leaves a ring round it frustrated.
	for x := range l.LX {
		antiX = antiX != (broken[2*x] != (l.J[2*x] < 0))
	}
	for bond := 1; bond < len(l.J); bond += 2 * l.LX {
		antiY = antiY != (broken[bond] != (l.J[bond] < 0))
	}
	state, err = s.certify(l, s.claim(l, certificate.Twist{X: antiX, Y: antiY}))
	return state, antiX, antiY, err
}

// Pinned is the magnitude of a coupling that Relax must not break.
const Pinned = lattice.MaxWeight + 1

// Relax returns the broken bonds of the extended ground state of a torus, some
// of whose couplings may be +-Pinned. A configuration must exist that satisfies
// all of those.
func (s *Solver) Relax(l *lattice.Lattice) (broken []bool) {
	s.Bound(l)
	return s.Broken(l)
}

// Bound is the first half of Relax. It returns what the cuts prove: a lower
// bound on the energy of the bonds that are not pinned.
func (s *Solver) Bound(l *lattice.Lattice) int64 {
	s.match(l, false, true)
	return s.loader.radii + s.workers[0].dual - s.loader.weight
}

// Broken is the second half of Relax, for the lattice of the last Bound.
func (s *Solver) Broken(l *lattice.Lattice) []bool {
	s.joiner.join()
	// A narrow length only stands for a pin, and may turn out too short.
	if s.engine.isNarrow && breaksPin(l.J, s.joiner.broken) {
		s.match(l, true, false)
	}
	return s.joiner.broken
}

func breaksPin(couplings []int64, broken []bool) bool {
	for bond, j := range couplings {
		if j&(2*Pinned-1) == Pinned && broken[bond] {
			return true
		}
	}
	return false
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
		s.joiner.unwinders[i].engine = s.engine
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

// claim reports the engine's present solution, and notes it for certify.
func (s *Solver) claim(l *lattice.Lattice, twist certificate.Twist) method.State {
	energy := s.loader.radii + s.workers[0].dual - s.loader.weight
	state := method.State{Energy: energy, LowerBound: energy, Exact: true}
	switch {
	case !s.options.Spins:
	case len(s.claims) == 0:
		s.spins[0] = method.SpinsOn(len(s.workers), l, s.joiner.broken, s.spins[0])
		state.Spins = s.spins[0]
	default:
		s.spins[1] = method.SpinsBeyond(l.Shape, s.spins[0], s.changed, s.spins[1])
		state.Spins = s.spins[1]
	}
	s.claims = append(s.claims, certificate.Claim{Twist: twist, Spins: state.Spins, Energy: energy})
	return state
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
