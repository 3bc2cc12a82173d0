package tjoin

import "math"

var Budget0, BudgetGrowth = 16, 4

// matchAll matches every terminal, to another or to an outer face.
func (e *engine) matchAll() {
	s := &e.search
	s.engine = e
	e.blossoms[0] = blossom{}
	roots := e.row[:0]
	for id := firstTerminal; int(id) < len(e.labels); id++ {
		if !s.settle(id, Budget0) {
			roots = append(roots, id)
		}
	}
	for budget := Budget0 * BudgetGrowth; len(roots) > 0; budget *= BudgetGrowth {
		left := roots[:0]
		for _, id := range roots {
			if !s.settle(id, budget) {
				left = append(left, id)
			}
		}
		roots = left
	}
	e.row = roots
}

// settle searches from a terminal's region unless it is matched, and reports
// whether it is matched afterwards.
func (s *search) settle(terminal int32, budget int) bool {
	root := s.top(terminal)
	if s.labels[root].match.to != 0 {
		return true
	}
	if !s.run(root, budget) {
		return false
	}
	s.augment()
	return true
}

// topMates lists the regions that are matched to the top outer face.
func (e *engine) topMates() []child {
	mates := e.search.cycle[:0]
	for id := firstTerminal; int(id) < len(e.labels); id++ {
		if region := &e.labels[id]; region.state == vacant && region.match.to == topFace {
			mates = append(mates, child{id, region.match})
		}
	}
	e.search.cycle = mates
	return mates
}

// growAcross turns the dual solution of a half-torus into that of the other
// sign of the column. The top outer face and its mates become one root, which
// grows until it reaches the bottom outer face or one of its mates.
func (e *engine) growAcross(mates []child) {
	for _, mate := range mates {
		e.relabel(&e.labels[mate.label], topFace, e.labels[mate.label].base)
	}
	if len(mates) > 0 {
		e.star = mates[0].label
		e.stack(topFace, 0, edge{}, mates)
	}
	e.search.run(topFace, math.MaxInt)
}
