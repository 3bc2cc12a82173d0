// Package optimality checks that duals prove a perfect matching to be of
// minimum weight. It takes only data types from package matching, and trusts
// none of the data.
package optimality

import (
	"errors"
	"fmt"
	"slices"

	"spinwall/solve/internal/matching"
)

// Bounds under which no slack can overflow.
const (
	maxVertexDual = 1 << 61
	maxNestedDual = 1 << 60
)

// Checker evaluates one dual solution at a time, and reuses its memory.
type Checker struct {
	duals *matching.Duals
	// sets[b+1] describes blossom b, and sets[0] the whole graph.
	sets []set
}

type set struct {
	nested int64 // its dual and those of the blossoms round it
	parent int32
	depth  int32
	// jump is an ancestor, placed so that any other is O(log n) steps away
	// (Myers' skew-binary jump pointers).
	jump    int32
	leaving int32 // matched edges with exactly one end inside
}

// Memory returns about how many bytes a Checker and the duals need.
func Memory(vertices int64) int64 { return 24 * vertices }

// Load takes the duals, and checks what can be checked without a graph.
func (c *Checker) Load(d *matching.Duals) error {
	if len(d.Innermost) != len(d.Vertex) || len(d.Parent) != len(d.Blossom) {
		return errors.New("the lists of duals differ in length")
	}
	c.duals = d
	c.sets = append(slices.Grow(c.sets[:0], len(d.Blossom)+1), set{})
	for b, dual := range d.Blossom {
		if d.Parent[b] < -1 || int(d.Parent[b]) >= b {
			return fmt.Errorf("blossom %d does not follow its parent", b)
		}
		parent := c.sets[d.Parent[b]+1]
		if dual < 0 || dual > maxNestedDual-parent.nested {
			return fmt.Errorf("the dual of blossom %d is negative or too large", b)
		}
		s := set{nested: parent.nested + dual, parent: d.Parent[b] + 1, depth: parent.depth + 1, jump: d.Parent[b] + 1}
		if far := c.sets[parent.jump]; parent.depth-far.depth == far.depth-c.sets[far.jump].depth {
			s.jump = far.jump
		}
		c.sets = append(c.sets, s)
	}
	for v, dual := range d.Vertex {
		if dual < -maxVertexDual || dual > maxVertexDual || d.Innermost[v] < -1 || int(d.Innermost[v]) >= len(d.Blossom) {
			return fmt.Errorf("the dual or the blossom of vertex %d is out of range", v)
		}
	}
	return nil
}

// Potential returns the doubled duals of v and of all blossoms round it.
func (c *Checker) Potential(v int32) int64 {
	return c.duals.Vertex[v] + c.sets[c.duals.Innermost[v]+1].nested
}

// Demand returns the doubled duals of u, v and the blossoms that hold exactly
// one of them. The duals allow an edge uv if twice its weight is no less.
func (c *Checker) Demand(u, v int32) int64 {
	return c.Potential(u) + c.Potential(v) - 2*c.sets[c.smallestRound(u, v)].nested
}

// smallestRound returns the smallest set that holds both vertices.
func (c *Checker) smallestRound(u, v int32) int32 {
	sets := c.sets
	a, b := c.duals.Innermost[u]+1, c.duals.Innermost[v]+1
	if sets[a].depth < sets[b].depth {
		a, b = b, a
	}
	for depth := sets[b].depth; sets[a].depth > depth; {
		if sets[sets[a].jump].depth >= depth {
			a = sets[a].jump
		} else {
			a = sets[a].parent
		}
	}
	for a != b {
		if sets[a].jump != sets[b].jump {
			a, b = sets[a].jump, sets[b].jump
		} else {
			a, b = sets[a].parent, sets[b].parent
		}
	}
	return a
}

// Check returns nil if matched, which names an edge for each vertex, is a
// perfect matching that the duals prove optimal: no edge has negative slack,
// matched edges have none, and one matched edge leaves each blossom (which is
// therefore odd).
func (c *Checker) Check(edges []matching.Edge, matched []int32, d *matching.Duals) error {
	if err := c.Load(d); err != nil {
		return err
	}
	if len(matched) != len(d.Vertex) {
		return fmt.Errorf("%d vertices have %d duals", len(matched), len(d.Vertex))
	}
	covered := 0
	for number, e := range edges {
		u, v := e.Ends[0], e.Ends[1]
		if u == v || min(u, v) < 0 || int(max(u, v)) >= len(matched) || e.Weight < -matching.MaxWeight || e.Weight > matching.MaxWeight {
			return fmt.Errorf("edge %d is not valid", number)
		}
		inMatching := int(matched[u]) == number && int(matched[v]) == number
		if !inMatching && 2*e.Weight >= c.Potential(u)+c.Potential(v) {
			continue // shared blossoms can only add slack
		}
		if slack := 2*e.Weight - c.Demand(u, v); slack < 0 {
			return fmt.Errorf("edge %d has negative slack", number)
		} else if inMatching && slack > 0 {
			return fmt.Errorf("matched edge %d is not tight", number)
		}
		if inMatching {
			covered += 2
			c.sets[d.Innermost[u]+1].leaving++
			c.sets[d.Innermost[v]+1].leaving++
			c.sets[c.smallestRound(u, v)].leaving -= 2
		}
	}
	if covered != len(matched) {
		return fmt.Errorf("the matching covers %d of %d vertices", covered, len(matched))
	}
	for b := len(c.sets) - 1; b > 0; b-- {
		if c.sets[b].leaving != 1 {
			return fmt.Errorf("%d matched edges leave blossom %d", c.sets[b].leaving, b-1)
		}
		c.sets[c.sets[b].parent].leaving++
	}
	return nil
}
