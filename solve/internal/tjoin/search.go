package tjoin

import "math"

var Stats struct{ Scans, Events, Searches, Pauses, Relabels, Blossoms, Opens, Claims, Releases, Grows, Back int }

// search grows one alternating tree. Its outer regions grow and its inner
// regions shrink at unit rate, on a clock that starts at zero, until the tree
// touches a vacant region.
type search struct {
	*engine
	queue
	root    int32
	members []int32 // every label that has been in the tree
	// goal is the earliest known contact with a vacant region. Nothing can
	// undo such a contact, so later events need not be queued.
	goal event
	work int // faces scanned so far

	cycle, path []child // scratch for blossoms
}

// run searches from an unmatched label for about budget face scans. It leaves
// every region standing, and reports whether the tree reached its goal.
func (s *search) run(root int32, budget int) bool {
	Stats.Searches++
	s.reset()
	s.root, s.members, s.work = root, append(s.members[:0], root), 0
	s.goal.time = math.MaxInt64
	s.labels[root].state = growing
	s.scanLabel(root)
	reached := false
	for s.work < budget {
		ev, ok := s.pop(s.goal.time)
		if !ok {
			s.now, reached = s.goal.time, true
			break
		}
		Stats.Events++
		if ev.direction == inward {
			s.shrink(ev.subject)
		} else {
			s.touch(ev)
		}
	}
	for _, member := range s.members {
		if region := &s.labels[member]; region.state != absorbed {
			region.base, region.state = s.radius(region), standing
		}
	}
	if !reached {
		Stats.Pauses++
		s.labels[s.root].state = vacant
	}
	s.dual += s.now
	return reached
}

var rates = [8]int64{growing: 1, shrinking: -1}

func (s *search) radius(region *label) int64 { return region.base + rates[region.state%8]*s.now }

// touch handles an edge from a growing face that may have become tight.
func (s *search) touch(ev event) {
	at, length := s.neighbour(ev.subject, ev.direction)
	from, to := &s.faces[ev.subject], &s.faces[at]
	own, other := &s.labels[from.label], &s.labels[to.label]
	if from.label == to.label || other.state == shrinking ||
		own.base+s.now+from.offset+s.radius(other)+to.offset != length {
		return
	}
	switch {
	case to.label == unclaimed:
		Stats.Claims++
		to.label, to.source, to.offset, to.next = from.label, from.source, -own.base-s.now, own.head
		own.head = at
		own.size++
		if own.rim != 0 {
			s.list(own, at)
		}
		s.scan(at)
	case other.state == growing:
		s.closeBlossom(from.label, to.label, edge{from.source, to.source})
	default:
		Stats.Grows++
		mate := s.top(other.match.to)
		s.startShrinking(to.label, edge{to.source, from.source})
		s.startGrowing(mate)
	}
}

func (s *search) startGrowing(id int32) {
	region := &s.labels[id]
	region.base -= s.now
	region.state = growing
	s.members = append(s.members, id)
	s.scanLabel(id)
}

func (s *search) startShrinking(id int32, toParent edge) {
	region := &s.labels[id]
	region.base += s.now
	region.state, region.link = shrinking, toParent
	s.members = append(s.members, id)
	s.scheduleShrink(id)
}

// floor returns the label's radius when that of its top region is zero.
func (s *search) floor(region *label) int64 { return s.blossoms[region.blossom].radius }

func (s *search) scheduleShrink(id int32) {
	region := &s.labels[id]
	// The head is the region's newest face, or else lies at or under the floor.
	if time := region.base - max(s.floor(region), -s.faces[region.head].offset); time < s.goal.time {
		s.push(event{time, id, inward})
	}
}

// shrink handles a shrinking label that has reached a face or radius zero.
func (s *search) shrink(id int32) {
	region := &s.labels[id]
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
		s.closeBlossom(s.top(parent), s.top(mate), edge{parent, mate})
	}
}

// hasOwnFaces reports whether the top region has claimed faces of its own.
func (s *search) hasOwnFaces(region *label) bool {
	if region.blossom == 0 {
		return region.size > 1
	}
	return region.head != s.labels[region.blossom].head
}

// augment flips the matching along the tree path from the goal to the root.
func (s *search) augment() {
	at, _ := s.neighbour(s.goal.subject, s.goal.direction)
	from, to := &s.faces[s.goal.subject], &s.faces[at]
	match := edge{from.source, to.source}
	outer := &s.labels[from.label]
	if to.label < firstTerminal {
		outer.state = vacant
	} else {
		s.labels[to.label].match, s.labels[to.label].state = match.reversed(), standing
	}
	for {
		old := outer.match
		outer.match = match
		if old.to == 0 {
			return
		}
		inner := &s.labels[s.top(old.to)]
		inner.match, match = inner.link, inner.link.reversed()
		outer = &s.labels[s.top(match.from)]
	}
}
