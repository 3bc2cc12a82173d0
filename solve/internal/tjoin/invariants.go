package tjoin

import (
	"errors"
	"fmt"
	"slices"
)

// verify panics unless the top-level regions round some terminals keep the
// engine's invariants. The checked build calls it after every search, for the
// members of its tree.
func (e *engine) verify(terminals []int32) {
	regions := make([]int32, len(terminals))
	for i, terminal := range terminals {
		regions[i] = e.top(terminal)
	}
	slices.Sort(regions)
	for _, id := range slices.Compact(regions) {
		if err := errors.Join(e.verifyMatch(id), e.verifyArea(id), e.verifyStack(id)); err != nil {
			panic(fmt.Errorf("label %d: %w", id, err))
		}
	}
}

// verifyMatch checks that a region stands if and only if another is its mate.
func (e *engine) verifyMatch(id int32) error {
	region := e.label(id)
	switch match := region.match; {
	case region.state != standing && region.state != vacant:
		return fmt.Errorf("it has the state %#b between searches", region.state)
	case match.to != 0 && e.top(match.from) != id:
		return errors.New("its match starts outside it")
	case (region.state == standing) != (match.to >= firstTerminal):
		return errors.New("its state does not fit its match")
	case region.state == standing && e.label(e.top(match.to)).match != match.reversed():
		return errors.New("its mate is matched to another")
	}
	return nil
}

// verifyArea checks that a region lists its faces, covers each of them, overlaps
// no other, and has every exposed face in its rim if it has one.
func (e *engine) verifyArea(id int32) error {
	region := e.label(id)
	var rim []int32
	if region.rim() != 0 {
		rim = slices.Sorted(slices.Values(e.rims.lists[region.rim()].faces))
	}
	at := region.face
	for n := region.size; n > 0; n-- {
		if e.face(at).label != id || e.top(e.face(at).source) != id || e.depth(at) < 0 {
			return fmt.Errorf("it does not cover face %d of its area", at)
		}
		var lengths [4]int64
		lengths[up], lengths[left], lengths[down], lengths[right] = e.lengths(at, e.stepsAt(at))
		for direction, length := range lengths {
			neighbour := e.neighbour(at, int32(direction))
			if e.face(neighbour).label == id {
				continue
			}
			if e.depth(at)+e.depth(neighbour) > length {
				return fmt.Errorf("it overlaps what lies beyond face %d", at)
			}
			if _, found := slices.BinarySearch(rim, at); region.rim() != 0 && (!found || e.places[at]&inRim == 0) {
				return fmt.Errorf("its rim lacks face %d", at)
			}
		}
		if at = e.face(at).next; (at == region.face) != (n == 1) {
			return errors.New("its area is not a circle of its size")
		}
	}
	return nil
}

// verifyStack checks that a label's blossoms have no negative radius, and that
// their children are odd in number and add up to their size.
func (e *engine) verifyStack(id int32) error {
	region := e.label(id)
	radius, size := region.base, region.size
	for number := region.blossom; ; number = e.blossom(number).below {
		b := e.blossom(number)
		if b.floor > radius || b.size > size {
			return fmt.Errorf("blossom %d is larger than what holds it", number)
		}
		if number == 0 {
			return nil
		}
		cycle := e.children(nil, number)
		radius, size = b.floor, b.size
		for _, member := range cycle[1:] {
			small := e.label(member.label)
			if size -= small.size; b.host != id || small.state != absorbed || small.into() != number {
				return fmt.Errorf("blossom %d and its child %d disagree", number, member.label)
			}
		}
		isStar := slices.ContainsFunc(cycle, func(member child) bool { return member.label < firstTerminal })
		if len(cycle)%2 == 0 && !isStar {
			return fmt.Errorf("blossom %d has an even number of children", number)
		}
	}
}
