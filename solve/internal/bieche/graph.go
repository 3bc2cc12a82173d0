package bieche

import (
	"cmp"
	"math"
	"slices"

	"spinwall/solve/internal/matching"
)

func edge(u, v int32, weight int64) matching.Edge {
	return matching.Edge{Ends: [2]int32{min(u, v), max(u, v)}, Weight: weight}
}

func (d *dual) pairs() int64 { return int64(len(d.terminals)) * int64(len(d.terminals)-1) / 2 }

func (s *Solver) buildComplete() error {
	d := &s.dual
	if err := s.reserve(d.pairs()); err != nil {
		return err
	}
	s.matcher.Reset(len(d.terminals), int(d.pairs()))
	for u := range int32(len(d.terminals)) {
		if d.unit != none {
			for v := range u {
				s.matcher.AddEdge(int(v), int(u), d.manhattan(u, v))
			}
			continue
		}
		missing := u
		for v, distance := range d.around(u) {
			if v < u {
				s.matcher.AddEdge(int(v), int(u), distance)
				missing--
			}
			if missing == 0 {
				break
			}
		}
	}
	return nil
}

func (s *Solver) buildReduced() (err error) {
	switch o := s.options; {
	case o.Cmax > 0:
		// The margin keeps a weight of exactly Cmax, whichever way it was rounded.
		_, err = s.chooseWithin(int64(min(o.Cmax*float64(s.dual.lattice.Scale)*(1+1e-15), 1<<62)))
	case o.Nearest > 0:
		err = s.chooseNearest(o.Nearest)
	default:
		err = s.chooseLightest(min(s.dual.pairs(), int64(math.Ceil(o.LightestPercent*float64(s.dual.pairs())/100))))
	}
	if err != nil {
		return err
	}
	s.matcher.Reset(len(s.dual.terminals), len(s.chosen)+len(s.dual.terminals))
	for _, e := range s.chosen {
		s.matcher.AddEdge(int(e.Ends[0]), int(e.Ends[1]), e.Weight)
	}
	return nil
}

// chooseWithin chooses the edges up to a weight, and returns the next weight.
func (s *Solver) chooseWithin(radius int64) (beyond int64, err error) {
	s.chosen, beyond = s.chosen[:0], unreached
	for u := range int32(len(s.dual.terminals)) {
		for v, distance := range s.dual.around(u) {
			if distance > radius {
				beyond = min(beyond, distance)
				break
			}
			if v < u {
				s.chosen = append(s.chosen, edge(u, v, distance))
			}
		}
		// The count is not known in advance, so ask for room as it grows.
		if count := int64(len(s.chosen)); count > s.room {
			if err := s.reserve(min(count+count/4, s.dual.pairs())); err != nil {
				return 0, err
			}
		}
	}
	return beyond, nil
}

// chooseNearest chooses the k lightest edges of each vertex.
func (s *Solver) chooseNearest(k int) error {
	k = min(k, len(s.dual.terminals))
	if err := s.reserve(int64(k) * int64(len(s.dual.terminals))); err != nil {
		return err
	}
	s.chosen = s.chosen[:0]
	for u := range int32(len(s.dual.terminals)) {
		full := len(s.chosen) + k
		for v, distance := range s.dual.around(u) {
			if s.chosen = append(s.chosen, edge(u, v, distance)); len(s.chosen) == full {
				break
			}
		}
	}
	s.chosen = distinct(s.chosen)
	return nil
}

// distinct keeps the lightest edge between each two vertices.
func distinct(edges []matching.Edge) []matching.Edge {
	key := func(e matching.Edge) int64 { return int64(e.Ends[0])<<32 | int64(e.Ends[1]) }
	slices.SortFunc(edges, func(a, b matching.Edge) int {
		return cmp.Or(cmp.Compare(key(a), key(b)), cmp.Compare(a.Weight, b.Weight))
	})
	return slices.CompactFunc(edges, func(a, b matching.Edge) bool { return a.Ends == b.Ends })
}

// chooseLightest chooses the count lightest edges without listing all of them:
// it widens a radius until there are enough.
func (s *Solver) chooseLightest(count int64) error {
	if s.chosen = s.chosen[:0]; count == 0 {
		return nil
	}
	if err := s.reserve(count); err != nil {
		return err
	}
	for radius := s.dual.typicalRadius(2 * count / int64(len(s.dual.terminals))); int64(len(s.chosen)) < count; {
		beyond, err := s.chooseWithin(radius)
		if err != nil {
			return err
		}
		radius = max(beyond, radius+radius/8)
	}
	weights := make([]int64, len(s.chosen))
	for i, e := range s.chosen {
		weights[i] = e.Weight
	}
	slices.Sort(weights)
	heaviest := weights[count-1]
	lighter, _ := slices.BinarySearch(weights, heaviest)
	through, _ := slices.BinarySearch(weights, heaviest+1)
	// Of the edges that tie at the cut-off, keep an evenly spread share.
	wanted, tied, credit := count-int64(lighter), int64(through-lighter), int64(0)
	kept := s.chosen[:0]
	for _, e := range s.chosen {
		if e.Weight == heaviest {
			if credit += wanted; credit < tied {
				continue
			}
			credit -= tied
		}
		if e.Weight <= heaviest {
			kept = append(kept, e)
		}
	}
	s.chosen = kept
	return nil
}

// typicalRadius guesses within what distance a terminal has so many others.
func (d *dual) typicalRadius(others int64) int64 {
	var radii [31]int64
	for i := range radii {
		seen := int64(0)
		for _, radii[i] = range d.around(int32(i * len(d.terminals) / len(radii))) {
			if seen++; seen >= others {
				break
			}
		}
	}
	slices.Sort(radii[:])
	return radii[len(radii)/2]
}

// pairUnmatched gives a reduced graph a perfect matching: it joins each vertex
// that a largest matching leaves out to the nearest other one.
func (s *Solver) pairUnmatched() {
	unmatched := s.matcher.Unmatched()
	alone := make([]bool, len(s.dual.terminals))
	for _, u := range unmatched {
		alone[u] = true
	}
	for _, u := range unmatched {
		if !alone[u] {
			continue
		}
		for v, distance := range s.dual.around(u) {
			if alone[v] {
				alone[u], alone[v] = false, false
				s.matcher.AddEdge(int(u), int(v), distance)
				break
			}
		}
	}
}
