package tjoin

// scan queues the moments at which the edges of a growing face become tight.
// It reports whether the face has a neighbour outside its own region.
func (s *search) scan(at int32) (exposed bool) {
	Stats.Scans++
	s.work++
	faces, labels := s.faces, s.labels
	f := &faces[at]
	reach := labels[f.label].base + f.offset
	step := &s.steps[f.place%16]
	for direction := range int32(4) {
		g := &faces[at+step[direction]]
		if g.label == f.label {
			continue
		}
		exposed = true
		length := f.length[direction&1]
		if direction >= down {
			length = g.length[direction&1]
		}
		other := &labels[g.label]
		time := length - reach - other.base - g.offset
		if other.state == growing {
			time = int64(uint64(time) / 2)
		}
		switch {
		case time >= s.goal.time || other.state == shrinking:
		case other.state == vacant:
			s.goal = event{time, at, direction}
		default:
			s.push(event{time, at, direction})
		}
	}
	return exposed
}

// scanBack queues the edges that lead from growing faces to one that has
// stopped shrinking. It reports whether the face has a neighbour outside its
// own region.
func (s *search) scanBack(at int32) (exposed bool) {
	Stats.Back++
	s.work++
	f := &s.faces[at]
	reach := s.labels[f.label].base + f.offset
	for direction := range int32(4) {
		from, length := s.neighbour(at, direction)
		g := &s.faces[from]
		exposed = exposed || g.label != f.label
		if other := &s.labels[g.label]; other.state == growing {
			if time := length - reach - other.base - g.offset; time < s.goal.time {
				s.push(event{time, from, direction ^ 2})
			}
		}
	}
	return exposed
}

// scanLabel queues the events of a label that has begun to grow, or has
// stopped shrinking.
func (s *search) scanLabel(id int32) {
	region := &s.labels[id]
	switch {
	case region.rim != 0 || region.size >= rimThreshold:
		s.scanRim(id)
	case region.state == growing:
		for at, n := region.head, region.size; n > 0; at, n = s.faces[at].next, n-1 {
			s.scan(at)
		}
	default:
		for at, n := region.head, region.size; n > 0; at, n = s.faces[at].next, n-1 {
			s.scanBack(at)
		}
	}
}

// release gives up the newest face of a shrinking label.
func (s *search) release(id int32) {
	Stats.Releases++
	region := &s.labels[id]
	at := region.head
	f := &s.faces[at]
	region.head = f.next
	region.size--
	f.label, f.offset = unclaimed, 0
	if region.rim != 0 {
		s.exposeNeighbours(id, at)
		s.dropSmallRim(region)
	}
	s.scanBack(at)
}

// relabel moves the area of a small child to a label, shifting its offsets.
func (e *engine) relabel(small *label, id int32, shift int64) {
	Stats.Relabels += int(small.size)
	for at, n := small.head, small.size; n > 0; n-- {
		f := &e.faces[at]
		f.label = id
		f.offset += shift
		at = f.next
	}
}
