package tjoin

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
	visits := r.visits[:0]
	if start == bottomFace {
		for at := len(e.faces) - e.shape.LX; at < len(e.faces); at++ {
			r.latest[at] = int32(len(visits))
			visits = append(visits, visit{face: int32(at)})
		}
	} else {
		r.latest[e.labels[start].face] = 0
		visits = append(visits, visit{face: e.labels[start].face})
	}
	starts := len(visits)
	for i := 0; ; i++ {
		here := visits[i]
		if int(r.latest[here.face]) != i {
			continue
		}
		for direction := range int32(4) {
			at, step := e.neighbour(here.face, direction)
			if step > length-here.distance {
				continue
			}
			if f := &e.faces[at]; f.seed && f.source == target {
				bonds = append(bonds, e.bond(here.face, direction))
				for ; i >= starts; here = visits[i] {
					i = int(here.origin / 4)
					bonds = append(bonds, e.bond(visits[i].face, int32(here.origin%4)))
				}
				r.visits = visits
				return bonds
			} else if f.seed && f.source < firstTerminal {
				continue
			}
			if old := r.latest[at]; int(old) < len(visits) && visits[old].face == at && visits[old].distance <= here.distance+step {
				continue
			}
			r.latest[at] = int32(len(visits))
			visits = append(visits, visit{here.distance + step, at, uint32(4*i) + uint32(direction)})
		}
	}
}
