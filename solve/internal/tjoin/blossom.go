package tjoin

// treeReachesItself contracts the odd cycle that an edge between two outer
// labels closes. It first threads the cycle through their link and sibling:
//
//	junction -> inner -> ... -> a -> b -> inner -> ... -> junction
func (s *search) treeReachesItself(a, b int32, meeting edge) {
	junction := s.junction(a, b)
	match, host := s.label(junction).match, junction
	larger := func(id int32, region *label) {
		if region.size > s.label(host).size {
			host = id
		}
	}
	// On the side of a, the cycle runs against the links of the tree.
	for next, link := b, meeting; ; {
		outer := s.label(a)
		toMate := outer.match
		outer.thread(link, next)
		if a == junction {
			break
		}
		larger(a, outer)
		next = s.top(toMate.to)
		inner := s.label(next)
		larger(next, inner)
		link = inner.link.reversed()
		inner.thread(inner.match, a)
		a = s.top(link.from)
	}
	for b != junction {
		outer := s.label(b)
		larger(b, outer)
		id := s.top(outer.match.to)
		inner := s.label(id)
		larger(id, inner)
		b = s.top(inner.link.to)
		outer.thread(outer.match, id)
		inner.thread(inner.link, b)
	}
	s.contract(host, junction, match)
}

// junction returns the label at which the paths from two outer labels to the
// root meet. It climbs them in turn, so as not to pass that by far.
func (s *search) junction(a, b int32) int32 {
	s.climbs++
	mark := -s.climbs
	for {
		region := s.label(a)
		if region.link.from == mark {
			return a
		}
		region.link.from = mark
		if region.match.to == 0 {
			a, b = b, unclaimed // the root: only the other goes on
		} else if a = s.top(s.label(s.top(region.match.to)).link.to); b != unclaimed {
			a, b = b, a
		}
	}
}

// terminalImplodes handles a lone inner terminal of radius zero. Its parent and
// its mate meet at its face, and the three form a blossom.
func (s *search) terminalImplodes(id int32) {
	region := s.label(id)
	above, below := region.link.to, region.match.to
	parentID, mateID := s.top(above), s.top(below)
	parent, mate := s.label(parentID), s.label(mateID)
	match, host := parent.match, parentID
	if mate.size > parent.size {
		host = mateID
	}
	parent.thread(edge{above, id}, id)
	region.thread(edge{id, below}, mateID)
	mate.thread(edge{below, above}, parentID)
	s.contract(host, parentID, match)
}

// contract turns a threaded cycle into a growing blossom, which takes the place
// of its junction in the tree.
func (s *search) contract(host, junction int32, match edge) {
	if junction == s.root {
		s.root = host
	}
	region := s.label(host)
	wasShrinking, small := region.state == shrinking, region.size < rimThreshold
	if wasShrinking && small { // what was shrinking has not been scanned
		s.front.addArea(s.faces, region.face, region.size)
	}
	s.absorb(host)
	region.match, region.link = match, edge{}
	region.base, region.state = s.radius(region)-s.now, growing
	if wasShrinking && !small {
		s.scanGrowing(host, region)
	}
}

// absorb stacks a new blossom on the host of a threaded cycle, and moves the
// areas of the others to it. Those that were shrinking join the front.
func (s *search) absorb(host int32) {
	region, number := s.label(host), s.takeBlossom()
	b := s.blossom(number)
	b.floor, b.link, b.host, b.first, b.below = s.radius(region), region.link, host, region.sibling(), region.blossom
	last := s.face(region.face)
	older := last.next
	for id := b.first; id != host; {
		small := s.label(id)
		wasShrinking := oneIf(small.state == shrinking)
		small.base = s.radius(small)
		small.absorbInto(number)
		last.next = small.face
		last = s.relabel(small, host, small.base-b.floor, wasShrinking)
		region.size += small.size
		if region.rim()|small.rim() != 0 {
			s.mergeRims(region, small)
		}
		id = small.sibling()
	}
	last.next, region.blossom, b.size = older, number, region.size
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
		clear(s.blossoms[s.lastBlossom+1:][:blossomBatch])
	}
	s.lastBlossom++
	return s.lastBlossom
}

// following returns the edge from a child of a blossom to the next, and that child.
func (e *engine) following(b *blossom, id int32) (link edge, next int32) {
	small := e.label(id)
	link, next = small.link, small.sibling()
	if hostLink, first := b.link, b.first; id == b.host {
		link, next = hostLink, first
	}
	return link, next
}

// isEvenWay reports whether an even number of edges leads on from one child to another.
func (e *engine) isEvenWay(b *blossom, from, to int32) bool {
	even := true
	for ; from != to; even = !even {
		_, from = e.following(b, from)
	}
	return even
}

// children appends the cycle of a blossom, its host first.
func (e *engine) children(cycle []child, number int32) []child {
	b := e.blossom(number)
	cycle = append(cycle, child{b.host, b.link})
	for id := b.first; id != b.host; id = e.label(id).sibling() {
		cycle = append(cycle, child{id, e.label(id).link})
	}
	return cycle
}
