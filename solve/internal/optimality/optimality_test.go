package optimality

import (
	"strings"
	"testing"

	"spinwall/solve/internal/matching"
)

type proof struct {
	edges   []matching.Edge
	matched []int32
	matching.Duals
}

// bridgedTriangles is two light triangles, each a blossom, and a heavy bridge.
func bridgedTriangles() *proof {
	p := &proof{matched: []int32{0, 0, 6, 6, 4, 4}, Duals: matching.Duals{
		Vertex: []int64{2, 2, 2, 2, 2, 2}, Innermost: []int32{0, 0, 0, 1, 1, 1}, Blossom: []int64{8, 8}, Parent: []int32{-1, -1},
	}}
	for _, e := range [][3]int32{{0, 1, 2}, {1, 2, 2}, {2, 0, 2}, {3, 4, 2}, {4, 5, 2}, {5, 3, 2}, {2, 3, 10}, {0, 4, 10}, {1, 5, 10}} {
		p.edges = append(p.edges, matching.Edge{Ends: [2]int32{e[0], e[1]}, Weight: int64(e[2])})
	}
	return p
}

func TestDamagedProofsAreRejected(t *testing.T) {
	var c Checker
	if p := bridgedTriangles(); c.Check(p.edges, p.matched, &p.Duals) != nil || c.Demand(0, 1) != 4 || c.Demand(0, 5) != 20 {
		t.Fatal("the sound proof is misjudged")
	}
	for want, damage := range map[string]func(*proof){
		"edge 1 has negative slack": func(p *proof) { p.edges[1].Weight-- },
		"edge 7 has negative slack": func(p *proof) { p.edges[7].Weight-- },
		"edge 6 is not tight":       func(p *proof) { p.Blossom[0]-- },
		"covers 4 of 6":             func(p *proof) { p.matched[0] = 2 },
		"3 matched edges leave":     func(p *proof) { p.matched = []int32{7, 8, 6, 6, 7, 8} },
		"negative or too large":     func(p *proof) { p.Blossom[1] = -1 },
		"follow its parent":         func(p *proof) { p.Parent[0] = 0 },
		"out of range":              func(p *proof) { p.Vertex[0] = -1 << 63 },
		"edge 0 is not valid":       func(p *proof) { p.edges[0].Ends[0] = 6 },
		"differ in length":          func(p *proof) { p.Parent = nil },
		"4 vertices have 6 duals":   func(p *proof) { p.matched = p.matched[:4] },
	} {
		p := bridgedTriangles()
		damage(p)
		if err := c.Check(p.edges, p.matched, &p.Duals); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
