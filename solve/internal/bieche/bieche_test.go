package bieche

import (
	"slices"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve/internal/matching"
)

func allEdges(d *dual) (edges []matching.Edge) {
	for u := range int32(len(d.terminals)) {
		for v, distance := range d.around(u) {
			if v < u {
				edges = append(edges, edge(u, v, distance))
			}
		}
	}
	return edges
}

func TestManhattanEqualsShortestPaths(t *testing.T) {
	var d dual
	for number := range 800 {
		shape := lattice.Shape{LX: 1 + number/2%10, LY: 1 + number/20%10, Boundary: lattice.Boundary(number % 2)}
		d.load(testkit.Generate(t, shape, "pm", number))
		for _, e := range allEdges(&d) {
			if got := d.manhattan(e.Ends[0], e.Ends[1]); got != e.Weight {
				t.Fatalf("%v: distance %d, want %v", shape, got, e)
			}
		}
	}
}

func TestCutOffsKeepTheLightEdges(t *testing.T) {
	for number := range 200 {
		l := testkit.Mixed(t, lattice.Boundary(number%2), 14, number)
		build := func(options Options) (kept, all []matching.Edge) {
			s := New(options)
			s.dual.load(l)
			if err := s.buildReduced(); err != nil {
				t.Fatal(err)
			}
			return s.matcher.Edges(), allEdges(&s.dual)
		}
		// weights lists the edges at one vertex, or at all of them.
		weights := func(edges []matching.Edge, vertex int32) (sorted []int64) {
			for _, e := range edges {
				if vertex == none || slices.Contains(e.Ends[:], vertex) {
					sorted = append(sorted, e.Weight)
				}
			}
			slices.Sort(sorted)
			return sorted
		}
		kept, all := build(Options{Cmax: 2})
		count, _ := slices.BinarySearch(weights(all, none), 2*l.Scale+1)
		if !slices.Equal(weights(kept, none), weights(all, none)[:count]) {
			t.Fatalf("sample %d: cmax keeps %d edges, want the lightest %d", number, len(kept), count)
		}
		kept, _ = build(Options{LightestPercent: 25})
		if count = (len(all) + 3) / 4; !slices.Equal(weights(kept, none), weights(all, none)[:count]) {
			t.Fatalf("sample %d: 25%% keeps %d edges, want the lightest %d", number, len(kept), count)
		}
		kept, _ = build(Options{Nearest: 3})
		for v := int32(0); len(weights(all, v)) > 0; v++ {
			got, want := weights(kept, v), weights(all, v)
			if k := min(3, len(want)); len(kept) > 3*(len(want)+1) || len(got) < k || !slices.Equal(got[:k], want[:k]) {
				t.Fatalf("sample %d: vertex %d keeps %v of %v", number, v, got, want)
			}
		}
	}
}

func TestPricingFindsAViolationExactlyWhenThereIsOne(t *testing.T) {
	outcomes := map[bool]int{}
	for number := range 1500 {
		s := New(Options{Nearest: 1 + number%8, NoPricing: true})
		if _, err := s.GroundState(testkit.Mixed(t, lattice.Boundary(number/8%2), 14, number)); err != nil {
			t.Fatal(err)
		}
		s.matcher.Duals(&s.duals)
		if err := s.checker.Load(&s.duals); err != nil {
			t.Fatal(err)
		}
		violated := map[[2]int32]bool{}
		for _, e := range allEdges(&s.dual) {
			if 2*e.Weight < s.checker.Demand(e.Ends[0], e.Ends[1]) {
				violated[e.Ends] = true
			}
		}
		s.chooseViolated()
		if (len(s.chosen) == 0) != (len(violated) == 0) || slices.ContainsFunc(s.chosen, func(e matching.Edge) bool { return !violated[e.Ends] }) {
			t.Fatalf("sample %d: pricing chose %v of %v", number, s.chosen, violated)
		}
		outcomes[len(violated) > 0]++
	}
	if min(outcomes[true], outcomes[false]) < 100 {
		t.Errorf("too few of one outcome: %v", outcomes)
	}
}

func TestGraphsThatDoNotFitAreRefused(t *testing.T) {
	l := testkit.Generate(t, lattice.Shape{LX: 64, LY: 64}, "pm", 0)
	for _, options := range []Options{{}, {Cmax: 100}, {Nearest: 1000}, {LightestPercent: 50}} {
		s := New(options)
		s.available = func() (int64, string) { return 8 << 20, "free" }
		if _, err := s.GroundState(l); err == nil || !strings.Contains(err.Error(), "only 8 MiB is free") || len(s.matcher.Edges()) > 0 {
			t.Errorf("%+v: %v", options, err)
		}
	}
}
