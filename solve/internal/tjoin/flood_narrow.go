package tjoin

import "math/bits"

// floodInSteps handles all that a tree touches now, then lets it grow by 1, and
// so on. The events of one step need no order. It takes the newest face first,
// which stays in cache, and heads for the bottom outer face where it can.
func (s *search) floodInSteps() outcome {
	s.waiting.count = 0
	settled := 0 // the members before it can shrink as they are
	for s.work < s.budget {
		if s.front.count == 0 {
			if settled < s.members.count {
				settled = s.shrinkMembers(settled)
			} else {
				s.advance(1)
				s.front.addAll(s.waiting.all())
				s.waiting.count, settled = 0, 0
			}
			continue
		}
		s.work++
		at := s.front.pop()
		s.enter(at)
		s.waiting.reserve(1)

		// The scan is the hottest code, and has no branch. It finds the edges along
		// which the face touches another region that is not shrinking.
		from, n, steps := s.face(at), item(s.narrows, at), s.stepsAt(at)
		own := s.label(from.label)
		depth := uint32(own.base) + uint32(*n)
		own.state = shrinking // for a moment, as in scanOne
		var states uint32
		touches := func(step int, length narrow) uint32 {
			other := item(s.labels, beside(s.faces, from, step).label)
			// A gap is no longer than its edge, so the lowest bytes tell it.
			gap := uint8(uint32(length) - depth - uint32(*beside(s.narrows, n, step)) - uint32(other.base))
			states |= uint32(uint8(other.state))
			return uint32(oneIf(gap == 0)) & uint32(uint8(other.state))
		}
		tight := touches(steps[down], *beside(s.narrows, n, steps[down])>>upShift)
		tight = 2*tight + touches(steps[right], *beside(s.narrows, n, steps[right])>>leftShift)
		tight = 2*tight + touches(steps[left], *n>>leftShift)
		tight = 2*tight + touches(steps[up], *n>>upShift)
		own.state = growing
		s.waiting.addIf(at, int(states&uint32(approachable)))

		for ; tight != 0; tight &= tight - 1 {
			bit := bits.TrailingZeros32(tight)
			step := steps[(bit^bit>>1)&3] // up, left, right, down
			to := beside(s.faces, from, step)
			if to.label == unclaimed {
				s.treeReachesFreeFace(s.label(from.label), from, at+int32(step))
				continue
			}
			switch state := s.label(to.label).state; {
			case state == standing:
				s.treeReachesMatchedPair(to.label, edge{to.source, from.source})
			case state == shrinking || to.label == from.label: // by now
			case state == growing:
				s.treeReachesItself(from.label, to.label, edge{from.source, to.source})
			case state == vacant:
				s.goal = edge{from.source, to.source}
				return reached
			default:
				return blocked
			}
		}
	}
	return exhausted
}

// shrinkMembers handles the members, from an index on, that cannot shrink
// further as they are, and returns the next index. That is left until the tree
// can do nothing else, and so spares many blossoms.
func (s *search) shrinkMembers(from int) int {
	members := s.members.all()[from:]
	for _, id := range members {
		region := s.label(id)
		limit := max(s.blossom(region.blossom).floor, -item(s.narrows, s.face(region.face).next).offset())
		if (region.base-limit)|int64(region.state-shrinking) != 0 {
			continue
		}
		if s.shrink(id); region.state == shrinking {
			s.members.add(id) // to be looked at again
		}
	}
	return from + len(members)
}
