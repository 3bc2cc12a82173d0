// Package torus searches for the ground state of a fully periodic lattice.
//
// One T-join gives the extended ground state: the best of the four sectors of
// periodic and antiperiodic boundaries. It is a lower bound, and the answer if
// it lies in the periodic sector. Otherwise no polynomial algorithm for real
// couplings is known, and two things are tried, both by exact solves with some
// bonds pinned: windows (window.go) look for low states, and branch and
// bound (guide.go) for a proof. Only a finished proof makes a state Exact.
package torus

import (
	"fmt"
	"math"
	"math/rand/v2"

	"spinwall/internal/bulk"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
	"spinwall/solve/internal/method"
	"spinwall/solve/internal/tjoin"
)

// Options configures a Solver.
type Options struct {
	Effort  float64 // multiplies defaultSolves; 0 means 1
	Certify bool
	Workers int
}

// Solver implements method.Method for tori.
type Solver struct {
	options Options
	relaxer
	checker  certificate.Checker
	brancher certificate.Brancher
	forest   certificate.Forest
	rings    ringFinder
	source   *rand.PCG

	extended state
	best     state
	spins    lattice.Spins  // those of best
	lowest   [sectors]int64 // the lowest energy seen in each sector
	// lowerBound is the extended energy, raised by the frustrated rows and
	// columns and then to an energy that the lattice can have.
	lowerBound int64

	windows
	guide
}

// New returns a Solver.
func New(options Options) *Solver {
	if options.Effort == 0 {
		options.Effort = 1
	}
	s := &Solver{options: options, source: rand.NewPCG(0, 0)}
	s.engine = tjoin.New(tjoin.Options{Workers: options.Workers})
	return s
}

// defaultSolves limits the exact solves of one search at effort 1.
const defaultSolves = 2048

// GroundState returns the lowest state found. It depends only on the lattice
// and the effort.
func (s *Solver) GroundState(l *lattice.Lattice) (method.State, error) {
	exact, err := s.search(l)
	if err != nil {
		return method.State{}, fmt.Errorf("internal error: the certificate was rejected: %w", err)
	}
	result := method.State{Spins: s.spins, Energy: s.best.energy, LowerBound: s.lowerBound, Exact: exact, Proven: exact && s.options.Certify}
	if exact {
		result.LowerBound = result.Energy
	}
	return result, nil
}

// search alternates between windows and attempts at a proof. A proof is short
// once the best state is known and can be endless before, and its length also
// depends on luck with the rings. So attempts start afresh, with rising limits.
func (s *Solver) search(l *lattice.Lattice) (exact bool, err error) {
	if err := s.start(l); err != nil {
		return false, err
	}
	left := int(min(s.options.Effort*defaultSolves, math.MaxInt32))
	spend := func(solves int) int {
		solves = min(solves, left)
		left -= solves
		return solves
	}
	for windows, cases := 6, 48; ; windows, cases = 2*windows, 2*cases {
		if s.slideWindows(spend(windows)); s.best.energy == s.lowerBound || left == 0 {
			return s.best.energy == s.lowerBound, s.checkEnergy()
		}
		s.casesLeft = spend(cases)
		if exact, err := s.brancher.Prove(l, s); exact || err != nil {
			return exact, err
		}
	}
}

// start finds the extended ground state, the bound it gives and a first state.
func (s *Solver) start(l *lattice.Lattice) error {
	s.lattice = l
	s.source.Seed(1, 2)
	s.extended.copyFrom(s.relax(nil))
	s.slack = bulk.Resize(s.slack, len(l.J))
	bound, err := s.checker.Slack(l, nil, s.engine.Packing(), s.slack)
	if err != nil {
		return err
	}
	for i := range s.lowest {
		s.lowest[i] = math.MaxInt64
	}
	s.lowest[s.extended.sector] = s.extended.energy

	// Its spins are a periodic state too, with a straight wall along the seams.
	s.spins = s.extended.spins(l.Shape, s.spins)
	s.best.setSpins(l, s.spins)
	s.lowest[periodic] = s.best.energy
	bound += certificate.Rows(l, s.slack)
	s.lowerBound = bound + (s.best.energy-bound)%certificate.Step(l)
	if s.best.energy > s.lowerBound {
		s.prepareWindows(l)
	}
	return nil
}

// solve is relax that keeps track of the lowest states.
func (s *Solver) solve(pins []int8) *state {
	result := s.relax(pins)
	s.lowest[result.sector] = min(s.lowest[result.sector], result.energy)
	if result.sector == periodic && result.energy < s.best.energy {
		s.best.copyFrom(result)
		s.spins = result.spins(s.lattice.Shape, s.spins)
	}
	return result
}

func (s *Solver) checkEnergy() error {
	energy, err := s.lattice.Energy(s.spins)
	if err == nil && energy != s.best.energy {
		err = fmt.Errorf("the spins have energy %d, not %d", energy, s.best.energy)
	}
	return err
}
