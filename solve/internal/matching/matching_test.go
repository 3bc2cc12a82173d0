package matching_test

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"spinwall/solve/internal/matching"
	"spinwall/solve/internal/optimality"
)

const impossible = math.MaxInt64

// bruteForce returns the weight of the lightest perfect matching.
func bruteForce(m *matching.Matcher) int64 {
	best := make([]int64, 1<<m.Vertices())
	for subset := 1; subset < len(best); subset++ {
		best[subset] = impossible
		if bits.OnesCount(uint(subset))%2 == 1 {
			continue
		}
		for _, e := range m.Edges() {
			ends := 1<<e.Ends[0] | 1<<e.Ends[1]
			if subset&ends == ends && best[subset^ends] != impossible {
				best[subset] = min(best[subset], best[subset^ends]+e.Weight)
			}
		}
	}
	return best[len(best)-1]
}

// solve returns the weight of a matching whose certificate holds.
func solve(t *testing.T, m *matching.Matcher) (weight int64) {
	t.Helper()
	if err := m.Solve(); errors.Is(err, matching.ErrNoPerfectMatching) {
		return impossible
	} else if err != nil {
		t.Fatal(err)
	}
	var duals matching.Duals
	m.Duals(&duals)
	matched := m.Matched(nil)
	if err := new(optimality.Checker).Check(m.Edges(), matched, &duals); err != nil {
		t.Fatal(err)
	}
	for v, number := range matched {
		if e := m.Edges()[number]; int(e.Ends[0]) == v {
			weight += e.Weight
		}
	}
	return weight
}

// graphs draws edges, parallel ones included, with weights in [-spread, spread].
type graphs struct {
	*rand.Rand
	spread int64
}

func newGraphs(seed int) graphs {
	spreads := []int64{0, 1, 3, 10, 1000, matching.MaxWeight >> 8}
	return graphs{rand.New(rand.NewPCG(1, uint64(seed))), spreads[seed%len(spreads)]}
}

func (g graphs) weight() int64 { return g.Int64N(2*g.spread+1) - g.spread }

// addEdge joins vertices at most reach apart.
func (g graphs) addEdge(m *matching.Matcher, reach int) {
	n := m.Vertices()
	u := g.IntN(n)
	m.AddEdge(u, (u+1+g.IntN(min(reach, n-1)))%n, g.weight())
}

func (g graphs) change(m *matching.Matcher, reach int) {
	for range 1 + g.IntN(4) {
		if len(m.Edges()) == 0 || g.IntN(3) == 0 {
			g.addEdge(m, reach)
		} else {
			m.SetWeight(g.IntN(len(m.Edges())), g.weight())
		}
	}
}

func TestColdAndWarmEqualBruteForce(t *testing.T) {
	var m matching.Matcher
	feasible, infeasible := 0, 0
	for seed := range 3000 {
		g := newGraphs(seed)
		n := 2 + 2*g.IntN(6)
		if seed%50 == 0 {
			n++
		}
		m.Reset(n, 0)
		for range g.IntN(5 * n) {
			g.addEdge(&m, n)
		}
		for round := range 4 {
			got, want := solve(t, &m), bruteForce(&m)
			if got != want {
				t.Fatalf("seed %d, round %d: weight %d, want %d", seed, round, got, want)
			}
			if want == impossible {
				infeasible++
			} else {
				feasible++
			}
			g.change(&m, n)
		}
	}
	if feasible < 1000 || infeasible < 1000 {
		t.Errorf("only %d graphs with and %d without a perfect matching", feasible, infeasible)
	}
}

func TestLargeGraphsAreCertifiedAfterEveryChange(t *testing.T) {
	var m matching.Matcher
	for seed := range 240 {
		g := newGraphs(seed)
		n, reach := 50+2*g.IntN(200), []int{3, 6, 20, 1000, 4}[seed%5]
		m.Reset(n, 0)
		for range n + g.IntN(3*n) {
			g.addEdge(&m, reach)
		}
		if solve(t, &m) == impossible {
			left := m.Unmatched()
			for i := 0; i < len(left); i += 2 {
				m.AddEdge(int(left[i]), int(left[i+1]), g.weight())
			}
		}
		for round := range 25 {
			if solve(t, &m) == impossible {
				t.Fatalf("seed %d, round %d: no perfect matching after the unmatched vertices were paired", seed, round)
			}
			g.change(&m, reach)
		}
	}
}

func TestWarmRestartDoesLessWork(t *testing.T) {
	var m matching.Matcher
	g := newGraphs(4)
	m.Reset(4000, 0)
	for range 40000 {
		g.addEdge(&m, 12)
	}
	solve(t, &m)
	cold, warm := m.Visits(), int64(0)
	const restarts = 20
	for range restarts {
		m.SetWeight(int(m.Matched(nil)[g.IntN(4000)]), g.spread)
		solve(t, &m)
		warm += m.Visits()
	}
	if warm == 0 || warm/restarts > cold/3 {
		t.Errorf("%d visits for a warm restart, %d for the cold start", warm/restarts, cold)
	}
}

func TestBadGraphsAreRefused(t *testing.T) {
	var m matching.Matcher
	for name, c := range map[string]struct {
		build func()
		want  error
	}{
		"no edges":   {func() {}, matching.ErrNoPerfectMatching},
		"loop":       {func() { m.AddEdge(1, 1, 0) }, matching.ErrEdge},
		"far end":    {func() { m.AddEdge(0, 2, 0) }, matching.ErrEdge},
		"heavy edge": {func() { m.AddEdge(0, 1, math.MinInt64) }, matching.ErrRange},
		"too many":   {func() { m.Reset(matching.MaxVertices+1, 0) }, matching.ErrSize},
		"empty":      {func() { m.Reset(0, 0) }, nil},
		"duals that pile up along a path": {func() {
			m.Reset(200, 0)
			for v := range 199 {
				m.AddEdge(v, v+1, int64(1-v%2)*matching.MaxWeight)
			}
		}, matching.ErrRange},
	} {
		m.Reset(2, 0)
		c.build()
		if err := m.Solve(); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
