package tjoin

// A flood finds out what a tree reaches next, and calls the handler for it.
// There is one for each metric: flood_wide.go and flood_narrow.go. Each scans
// the faces in the search's front before it acts. Handlers tell it of other
// changes through the functions here.

// scanGrowing has the flood look at the edges of a label that has begun to grow.
func (s *search) scanGrowing(id int32, region *label) {
	switch {
	case region.size <= scansAtOnce && !s.isNarrow:
		s.scanArea(region)
	case region.size < rimThreshold:
		s.front.addArea(s.faces, region.face, region.size)
	default:
		s.front.addAll(s.rimOf(id))
	}
}

// scanBack has the flood look at the edges that lead from growing faces to one that
// has stopped shrinking.
func (s *search) scanBack(at int32) {
	if s.work++; !s.isNarrow {
		s.scanTowards(at)
		return
	}
	s.front.reserve(4)
	for _, step := range s.stepsAt(at) {
		from := at + int32(step)
		s.front.addIf(from, oneIf(s.label(s.face(from).label).state == growing))
	}
}

// scanStanding scans a label that has left the tree.
func (s *search) scanStanding(id int32) {
	region := s.label(id)
	if region.size < rimThreshold {
		for at, n := region.face, region.size; n > 0; at, n = s.face(at).next, n-1 {
			s.scanBack(at)
		}
		return
	}
	for _, at := range s.rimOf(id) {
		s.scanBack(at)
	}
}

// watchShrinking has the flood call shrink when an inner label reaches its newest
// face or radius zero. The narrow flood looks at all members for that.
func (s *search) watchShrinking(id int32, region *label) {
	if !s.isNarrow {
		s.scheduleShrink(id, region)
	}
}
