package tjoin

import "slices"

// closeBlossom contracts an odd cycle in the tree, which starts at its label
// nearest the root.
func (s *search) closeBlossom(cycle []child) {
	base, largest := cycle[0].label, s.largest(cycle)
	id := cycle[largest].label
	region := s.label(id)
	region.match = s.label(base).match
	if base == s.root {
		s.root = id
	}

	// The small children, in order round the cycle from the largest.
	s.path = s.path[:0]
	for i := largest + 1; i < largest+len(cycle); i++ {
		s.path = append(s.path, cycle[i-len(cycle)*oneIf(i >= len(cycle))])
	}
	radius := s.radius(region)
	for _, member := range s.path {
		small := s.label(member.label)
		small.base = s.radius(small)
		s.relabel(small, id, small.base-radius)
	}
	if region.state == shrinking {
		region.base, region.state = radius-s.now, growing
		s.scanLabel(id)
	}
	for _, member := range s.path {
		if small := s.label(member.label); small.state == shrinking {
			for at, n := small.head, small.size; n > 0; at, n = s.face(at).next, n-1 {
				s.scan(at)
			}
		}
	}
	s.stack(id, radius, cycle[largest].link, s.path)
}

// largest returns the index of the child with the most faces.
func (e *engine) largest(children []child) (index int) {
	most := int32(0)
	for i, member := range children {
		if size := e.label(member.label).size; size > most {
			index, most = i, size
		}
	}
	return index
}

// stack records a new blossom on top of a label, and joins the areas of its
// small children, which are already relabelled, to the label's.
func (s *search) stack(id int32, radius int64, link edge, children []child) {
	e, region, number := s.engine, s.label(id), s.takeBlossom()
	e.blossoms[number] = blossom{radius: radius, link: link, label: id, first: children[0].label, below: region.blossom, head: region.head, size: region.size}
	region.blossom = number
	var sibling int32
	for i := len(children) - 1; i >= 0; i-- {
		small := &e.labels[children[i].label]
		small.state, small.link, small.into, small.sibling = absorbed, children[i].link, number, sibling
		sibling = children[i].label
		e.mergeRims(id, small)
		e.face(small.face).next = region.head
		region.head = small.head
		region.size += small.size
	}
}

const blossomBatch = 64

// takeBlossom returns an unused blossom number. Numbers depend on how cores
// interleave, so nothing may be ordered by them.
func (s *search) takeBlossom() int32 {
	if n := len(s.spareBlossoms); n > 0 {
		number := s.spareBlossoms[n-1]
		s.spareBlossoms = s.spareBlossoms[:n-1]
		return number
	}
	if s.lastBlossom%blossomBatch == 0 {
		s.lastBlossom = s.blossomsTaken.Add(blossomBatch) - blossomBatch
	}
	s.lastBlossom++
	return s.lastBlossom
}

const marked = -1

// treeCycle returns the cycle that an edge between two outer labels closes,
// starting at the label nearest the root.
func (s *search) treeCycle(a, b int32, meeting edge) []child {
	// Climb from both ends in turn, so as not to pass the junction by far.
	fromA, fromB := s.cycle[:0], s.path[:0]
	s.label(a).into, s.label(b).into = marked, marked
	junction := unclaimed
	for junction == unclaimed {
		if fromA, a, junction = s.climb(fromA, a); junction == unclaimed {
			fromB, b, junction = s.climb(fromB, b)
		}
	}
	s.label(a).into, s.label(b).into = 0, 0
	fromA, fromB = s.trim(fromA, junction), s.trim(fromB, junction)

	// Walk down to a, cross to b, and climb back.
	cycle := append(fromA, child{label: junction})
	slices.Reverse(cycle)
	for i := range len(cycle) - 1 {
		cycle[i].link = cycle[i+1].link.reversed()
	}
	cycle[len(cycle)-1].link = meeting
	s.cycle, s.path = append(cycle, fromB...), fromB
	return s.cycle
}

// climb moves from an outer label to the next one above, unless it is the
// root. junction is that label if the other climber has been there.
func (s *search) climb(path []child, outer int32) (_ []child, above, junction int32) {
	match := s.label(outer).match
	if match.to == 0 {
		return path, outer, unclaimed
	}
	inner := s.top(match.to)
	link := s.label(inner).link
	above = s.top(link.to)
	if s.label(above).into == marked {
		junction = above
	}
	s.label(above).into = marked
	return append(path, child{outer, match}, child{inner, link}), above, junction
}

// trim clears the marks on a climbed path and cuts it off below the junction.
func (s *search) trim(path []child, junction int32) []child {
	end := len(path)
	for i := 0; i < len(path); i += 2 {
		s.labels[path[i].label].into = 0
		if path[i].label == junction {
			end = i
		}
	}
	return path[:end]
}

// children appends the cycle of a blossom, its largest child first.
func (e *engine) children(cycle []child, number int32) []child {
	cycle = append(cycle, child{e.blossoms[number].label, e.blossoms[number].link})
	for id := e.blossoms[number].first; id != 0; id = e.label(id).sibling {
		cycle = append(cycle, child{id, e.label(id).link})
	}
	return cycle
}

// evenPath appends a cycle to path, started at the child first and turned so
// that the child last comes at an even index, which it returns.
func evenPath(path, cycle []child, first, last int32) (_ []child, end int) {
	start, n := 0, len(cycle)
	for i, member := range cycle {
		if member.label == first {
			start = i
		}
		if member.label == last {
			end = i
		}
	}
	if end -= start; end < 0 {
		end += n
	}
	if end%2 == 0 {
		return append(append(path, cycle[start:]...), cycle[:start]...), end
	}
	for range n {
		before := start - 1
		if before < 0 {
			before += n
		}
		path = append(path, child{cycle[start].label, cycle[before].link.reversed()})
		start = before
	}
	return path, n - end
}

// openBlossom handles an inner blossom that has shrunk to radius zero. The
// children on the even path from its parent to its mate stay in the tree, and
// the others pair off.
func (s *search) openBlossom(id int32) {
	region := s.label(id)
	toParent, toMate, old := region.link, region.match, &s.blossoms[region.blossom]
	s.cycle = s.children(s.cycle[:0], region.blossom)
	s.spareBlossoms = append(s.spareBlossoms, region.blossom)
	region.base, region.state = old.radius, standing
	region.blossom, region.head, region.size = old.below, old.head, old.size
	for _, member := range s.cycle[1:] {
		small := s.label(member.label)
		small.state = standing
		s.relabel(small, member.label, old.radius-small.base)
	}
	if region.rim != 0 {
		for _, member := range s.cycle[1:] {
			small := s.label(member.label)
			for at, n := small.head, small.size; n > 0; at, n = s.face(at).next, n-1 {
				s.exposeNeighbours(id, at)
			}
		}
		s.dropSmallRim(region)
	}

	path, end := evenPath(s.path[:0], s.cycle, s.top(toParent.from), s.top(toMate.from))
	s.path = path
	for i := 0; i < end; i += 2 {
		s.pair(path[i], path[i+1])
		s.startShrinking(path[i].label, toParent)
		toParent = path[i+1].link.reversed()
	}
	s.labels[path[end].label].match = toMate
	s.startShrinking(path[end].label, toParent)
	for i := end + 1; i < len(path); i += 2 {
		s.pair(path[i], path[i+1])
		s.scanLabel(path[i].label)
		s.scanLabel(path[i+1].label)
	}
	for i := 1; i < end; i += 2 {
		s.startGrowing(path[i].label)
	}
}

// pair matches a child of a cycle to the next one.
func (e *engine) pair(first, second child) {
	e.label(first.label).match, e.label(second.label).match = first.link, first.link.reversed()
}
