package tjoin

import (
	"math"
	"math/bits"
)

// floodInOrder handles the events of a tree in order of time.
func (s *search) floodInOrder() outcome {
	for s.work < s.budget {
		for s.front.count > 0 {
			at := s.front.pop()
			s.scanOne(s.label(s.face(at).label), at)
		}
		what := s.popEarliest()
		if what.direction() >= inward {
			if what == nothing {
				s.passHorizon()
			} else {
				s.shrink(what.subject())
			}
			continue
		}
		near := what.subject()
		step := s.stepsAt(near)[what&3]
		from, w := s.face(near), item(s.wides, near)
		to := beside(s.faces, from, step)
		own, other := s.label(from.label), s.label(to.label)
		length := beside(s.wides, w, step*int(what>>1&1)).length[what&1] // down and right are the neighbour's
		gap := length - w.offset - own.base - s.now - beside(s.wides, w, step).offset - s.radius(other)
		if gap != 0 || own == other {
			continue // things have changed since the event was queued
		}
		switch other.state {
		case standing:
			if to.label == unclaimed {
				s.treeReachesFreeFace(own, from, near+int32(step))
			} else {
				s.treeReachesMatchedPair(to.label, edge{to.source, from.source})
			}
		case growing:
			s.treeReachesItself(from.label, to.label, edge{from.source, to.source})
		case vacant:
			s.goal = edge{from.source, to.source}
			return reached
		case fenced:
			return blocked
		}
	}
	return exhausted
}

// passHorizon moves the clock on when no event is left, and queues the tree's
// events up to the next horizon.
func (s *search) passHorizon() {
	s.advance(s.horizon)
	for _, id := range s.members.all() {
		if region := s.label(id); region.state == growing {
			s.scanGrowing(id, region)
		} else {
			s.scheduleShrink(id, region)
		}
	}
}

// approach says how a growing face closes the gap to a label in each state.
type approach struct {
	widest [256]int64    // the widest gap that is closed by the horizon
	pace   [256]event    // the time for a gap of 1, as part of an event
	rest   [4][256]event // by direction: the direction, with goesOn unless the label ends the search
}

// chooseHorizon takes three quarters of the mean length, if an event has the bits
// for that. Any horizon is correct; this one keeps the scans in proportion to the edges.
func (s *search) chooseHorizon() {
	s.timeShift = uint8(bits.Len64(uint64(happens(int32(max(len(s.faces), len(s.labels))), inward)))) + 1
	s.goesOn = 1 << (s.timeShift - 1)
	horizon := max(1, min(s.typical-s.typical/4, int64(never>>s.timeShift)-1))
	s.horizon = horizon
	for _, still := range [...]state{standing, vacant, fenced} {
		s.widest[uint8(still)], s.pace[uint8(still)] = horizon, 1<<s.timeShift
	}
	s.widest[growing], s.pace[growing] = 2*horizon, 1<<(s.timeShift-1)
	for direction := range event(4) {
		rest := &s.rest[direction]
		rest[standing], rest[growing], rest[vacant], rest[fenced] = direction|s.goesOn, direction|s.goesOn, direction, direction
	}
	inner := shrinking
	s.widest[uint8(inner)] = math.MinInt64
}

// scanOne queues the moments at which the edges of a growing face become tight.
func (s *search) scanOne(own *label, at int32) {
	s.work++
	// Edges inside the region lead nowhere, like those to a shrinking one.
	// Saying so for a moment is cheaper than comparing labels.
	own.state = shrinking
	s.scanFace(own.base, at)
	own.state = growing
	s.makeRoom()
}

// scanArea is scanOne for all of a label's faces, which are at most scansAtOnce.
func (s *search) scanArea(own *label) {
	s.work += int(own.size)
	own.state = shrinking
	for at, n := own.face, own.size; n > 0; n-- {
		at = s.scanFace(own.base, at)
	}
	own.state = growing
	s.makeRoom()
}

// scanFace is the hottest code, and has no branch: each edge is written to the
// queue, and the count advances past those that matter.
func (s *search) scanFace(radius int64, at int32) (next int32) {
	f, w, step := s.face(at), item(s.wides, at), s.stepsAt(at)
	depth, what, n, labels := radius+w.offset, event(happens(at, up)), s.count, s.labels
	offer := func(step int, length int64, direction int) {
		id := beside(s.faces, f, step).label
		gap, state := length-depth-beside(s.wides, w, step).offset-item(labels, id).base, uint8(item(labels, id).state)
		*slot(s.fresh[:], n) = event(gap)*s.pace[state] + s.rest[direction][state] + what
		n += oneIf(gap <= s.widest[state])
	}
	offer(step[up], w.length[up], up)
	offer(step[left], w.length[left], left)
	offer(step[down], beside(s.wides, w, step[down]).length[up], down)
	offer(step[right], beside(s.wides, w, step[right]).length[left], right)
	s.count = n
	return f.next
}

// scanTowards queues the edges that lead from growing faces to one that is not growing.
func (s *search) scanTowards(at int32) {
	f, w, step := s.face(at), item(s.wides, at), s.stepsAt(at)
	depth, back := s.label(f.label).base+w.offset, s.at(0, 0)
	shift, horizon, n := s.timeShift&63, s.horizon, s.count
	lengths := [4]int64{w.length[up], w.length[left], beside(s.wides, w, step[down]).length[up], beside(s.wides, w, step[right]).length[left]}
	for direction := range int32(4) {
		other := s.label(beside(s.faces, f, step[direction]).label)
		time := lengths[direction] - depth - other.base - beside(s.wides, w, step[direction]).offset
		s.fresh[uint8(n)] = event(time)<<shift | back | event(happens(at+int32(step[direction]), direction^2))
		n += oneIf(time <= horizon) & oneIf(other.state == growing)
	}
	s.count = n
	s.makeRoom()
}

// scheduleShrink queues the moment at which an inner label reaches its newest face
// or radius zero. The second face of an area is that, or lies under the floor.
func (s *search) scheduleShrink(id int32, region *label) {
	floor, second := item(s.blossoms, region.blossom).floor, item(s.faces, region.face).next
	s.push(region.base-max(floor, -item(s.wides, second).offset), happens(id, inward))
	s.makeRoom()
}
