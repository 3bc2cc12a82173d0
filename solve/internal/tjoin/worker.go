package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
)

// pausedRoot is a terminal whose region may still be unmatched.
type pausedRoot struct {
	terminal int32
	budget   int
}

// worker is what one core needs to solve tiles.
type worker struct {
	search
	paused    []pausedRoot
	terminals []int32 // scratch for startRoots
}

// startRoots gives each unmatched terminal of a small tile its first search.
func (w *worker) startRoots(t tile) {
	list, width := bulk.Resize(w.terminals, t.area())[:0], int(w.stripeWidth)
	for stripe := t.x0 / width; stripe*width < t.x1; stripe++ {
		inside := uint64(1<<min(t.x1-stripe*width, width)-1) &^ (1<<max(t.x0-stripe*width, 0) - 1)
		first := w.faceAt(stripe*width, t.y0)
		for _, terminals := range w.terminalsOf(stripe)[t.y0-1 : t.y1-1] {
			w.enter(first)
			for terminals &= inside; terminals != 0; terminals &= terminals - 1 {
				list = append(list, w.face(first+int32(bits.TrailingZeros64(terminals))).source)
			}
			first += w.stripeWidth
		}
	}
	w.terminals = list
	for _, terminal := range w.matchNeighbours(list) {
		if budget := w.settle(terminal, w.firstBudget()); budget != 0 {
			w.paused = append(w.paused, pausedRoot{terminal, budget})
		}
	}
}

// matchNeighbours takes the first step of a search from each terminal that has
// not been touched yet, without the cost of a tree: it grows to its first
// contact, and claims that if it is free, or is matched to it if it is vacant. It
// returns those that are left unmatched.
func (w *worker) matchNeighbours(terminals []int32) []int32 {
	if min(w.shape.LX, w.shape.LY) == 1 {
		return terminals // a face may be its own neighbour
	}
	kept := 0
	for _, id := range terminals {
		region := w.label(id)
		if region.match.to|region.blossom|(region.size-1) != 0 {
			continue // matched, or else part of a root that has paused
		}
		terminals[kept] = id
		kept++
		gap, step := w.firstContact(region)
		region.base += gap
		w.dual += gap
		if other := w.face(region.face + step); other.label == unclaimed {
			w.claim(region, w.face(region.face), region.face+step, -region.base)
		} else if w.label(other.label).state == vacant {
			w.matchToVacant(region, edge{id, other.source})
			kept--
		}
	}
	return terminals[:kept]
}

// firstContact returns the step to the face that a lone terminal would reach
// first, and the gap to it. Among equals it prefers a vacant region.
func (e *engine) firstContact(region *label) (gap int64, step int32) {
	at := region.face
	f, steps := e.face(at), e.stepsAt(at)
	best := ^uint64(0)
	// room is an edge's length less the offset at its far end.
	compare := func(to int, room int64) {
		other := item(e.labels, beside(e.faces, f, to).label)
		if rank := 2*uint64(room-other.base) + uint64(^other.state&endsSearch)/uint64(endsSearch); rank < best {
			best, step = rank, int32(to)
		}
	}
	if e.isNarrow {
		n := item(e.narrows, at)
		below, next := beside(e.narrows, n, steps[down]), beside(e.narrows, n, steps[right])
		compare(steps[up], n.length(up)-beside(e.narrows, n, steps[up]).offset())
		compare(steps[left], n.length(left)-beside(e.narrows, n, steps[left]).offset())
		compare(steps[down], below.length(up)-below.offset())
		compare(steps[right], next.length(left)-next.offset())
	} else {
		w := item(e.wides, at)
		below, next := beside(e.wides, w, steps[down]), beside(e.wides, w, steps[right])
		compare(steps[up], w.length[up]-beside(e.wides, w, steps[up]).offset)
		compare(steps[left], w.length[left]-beside(e.wides, w, steps[left]).offset)
		compare(steps[down], below.length[up]-below.offset)
		compare(steps[right], next.length[left]-next.offset)
	}
	return int64(best/2) - region.base, step
}

// resume takes the paused roots from an index on through rounds of rising
// budgets, up to a limit.
func (w *worker) resume(from, limit int) {
	for budget := w.firstBudget(); budget <= limit && len(w.paused) > from; budget *= budgetGrowth {
		kept := w.paused[:from]
		for _, root := range w.paused[from:] {
			if root.budget == budget {
				root.budget = w.settle(root.terminal, budget)
			}
			if root.budget != 0 {
				kept = append(kept, root)
			}
		}
		w.paused = kept
	}
}

// settle searches from a terminal's region if that is unmatched. It returns
// the budget for the next attempt, or 0 if none is needed.
func (w *worker) settle(terminal int32, budget int) int {
	root := w.top(terminal)
	if w.label(root).match.to != 0 {
		return 0
	}
	switch w.run(root, budget) {
	case exhausted:
		return budget * budgetGrowth
	case blocked:
		return budget
	}
	if w.treeReachesVacantRegion(); checked {
		w.verify(w.members.all())
	}
	return 0
}
