package tjoin

import "spinwall/internal/bulk"

// router finds the shortest path behind an edge. It knows the length in
// advance, so it searches breadth-first and stops at the first path that short.
// Dijkstra's algorithm would flood whole clusters of zero couplings first.
//
// The path depends only on the two terminals. A pair that leaves the matching
// therefore removes exactly the bonds that it once added.
type router struct {
	visits []visit
	latest []int32 // by face: the index of its best visit, if that visit names it
}

type visit struct {
	distance int64
	face     int32
	origin   uint32 // 4 * the index of the visit before + the direction taken
}

// route appends the bonds of a path of the given length along an edge.
func (r *router) route(e *engine, bonds []int32, link edge, length int64) []int32 {
	start, target := max(link.from, link.to), min(link.from, link.to)
	// A path that is not at its end must leave room for the last edge.
	room := length
	if target >= firstTerminal {
		end := e.label(target).face
		for direction := range int32(4) {
			at, step := e.neighbour(end, direction)
			if at == e.label(start).face && step == length {
				return append(bonds, e.bond(end, direction))
			}
			room = min(room, step)
		}
		room = length - room
	}

	starts := r.begin(e, start)
	for i := 0; ; i++ {
		here := r.visits[i]
		if int(r.latest[here.face]) != i {
			continue
		}
		for direction := range int32(4) {
			at, step := e.neighbour(here.face, direction)
			next := visit{here.distance + step, at, 4*uint32(i) + uint32(direction)}
			switch f := e.face(at); {
			case next.distance == length && f.seed && f.source == target:
				return r.retrace(e, bonds, next, starts)
			case next.distance <= room && (f.source >= firstTerminal || !f.seed):
				r.offer(next)
			}
		}
	}
}

// begin visits the faces of a terminal or of the bottom outer face, and
// returns their number.
func (r *router) begin(e *engine, start int32) int {
	r.visits = r.visits[:0]
	if start != bottomFace {
		r.offer(visit{face: e.label(start).face})
		return 1
	}
	for x := range e.shape.LX {
		r.offer(visit{face: e.faceAt(x, e.shape.LY)})
	}
	return e.shape.LX
}

// offer records a visit unless its face has had one as good.
func (r *router) offer(v visit) {
	if old := r.latest[v.face]; int(old) >= len(r.visits) || r.visits[old].face != v.face || r.visits[old].distance > v.distance {
		r.latest[v.face] = int32(len(r.visits))
		r.visits = append(bulk.Grow(r.visits, 1), v)
	}
}

func (r *router) retrace(e *engine, bonds []int32, v visit, starts int) []int32 {
	for {
		before := int(v.origin / 4)
		bonds = append(bonds, e.bond(r.visits[before].face, int32(v.origin%4)))
		if before < starts {
			return bonds
		}
		v = r.visits[before]
	}
}
