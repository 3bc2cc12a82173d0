package tjoin

// search grows one alternating tree. Its outer regions grow and its inner
// regions shrink at unit rate, on a clock that starts at zero, until the tree
// touches a vacant region.
type search struct {
	*engine
	queue
	root    int32
	members []int32 // every label that has been in the tree
	goal    event   // the contact that ended the last search
	dual    int64   // how much the searches have added to the sum of the radii
	work    int     // faces scanned so far

	lastBlossom   int32 // the last number used of the present batch
	spareBlossoms []int32

	cycle, path []child // scratch for blossoms
}

// outcome is how a search ended.
type outcome int

const (
	reached   outcome = iota // the tree touches a vacant region
	exhausted                // it ran out of budget
	blocked                  // it touches a fence
)

// run searches from an unmatched label for about budget face scans. It leaves
// no region growing or shrinking.
func (s *search) run(root int32, budget int) outcome {
	s.reset(s.engine.stride)
	s.root, s.members, s.work = root, append(s.members[:0], root), 0
	s.label(root).state = growing
	s.scanLabel(root)
	result := exhausted
	for s.work < budget {
		ev := s.pop()
		if ev.key%2 == 0 {
			s.goal, result = ev, reached
			if at, _ := s.neighbour(ev.what.subject(), ev.what.direction()); s.label(s.face(at).label).state == fenced {
				result = blocked
			}
			break
		}
		if ev.what.direction() == inward {
			s.shrink(ev.what.subject())
		} else {
			s.touch(ev)
		}
	}
	for _, member := range s.members {
		if region := s.label(member); region.state != absorbed {
			region.base, region.state = s.radius(region), standing
		}
	}
	if result != reached {
		s.label(s.root).state = vacant
	}
	s.dual += s.now
	return result
}

func (s *search) radius(region *label) int64 { return region.base + region.state.rate()*s.now }

// touch handles an edge from a growing face that may have become tight.
func (s *search) touch(ev event) {
	at, length := s.neighbour(ev.what.subject(), ev.what.direction())
	from, to := s.face(ev.what.subject()), s.face(at)
	own, other := s.label(from.label), s.label(to.label)
	if from.label == to.label || other.state == shrinking ||
		own.base+s.now+from.offset+s.radius(other)+to.offset != length {
		return
	}
	switch {
	case to.label == unclaimed:
		to.label, to.source, to.offset, to.next = from.label, from.source, -own.base-s.now, own.head
		own.head = at
		own.size++
		if own.rim != 0 {
			s.list(own, at)
		}
		s.scan(at)
	case other.state == growing:
		s.closeBlossom(s.treeCycle(from.label, to.label, edge{from.source, to.source}))
	default:
		mate := s.top(other.match.to)
		s.startShrinking(to.label, edge{to.source, from.source})
		s.startGrowing(mate)
	}
}

func (s *search) startGrowing(id int32) {
	region := s.label(id)
	region.base -= s.now
	region.state = growing
	s.members = append(s.members, id)
	s.scanLabel(id)
}

func (s *search) startShrinking(id int32, toParent edge) {
	region := s.label(id)
	region.base += s.now
	region.state, region.link = shrinking, toParent
	s.members = append(s.members, id)
	s.scheduleShrink(id)
}

// floor returns the label's radius when that of its top region is zero.
func (s *search) floor(region *label) int64 { return s.blossoms[region.blossom].radius }

func (s *search) scheduleShrink(id int32) {
	region := s.label(id)
	// The head is the region's newest face, or else lies at or under the floor.
	s.push(event{keyAt(region.base - max(s.floor(region), -s.face(region.head).offset)), happens(id, inward)})
}

// shrink handles a shrinking label that has reached a face or radius zero.
func (s *search) shrink(id int32) {
	region := s.label(id)
	switch {
	case region.state != shrinking:
	case region.base-s.now > s.floor(region) || s.hasOwnFaces(region):
		s.release(id)
		s.scheduleShrink(id)
	case region.blossom != 0:
		s.openBlossom(id)
	default:
		// Parent and mate meet at the terminal.
		parent, mate := region.link.to, region.match.to
		s.cycle = append(s.cycle[:0], child{s.top(parent), edge{parent, id}}, child{id, edge{id, mate}}, child{s.top(mate), edge{mate, parent}})
		s.closeBlossom(s.cycle)
	}
}

// hasOwnFaces reports whether the top region has claimed faces of its own.
func (s *search) hasOwnFaces(region *label) bool {
	if region.blossom == 0 {
		return region.size > 1
	}
	return region.head != s.label(s.blossoms[region.blossom].first).head
}

// augment flips the matching along the tree path from the goal to the root.
func (s *search) augment() {
	at, _ := s.neighbour(s.goal.what.subject(), s.goal.what.direction())
	from, to := s.face(s.goal.what.subject()), s.face(at)
	match := edge{from.source, to.source}
	outer := s.label(from.label)
	if to.label < firstTerminal {
		outer.state = vacant
	} else {
		s.label(to.label).match, s.label(to.label).state = match.reversed(), standing
	}
	for {
		old := outer.match
		outer.match = match
		if old.to == 0 {
			return
		}
		inner := s.label(s.top(old.to))
		inner.match, match = inner.link, inner.link.reversed()
		outer = s.label(s.top(match.from))
	}
}
