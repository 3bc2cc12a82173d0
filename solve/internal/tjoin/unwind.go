package tjoin

import "spinwall/internal/bulk"

// unwinder turns nested blossoms back into pairs of terminals, and those into
// bonds. It reads the engine while no search is running.
type unwinder struct {
	reader
	router
	spans            []span
	bonds            []int32
	matches, pending []edge
}

// reach returns the sum of the radii of all regions round a terminal.
func (e *engine) reach(terminal int32) int64 { return e.depth(e.label(terminal).face) }

// shared returns the sum of the radii of a blossom and of those round it.
func (e *engine) shared(b *blossom) int64 { return e.reach(b.host) - b.floor }

// span is a descending tight edge with its length, unless all edges are equally long.
type span struct {
	edge
	length int64
}

// cross notes a tight edge, which lies inside a blossom or, if that is nil, in none.
func (u *unwinder) cross(link edge, inside *blossom) {
	var length int64
	if u.unit == 0 {
		u.enter(u.label(link.from).face)
		if length = u.reach(link.from) + u.reach(link.to); inside != nil {
			length -= 2 * u.shared(inside)
		}
	}
	u.spans = append(u.spans, span{link.descending(), length})
}

// takeBonds returns the bonds of the edges noted, with repeats, and forgets those.
func (u *unwinder) takeBonds() []int32 {
	// Most edges lead to a neighbour, and these are set apart without a branch.
	spans, bonds, near, far := u.spans, bulk.Grow(u.bonds[:0], len(u.spans))[:len(u.spans)], 0, 0
	for _, s := range spans {
		at := u.label(s.from).face
		steps, apart := u.stepsAt(at), int(u.label(s.to).face-at)
		direction := oneIf(steps[up] != apart) // the earlier label lies up or left
		fits := oneIf(steps[direction&1] == apart)
		if u.unit == 0 {
			fits &= oneIf(u.length(at, direction) == s.length)
		}
		*slot(bonds, near), *slot(spans, far) = 2*u.site(at)+int32(direction), s
		near, far = near+fits, far+1-fits
	}
	bonds = bonds[:near]
	for _, s := range spans[:far] {
		if u.unit != 0 {
			bonds = u.walk(bonds, s.edge)
		} else {
			bonds = u.route(&u.engine, bonds, s.edge, s.length)
		}
	}
	u.spans, u.bonds = spans[:0], bonds
	return bonds
}

// augmentation returns the bonds, with repeats, that would change if the
// search across augmented. It visits only the pairs along that alternating path.
func (u *unwinder) augmentation(c crossing) []int32 {
	link := c.goal
	u.pending = u.pending[:0]
	u.cross(link, nil)
	if match := u.label(u.top(link.to)).match; match.to == 0 {
		u.addMove(edge{c.to, link.to})
	} else {
		u.cross(match, nil)
		u.addMove(edge{match.from, link.to})
	}
	for entry := link.from; ; {
		match := u.label(u.top(entry)).match
		if match.to == 0 {
			u.addMove(edge{c.from, entry})
			break
		}
		toParent := u.label(u.top(match.to)).link
		u.cross(match, nil)
		u.cross(toParent, nil)
		u.addMove(edge{match.from, entry})
		u.addMove(edge{match.to, toParent.from})
		entry = toParent.to
	}
	for len(u.pending) > 0 {
		move := u.pending[len(u.pending)-1]
		u.pending = u.pending[:len(u.pending)-1]
		u.moveBase(move.descending(), c.stars)
	}
	return u.takeBonds()
}

// moveBase crosses the edges that change in the smallest blossom round two
// terminals when one replaces the other as its base, the terminal that is
// matched to the outside. It leaves the moves inside the children pending.
func (u *unwinder) moveBase(move edge, stars [2]int32) {
	number, first, last := u.smallestBlossom(move.from, move.to)
	b := u.blossom(number)
	if number == stars[0] || number == stars[1] {
		// The member that holds the new base gives up its edge to the old, the outer face.
		match, _ := u.following(b, first)
		u.cross(match, b)
		u.addMove(edge{match.from, move.from})
		return
	}
	// Along the even way round, every child gives up one mate for another.
	if !u.isEvenWay(b, first, last) {
		first, last, move = last, first, move.reversed()
	}
	for first != last {
		var link edge
		link, first = u.following(b, first)
		u.cross(link, b)
		u.addMove(edge{move.from, link.from})
		move.from = link.to
	}
	u.addMove(move)
}

// addMove leaves a move pending, unless it stays where it is.
func (u *unwinder) addMove(move edge) {
	u.pending = append(u.pending, move)[:len(u.pending)+oneIf(move.from != move.to)]
}

// smallestBlossom returns the smallest blossom that holds two different
// terminals, and the labels of the children that hold them.
func (e *engine) smallestBlossom(a, b int32) (number, childA, childB int32) {
	var intoA, intoB int32
	for a != b {
		// A label is larger than any that it has absorbed.
		if e.label(a).size <= e.label(b).size {
			childA, intoA = a, e.label(a).into()
			a = e.blossoms[intoA].host
		} else {
			childB, intoB = b, e.label(b).into()
			b = e.blossoms[intoB].host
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
