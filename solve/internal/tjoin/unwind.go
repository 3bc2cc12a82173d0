package tjoin

// unwinder turns nested blossoms back into pairs of terminals, and those into
// bonds. It reads the engine while no search is running.
type unwinder struct {
	*engine
	router
	bonds       []int32 // the bonds crossed so far, with repeats
	pending     []edge
	cycle, path []child
}

// reach returns the sum of the radii of all regions round a terminal.
func (e *engine) reach(terminal int32) int64 {
	f := e.face(e.label(terminal).face)
	return e.label(f.label).base + f.offset
}

// shared returns the sum of the radii of a blossom and of those round it.
func (e *engine) shared(number int32) int64 {
	return e.reach(e.blossoms[number].label) - e.blossoms[number].radius
}

// cross appends the bonds of a tight edge. shared is the sum of the radii of
// the regions that hold both its ends.
func (u *unwinder) cross(link edge, shared int64) {
	u.bonds = u.route(u.engine, u.bonds, link, u.reach(link.from)+u.reach(link.to)-2*shared)
}

// join marks the bonds of the T-join that the matching stands for.
func (u *unwinder) join(broken []bool) {
	clear(broken)
	for id := firstTerminal; int(id) < len(u.labels); id++ {
		region := u.label(id)
		if region.state == absorbed {
			continue
		}
		u.bonds = u.bonds[:0]
		if region.match.from > region.match.to {
			u.cross(region.match, 0)
		}
		u.pending = append(u.pending[:0], edge{id, region.match.from})
		for len(u.pending) > 0 {
			next := u.pending[len(u.pending)-1]
			u.pending = u.pending[:len(u.pending)-1]
			u.pairInside(next.from, next.to)
			toggle(broken, u.bonds)
			u.bonds = u.bonds[:0]
		}
	}
}

func toggle(broken []bool, bonds []int32) {
	for _, bond := range bonds {
		broken[bond] = !broken[bond]
	}
}

// pairInside pairs off the children of each blossom of a label, whose terminal
// base is matched to the outside. It leaves the small children pending, as
// (label, base).
func (u *unwinder) pairInside(id, base int32) {
	for number := u.label(id).blossom; number != 0; number = u.blossoms[number].below {
		holder := id
		for at := base; at != id; at = u.blossoms[u.label(at).into].label {
			if u.label(at).into == number {
				holder = at
			}
		}
		u.cycle = u.children(u.cycle[:0], number)
		u.path, _ = evenPath(u.path[:0], u.cycle, holder, holder)
		assign := func(member, terminal int32) {
			if member == id {
				base = terminal
			} else if u.label(member).blossom != 0 {
				u.pending = append(u.pending, edge{member, terminal})
			}
		}
		assign(holder, base)
		shared := u.shared(number)
		for i := 1; i < len(u.path); i += 2 {
			link := u.path[i].link
			u.cross(link, shared)
			assign(u.path[i].label, link.from)
			assign(u.path[i+1].label, link.to)
		}
	}
}

// augmentation returns the bonds, with repeats, that would change if the last
// search augmented. It visits only the pairs along that alternating path.
func (u *unwinder) augmentation(goal event) []int32 {
	u.bonds, u.pending = u.bonds[:0], u.pending[:0]
	at, _ := u.neighbour(goal.what.subject(), goal.what.direction())
	link := edge{u.face(goal.what.subject()).source, u.face(at).source}
	u.cross(link, 0)
	if link.to != bottomFace {
		match := u.label(u.top(link.to)).match
		u.cross(match, 0)
		u.pending = append(u.pending, edge{match.from, link.to})
	}
	for entry := link.from; ; {
		match := u.label(u.top(entry)).match
		if match.to == 0 {
			u.pending = append(u.pending, edge{topFace, entry})
			break
		}
		toParent := u.label(u.top(match.to)).link
		u.cross(match, 0)
		u.cross(toParent, 0)
		u.pending = append(u.pending, edge{match.from, entry}, edge{match.to, toParent.from})
		entry = toParent.to
	}
	for len(u.pending) > 0 {
		move := u.pending[len(u.pending)-1]
		u.pending = u.pending[:len(u.pending)-1]
		if move.from != move.to {
			u.moveBase(move.from, move.to)
		}
	}
	return u.bonds
}

// moveBase crosses the edges that change in the smallest blossom round two
// terminals when the second replaces the first as the one matched to the
// outside. It leaves the moves inside the children pending.
func (u *unwinder) moveBase(from, to int32) {
	number, first, last := u.smallestBlossom(from, to)
	shared := u.shared(number)
	if number == u.star {
		// The member that holds the new base gives up its edge to topFace.
		match := u.label(last).link
		if last == u.blossoms[number].label {
			match = u.blossoms[number].link
		}
		u.cross(match, shared)
		u.pending = append(u.pending, edge{match.from, to})
		return
	}
	u.cycle = u.children(u.cycle[:0], number)
	var end int
	u.path, end = evenPath(u.path[:0], u.cycle, first, last)
	for _, member := range u.path[:end] {
		u.cross(member.link, shared)
	}
	// Every second child gives up its mate behind for one ahead.
	for i, member := range u.path[:end] {
		u.pending = append(u.pending, oriented(from, member.link.from, i%2 == 0))
		from = member.link.to
	}
	u.pending = append(u.pending, edge{from, to})
}

func oriented(from, to int32, forward bool) edge {
	if forward {
		return edge{from, to}
	}
	return edge{to, from}
}

// smallestBlossom returns the smallest blossom that holds two different
// terminals, and the labels of the children that hold them.
func (e *engine) smallestBlossom(a, b int32) (number, childA, childB int32) {
	var intoA, intoB int32
	for a != b {
		// A label is larger than any that it has absorbed.
		if e.label(a).size <= e.label(b).size {
			childA, intoA = a, e.label(a).into
			a = e.blossoms[intoA].label
		} else {
			childB, intoB = b, e.label(b).into
			b = e.blossoms[intoB].label
		}
	}
	switch {
	case intoA == intoB:
		return intoA, childA, childB
	case e.blossoms[intoA].size > e.blossoms[intoB].size:
		return intoA, childA, a
	}
	return intoB, a, childB
}
