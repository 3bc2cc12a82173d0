package tjoin

// contact returns the key at which a growing face reaches a neighbour, given
// the edge's length less the face's own reach at time zero. real is 1 unless
// the key is never, and then 0.
func (e *engine) contact(neighbour *face, gap int64) (k key, real int) {
	other := e.label(neighbour.label)
	bias := other.state.bias()
	return key((gap-other.base-neighbour.offset)*other.state.factor() | bias), int(1 + bias>>1)
}

// scan queues the moments at which the edges of a growing face become tight.
// It is the hottest code, and has no branch: each event is written to the
// queue, and the count advances past those that are real.
func (s *search) scan(at int32) {
	s.work++
	e := s.engine
	f := e.face(at)
	own := e.label(f.label)
	reach := own.base + f.offset
	step := &e.steps[f.place]
	// Edges inside the region lead nowhere, like those to a shrinking one.
	// Saying so for a moment is cheaper than comparing four labels.
	own.state = shrinking
	n, what := s.count, happens(at, up)
	k, real := e.contact(e.beside(f, at, step[up]), f.length[up]-reach)
	n = s.offer(n, k, what, real)
	k, real = e.contact(e.beside(f, at, step[left]), f.length[left]-reach)
	n = s.offer(n, k, what+left, real)
	g := e.beside(f, at, step[down])
	k, real = e.contact(g, g.length[up]-reach)
	n = s.offer(n, k, what+down, real)
	g = e.beside(f, at, step[right])
	k, real = e.contact(g, g.length[left]-reach)
	own.state = growing
	s.setCount(s.offer(n, k, what+right, real))
}

// scanBack queues the edges that lead from growing faces to one that has
// stopped shrinking.
func (s *search) scanBack(at int32) {
	s.work++
	f := s.face(at)
	reach := s.label(f.label).base + f.offset
	for direction := range int32(4) {
		from, length := s.neighbour(at, direction)
		g := s.face(from)
		if other := s.label(g.label); other.state == growing {
			s.push(event{keyAt(length - reach - other.base - g.offset), happens(from, direction^2)})
		}
	}
}

// exposed reports whether a face has a neighbour outside its own region.
func (e *engine) exposed(at int32) bool {
	own, step := e.face(at).label, &e.steps[e.face(at).place]
	return (e.face(at+step[up]).label^own)|(e.face(at+step[left]).label^own)|
		(e.face(at+step[down]).label^own)|(e.face(at+step[right]).label^own) != 0
}

// scanLabel queues the events of a label that has begun to grow, or has
// stopped shrinking.
func (s *search) scanLabel(id int32) {
	region := s.label(id)
	switch {
	case region.rim != 0 || region.size >= rimThreshold:
		s.scanRim(id)
	case region.state == growing:
		for at, n := region.head, region.size; n > 0; at, n = s.face(at).next, n-1 {
			s.scan(at)
		}
	default:
		for at, n := region.head, region.size; n > 0; at, n = s.face(at).next, n-1 {
			s.scanBack(at)
		}
	}
}

// release gives up the newest face of a shrinking label.
func (s *search) release(id int32) {
	region := s.label(id)
	at := region.head
	f := s.face(at)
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
	for at, n := small.head, small.size; n > 0; n-- {
		f := e.face(at)
		f.label = id
		f.offset += shift
		at = f.next
	}
}
