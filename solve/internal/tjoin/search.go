package tjoin

// search grows one alternating tree. Its outer regions grow and its inner
// regions shrink at unit rate, until the tree reaches a vacant region:
//
//	root --- inner === outer --- inner === outer --- vacant     === matched
//	 +         -         +         -         +
//
// A flood (flood.go) finds the next event, and each has a handler:
//
//	treeReachesFreeFace       the region claims it
//	treeReachesMatchedPair    the two join the tree
//	treeReachesItself         the odd cycle becomes a blossom (blossom.go)
//	treeReachesVacantRegion   the matching flips along the path to the root
//	regionLeavesFace          an inner region gives it up
//	terminalImplodes          an inner terminal has radius zero (blossom.go)
//	blossomShatters           an inner blossom has radius zero (shatter.go)
type search struct {
	reader
	work, budget int // in faces scanned
	root         int32
	members      stack   // the labels that have been in the tree, with repeats
	goal         edge    // the contact that ended the last search
	dual         int64   // how much the searches have added to the sum of the radii
	climbs       int32   // the number of calls of junction
	outerMates   []int32 // terminals that have been matched to an outer face

	lastBlossom   int32 // the last number used of the present batch
	spareBlossoms []int32
	cycle, path   []child // scratch for blossomShatters

	front   stack // growing faces that the flood has yet to scan
	waiting stack // those that the narrow flood scans again after its next step

	queue // the events of the wide flood, and the clock
	approach
}

// outcome is how a search ended.
type outcome int

const (
	reached   outcome = iota // the tree touches a vacant region
	exhausted                // it ran out of budget
	blocked                  // it touches a fence
)

// begin readies the search for a newly loaded lattice.
func (s *search) begin(e *engine) {
	s.open(e)
	s.dual, s.lastBlossom, s.spareBlossoms, s.outerMates = 0, 0, s.spareBlossoms[:0], s.outerMates[:0]
	s.chooseHorizon()
}

// run searches from an unmatched label for about budget face scans. It leaves
// no region growing or shrinking, and the matching as large as it was.
func (s *search) run(root int32, budget int) outcome {
	if s.now, s.front.count = 0, 0; !s.isNarrow {
		s.clear(min(budget, len(s.faces)))
	}
	s.root, s.members.count, s.work, s.budget, s.climbs = root, 0, 0, budget, 0
	s.enter(s.label(root).face)
	s.startGrowing(root)
	var result outcome
	if s.isNarrow {
		result = s.floodInSteps()
	} else {
		result = s.floodInOrder()
	}
	for _, member := range s.members.all() {
		region := s.label(member)
		region.base, region.state = s.radius(region), region.state.outsideTree()
	}
	s.label(s.root).state = vacant
	if s.dual += s.now; checked {
		s.verify(s.members.all())
	}
	return result
}

func (s *search) radius(region *label) int64 { return region.base + region.state.rate()*s.now }

// claim adds a free face to a region, as its newest.
func (e *engine) claim(region *label, from *face, at int32, offset int64) {
	own, f := e.face(region.face), e.face(at)
	f.label, f.source, f.next, own.next = from.label, from.source, own.next, at
	e.setOffset(at, offset)
	region.size++
}

// treeReachesFreeFace adds a face to a growing region.
func (s *search) treeReachesFreeFace(region *label, from *face, at int32) {
	s.claim(region, from, at, -region.base-s.now)
	if region.rim() != 0 {
		s.list(region, at)
	}
	if s.isNarrow {
		s.front.add(at)
	} else {
		s.scanOne(region, at)
	}
}

// treeReachesMatchedPair makes a region an inner node, and its mate an outer one.
// It is startShrinking and startGrowing in one, being the commonest event.
func (s *search) treeReachesMatchedPair(id int32, toParent edge) {
	inner := s.label(id)
	mate := s.top(inner.match.to)
	outer := s.label(mate)
	inner.base, inner.state, inner.link = inner.base+s.now, shrinking, toParent
	outer.base, outer.state, outer.link = outer.base-s.now, growing, edge{}
	s.members.reserve(2)
	s.members.addIf(id, 1)
	s.members.addIf(mate, 1)
	if s.isNarrow && outer.size < rimThreshold {
		s.front.addArea(s.faces, outer.face, outer.size)
		return
	}
	s.enter(outer.face)
	s.watchShrinking(id, inner)
	s.scanGrowing(mate, outer)
}

// treeReachesVacantRegion flips the matching along the path from the goal of
// the last search to the root.
func (s *search) treeReachesVacantRegion() {
	match := s.goal
	outer := s.label(s.top(match.from))
	s.label(s.root).state = standing
	old := outer.match
	s.matchToVacant(outer, match)
	for old.to != 0 {
		inner := s.label(s.top(old.to))
		outer = s.label(s.top(inner.link.to))
		old, inner.match, outer.match = outer.match, inner.link, inner.link.reversed()
	}
}

// matchToVacant matches a region to a vacant one, which gives up any outer face.
func (s *search) matchToVacant(region *label, match edge) {
	region.match = match
	if match.to >= firstTerminal {
		mate := s.label(s.top(match.to))
		region.state, mate.match, mate.state = standing, match.reversed(), standing
	} else {
		region.state, s.outerMates = vacant, append(s.outerMates, match.from)
	}
}

func (s *search) startGrowing(id int32) {
	region := s.label(id)
	region.base -= s.now
	region.state, region.link = growing, edge{}
	s.members.add(id)
	s.scanGrowing(id, region)
}

func (s *search) startShrinking(id int32, toParent edge) {
	region := s.label(id)
	region.base += s.now
	region.state, region.link = shrinking, toParent
	s.members.add(id)
	s.watchShrinking(id, region)
}

// shrink handles a shrinking label that has reached a face or radius zero.
func (s *search) shrink(id int32) {
	region := s.label(id)
	switch {
	case region.state != shrinking:
	case region.size > s.blossom(region.blossom).size:
		s.regionLeavesFace(id, region)
	case region.blossom != 0:
		s.blossomShatters(id)
	default:
		s.terminalImplodes(id)
	}
}

// regionLeavesFace gives up the newest face of a shrinking label.
func (s *search) regionLeavesFace(id int32, region *label) {
	own := s.face(region.face)
	at := own.next
	f := s.face(at)
	own.next, f.label = f.next, unclaimed
	region.size--
	s.setOffset(at, 0)
	if region.rim() != 0 {
		s.exposeNeighbours(id, at)
		s.dropSmallRim(region)
	}
	s.scanBack(at)
	s.watchShrinking(id, region)
}

// advance moves the clock on, and calls that time zero. It leaves each label of
// the tree in members once, and no other.
func (s *search) advance(time int64) {
	members := s.members.all()
	s.members.count = 0
	for _, id := range members {
		region := s.label(id)
		inTree := oneIf(region.state == growing) | oneIf(region.state == shrinking)
		region.base += region.state.rate() * time * int64(inTree)
		region.state |= seen * state(inTree)
		s.members.addIf(id, inTree)
	}
	for _, id := range s.members.all() {
		s.label(id).state &^= seen
	}
	s.dual, s.now = s.dual+time, 0
}
