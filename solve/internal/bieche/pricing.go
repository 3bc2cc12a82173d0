package bieche

import "fmt"

// price adds edges that the duals do not allow and reoptimizes, until the duals
// hold for the complete graph. It returns the number of reoptimizations.
//
// An added edge weighs as much as the path that exposed it, which may not be a
// shortest one. That is harmless: once the duals hold for the true distances,
// no longer edge is tight.
func (s *Solver) price() (steps int, err error) {
	for ; ; steps++ {
		s.matcher.Duals(&s.duals)
		if err := s.checker.Load(&s.duals); err != nil {
			return steps, fmt.Errorf("internal error, the matching's duals are not valid: %w", err)
		}
		if s.chooseViolated(); len(s.chosen) == 0 {
			return steps, nil
		}
		for _, e := range s.chosen {
			s.matcher.AddEdge(int(e.Ends[0]), int(e.Ends[1]), e.Weight)
		}
		if err := s.matcher.Solve(); err != nil {
			return steps, err
		}
	}
}

// chooseViolated finds violated edges of the complete graph, at least one if
// there is any, with a single search instead of one from each vertex.
//
// Let Y(u) be the duals of u and all blossoms round it, and Z(u,v) those of the
// blossoms round both u and v. Edge uv is violated if
//
//	d(u,v) < Y(u) + Y(v) - 2 Z(u,v).
//
// Give each point x of the dual graph to the terminal with the largest
// Y(u) - d(u,x), and call that value r(x). We test the owners a and b on the
// two sides of each border, by the path through it, and each terminal against
// the owner of its face. If they pass, r(x) <= Z(a,b) at each border point.
// Along a shortest path from u to v the owners lead from u to v, and blossoms
// are nested, so some border x has Z(a,b) <= Z(u,v). Both Y(u) - d(u,x) and
// Y(v) - d(v,x) are at most r(x), and their sum shows that uv is not violated.
// The step from a terminal to the owner of its face works likewise.
func (s *Solver) chooseViolated() {
	d, duals := &s.dual, &s.checker
	d.forget()
	// The duals are doubled, so the lengths are too.
	for u, at := range d.terminals {
		d.offer(at, -duals.Potential(int32(u)), int32(u), none)
	}
	for at := d.settle(); at != none; at = d.settle() {
		d.spread(at, 2)
	}
	s.chosen = s.chosen[:0]
	// shortfall is the length of a path from u to v, less their potentials.
	test := func(u, v int32, shortfall int64) {
		if u == v || shortfall >= 0 {
			return
		}
		if length := shortfall + duals.Potential(u) + duals.Potential(v); length < duals.Demand(u, v) {
			s.chosen = append(s.chosen, edge(u, v, length/2))
		}
	}
	for _, at := range d.touched {
		f := d.faces[at]
		if f.terminal != none {
			test(f.source, f.terminal, f.distance-duals.Potential(f.terminal))
		}
		for _, step := range d.stepsFrom(at) {
			// A border with r(x) <= 0 passes at once. In this form the test cannot overflow.
			if other := d.faces[step.face]; step.face > at && f.distance+2*step.length < -other.distance {
				test(f.source, other.source, f.distance+2*step.length+other.distance)
			}
		}
	}
	s.chosen = distinct(s.chosen)
}
