package solve

import (
	"errors"
	"fmt"

	"spinwall/internal/bulk"
	"spinwall/internal/resources"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
	"spinwall/solve/internal/degeneracy"
	"spinwall/solve/internal/method"
	"spinwall/solve/internal/tjoin"
)

// The peak bytes that a uniform wall takes for each site of the square lattice:
// all but its matrices, and those as they are for disordered couplings.
const countBytes, matrixBytes = 900, 500

// CountMemory estimates the peak bytes that a wall with uniform ties needs on a
// disordered lattice of this shape, the lattice included. One Count needs less.
// A regular lattice needs more, which Count finds out before it takes it.
func (o Options) CountMemory(shape lattice.Shape) int64 {
	bytes := (countBytes + matrixBytes) * paddedSites(shape)
	if o, _ = o.Resolve(); o.Method != TJoin {
		bytes += o.Memory(shape)
	}
	return bytes
}

// paddedSites allows for what even the smallest lattice needs.
func paddedSites(shape lattice.Shape) int64 {
	grid := shape.Grid()
	return int64(grid.LX+2)*int64(grid.LY+2) + 1000
}

// CanCount returns the error with which Count would refuse any lattice of this
// shape: it is a torus, the method is a heuristic, or memory is short.
func (o Options) CanCount(shape lattice.Shape) error {
	_, err := o.matrixLimit(shape, o.countLimit())
	return err
}

// memoryLimit is an amount of memory, with a few words on what sets it.
type memoryLimit struct {
	bytes  int64
	reason string
}

func (o Options) countLimit() (limit memoryLimit) {
	if o.MemoryLimit != 0 {
		return memoryLimit{max(0, o.MemoryLimit), "allowed"}
	}
	limit.bytes, limit.reason = resources.Memory()
	return limit
}

// refuse words the lack of memory. amount is "about" or "more than".
func (m memoryLimit) refuse(shape lattice.Shape, amount string, need int64) error {
	return fmt.Errorf("counting the ground states of this %v needs %s %s of memory, and there is only %s (%s)",
		shape, amount, resources.FormatBytes(need), resources.FormatBytes(m.bytes), m.reason)
}

// matrixLimit returns the bytes that a limit leaves for a count's matrices.
func (o Options) matrixLimit(shape lattice.Shape, limit memoryLimit) (int64, error) {
	if err := shape.Validate(); err != nil {
		return 0, err
	}
	need := o.CountMemory(shape)
	switch {
	case shape.Boundary == lattice.Torus:
		return 0, errors.New("the ground states of a torus cannot be counted or drawn uniformly: that needs an open grid or a half-torus")
	case o.NoPricing:
		return 0, fmt.Errorf("counting ground states or drawing them uniformly needs an exact method, which %s without pricing is not", o.Method)
	case need > limit.bytes:
		return 0, limit.refuse(shape, "about", need)
	}
	return limit.bytes - need + matrixBytes*paddedSites(shape), nil
}

// counter is what a Solver keeps from one Count to the next.
type counter struct {
	limit   memoryLimit
	cuts    *tjoin.Solver
	checker certificate.Checker
	slack   []int64
}

// Count is Solver.Count with Certify and otherwise the defaults.
func Count(l *lattice.Lattice) (*Degeneracy, error) {
	s, err := New(Options{Certify: true})
	if err != nil {
		return nil, err
	}
	return s.Count(l)
}

// Count finds all ground states of an open grid or a half-torus, in about linear
// time for disordered couplings and in time n^1.5 for a regular lattice of n
// spins. It fails at once where Options.CanCount does, and as soon as it knows
// that a regular lattice will not fit in memory.
//
// It builds on the certificate of TJoin. Any other method solves the lattice too
// and must agree, but changes no result.
func (s *Solver) Count(l *lattice.Lattice) (*Degeneracy, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	if s.counter == nil {
		s.counter = &counter{limit: s.options.countLimit(), cuts: tjoin.New(tjoin.Options{Spins: true, Packing: true, Workers: s.options.Workers})}
	}
	limit := s.counter.limit
	room, err := s.options.matrixLimit(l.Shape, limit)
	if err != nil {
		return nil, err
	}
	d := &Degeneracy{lattice: l.Clone(), certify: s.options.Certify, limit: limit}
	if err := s.counter.survey(d); err != nil {
		return nil, err
	}
	if s.options.Method != TJoin {
		if state, err := s.GroundState(l); err != nil {
			return nil, err
		} else if state.Energy != d.energy {
			return nil, method.Rejected(fmt.Errorf("the method gives the energy %d, and the cuts prove %d", state.Energy, d.energy))
		}
	}
	if need := d.census.Memory(); need > room {
		return nil, limit.refuse(l.Shape, "about", limit.bytes-room+need)
	}
	if d.Entropy, err = d.census.Weigh(room); err != nil {
		return nil, d.explain(err)
	}
	return d, nil
}

// survey solves d's lattice, and fills in what the cuts tell. It checks them
// even without Certify, since all else rests on them.
func (c *counter) survey(d *Degeneracy) error {
	square, err := d.embedding.Embed(d.lattice)
	if err != nil {
		return err
	}
	state, err := c.cuts.GroundState(square)
	if err != nil {
		return err
	}
	packing := c.cuts.Packing()
	c.slack = bulk.Resize(c.slack, len(square.J))
	bound, err := c.checker.Slack(square, nil, packing, c.slack)
	if err = errors.Join(err, d.embedding.Check(d.lattice)); err != nil {
		return method.Rejected(err)
	}
	d.energy = d.embedding.Energy(bound)
	if d.State, err = d.confirm(state.Spins); err != nil {
		return err
	}
	d.census, err = degeneracy.New(square, state.Spins, packing, c.slack)
	return d.explain(err)
}
