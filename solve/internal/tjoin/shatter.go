package tjoin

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

// blossomShatters handles an inner blossom of radius zero. The children on the
// even path from its parent to its mate stay in the tree, and the others pair off.
func (s *search) blossomShatters(id int32) {
	region := s.label(id)
	toParent, toMate := region.link, region.match
	s.cycle = s.children(s.cycle[:0], region.blossom)
	s.release(id, s.cycle[1:])

	path, end := evenPath(s.path[:0], s.cycle, s.top(toParent.from), s.top(toMate.from))
	s.path = path
	for i := 0; i < end; i += 2 {
		s.pair(path[i], path[i+1])
		s.startShrinking(path[i].label, toParent)
		toParent = path[i+1].link.reversed()
	}
	s.label(path[end].label).match = toMate
	s.startShrinking(path[end].label, toParent)
	for i := end + 1; i < len(path); i += 2 {
		s.pair(path[i], path[i+1])
		s.scanStanding(path[i].label)
		s.scanStanding(path[i+1].label)
	}
	for i := 1; i < end; i += 2 {
		s.startGrowing(path[i].label)
	}
}

// release undoes absorb for a blossom of radius zero.
func (s *search) release(host int32, children []child) {
	region := s.label(host)
	b, own := s.blossom(region.blossom), s.face(region.face)
	s.spareBlossoms = append(s.spareBlossoms, region.blossom)
	region.base, region.state, region.blossom, b.host = b.floor, standing, b.below, 0
	for _, member := range children {
		small := s.label(member.label)
		small.state = standing
		last := s.relabel(small, member.label, b.floor-small.base, 0)
		own.next, last.next = last.next, small.face
		region.size -= small.size
	}
	if region.rim() == 0 {
		return
	}
	for _, member := range children {
		small := s.label(member.label)
		for at, n := small.face, small.size; n > 0; at, n = s.face(at).next, n-1 {
			s.exposeNeighbours(host, at)
		}
	}
	s.dropSmallRim(region)
}

// pair matches a child of a cycle to the next one.
func (e *engine) pair(first, second child) {
	e.label(first.label).match, e.label(second.label).match = first.link, first.link.reversed()
}
