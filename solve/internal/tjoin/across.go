package tjoin

import (
	"math"
	"slices"
)

// findOuterMates leaves in outerMates the terminals that are matched to an outer
// face now, each once and in order, and counts those of the top one.
func (s *search) findOuterMates() (atTop int) {
	s.outerMates = slices.DeleteFunc(s.outerMates, func(terminal int32) bool {
		match := s.label(s.top(terminal)).match
		return match.from != terminal || match.to >= firstTerminal
	})
	slices.Sort(s.outerMates)
	s.outerMates = slices.Compact(s.outerMates)
	for _, terminal := range s.outerMates {
		atTop += oneIf(s.label(s.top(terminal)).match.to == topFace)
	}
	return atTop
}

// crossing is the result of growAcross.
type crossing struct {
	goal edge
	// from is the outer face whose tree has reached the goal, and to the other.
	from, to int32
	stars    [2]int32 // the blossoms of the outer faces with their mates, or 0
}

// growAcross turns the dual solution of a half-torus into that of the other
// sign of the column. That changes no length and no plaquette, only the parity
// of the outer faces. So each of them and its mates become one root, and these
// grow until they touch. The time taken is dE.
//
// A tree costs more the longer it has grown, so the two take turns, unless the
// bottom one is to stay at depth zero. With narrow lengths dE is mostly zero, and
// the top one's tree heads straight for the bottom.
func (s *search) growAcross(bothSides bool) crossing {
	c, budget := crossing{from: topFace, to: bottomFace}, math.MaxInt
	if bothSides && !s.isNarrow {
		budget = 64 + s.shape.Sites()/8
	}
	for turn := 0; ; turn++ {
		if turn < len(c.stars) {
			c.stars[turn] = s.gatherStar(c.from)
		}
		if s.run(s.top(c.from), budget) == reached {
			c.goal = s.goal
			return c
		}
		c.from, c.to, budget = c.to, c.from, budget+budget/2+1
	}
}

// gatherStar makes one unmatched region of an outer face and its mates. It is a
// star rather than a cycle: each member's link is its edge to the outer face.
// gatherStar returns the number of that blossom, or 0 without mates.
func (s *search) gatherStar(outer int32) int32 {
	root, last := outer, outer
	for _, terminal := range s.outerMates {
		id := s.top(terminal)
		member := s.label(id)
		if member.match.to != outer {
			continue
		}
		member.thread(member.match, last)
		last = id
		if root == outer || member.size > s.label(root).size {
			root = id
		}
	}
	if root == outer {
		return 0
	}
	s.label(outer).thread(edge{}, last)
	s.absorb(root)
	s.label(root).match = edge{}
	return s.label(root).blossom
}
