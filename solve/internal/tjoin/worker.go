package tjoin

import "spinwall/internal/bulk"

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

// startRoots gives each terminal of a small tile its first search.
func (w *worker) startRoots(t tile) {
	// Half of the faces are terminals, so list them without branching.
	list, n := bulk.Resize(w.terminals, t.area()+1), 0
	w.rowsOf(t, func(faces []face) {
		count := n
		for i := range faces {
			list[count] = faces[i].source
			count += oneIf(faces[i].seed) & oneIf(faces[i].source >= firstTerminal)
		}
		n = count
	})
	w.terminals = list
	for _, terminal := range w.matchNeighbours(list[:n]) {
		if budget := w.settle(terminal, firstBudget); budget != 0 {
			w.paused = append(w.paused, pausedRoot{terminal, budget})
		}
	}
}

// matchNeighbours takes the first step of a search from each terminal that has
// not been touched yet, without the cost of a tree: it grows to its first
// contact, and is matched if that is vacant. It returns the others.
func (w *worker) matchNeighbours(terminals []int32) []int32 {
	e, kept := w.engine, 0
	for _, id := range terminals {
		region := e.label(id)
		if region.match.to|region.blossom != 0 {
			continue // matched, or else part of a root that has paused
		}
		terminals[kept] = id
		kept++
		at := region.face
		f := e.face(at)
		step := &e.steps[f.place]
		below, next := e.beside(f, at, step[down]), e.beside(f, at, step[right])
		region.state = shrinking // for an edge to itself
		var keys [4]key
		keys[up], _ = e.contact(e.beside(f, at, step[up]), f.length[up]-region.base)
		keys[left], _ = e.contact(e.beside(f, at, step[left]), f.length[left]-region.base)
		keys[down], _ = e.contact(below, below.length[up]-region.base)
		keys[right], _ = e.contact(next, next.length[left]-region.base)
		region.state = vacant
		first := min(min(keys[0], keys[1]), min(keys[2], keys[3]))
		direction := 2 * oneIf(min(keys[0], keys[1]) != first)
		direction += oneIf(keys[direction&3] != first)
		region.base += int64(first / 2)
		w.dual += int64(first / 2)
		if to := e.face(at + step[direction&3]); first%2 == 0 && to.label >= firstTerminal && e.label(to.label).state == vacant {
			region.match, region.state = edge{id, to.source}, standing
			e.label(to.label).match, e.label(to.label).state = edge{to.source, id}, standing
			kept--
		}
	}
	return terminals[:kept]
}

// oneIf compiles without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// resume takes the paused roots from an index on through rounds of rising
// budgets, up to a limit.
func (w *worker) resume(from, limit int) {
	for budget := firstBudget; budget <= limit && len(w.paused) > from; budget *= budgetGrowth {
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
	w.augment()
	return 0
}
