package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
)

// router finds the shortest path behind an edge. It knows the length in
// advance, so it searches breadth-first and stops at the first path that short.
// Dijkstra's algorithm would flood whole clusters of zero couplings first.
//
// The path depends only on the two terminals. A pair that leaves the matching
// therefore removes exactly the bonds that it once added.
type router struct {
	visits []visit
	// latest holds the index of a face's best visit, if that visit names it.
	// Faces share its slots, and it doubles whenever two of one route clash.
	latest []int32
}

type visit struct {
	distance int64
	face     int32
	origin   uint32 // 4 * the index of the visit before + the direction taken
}

// route appends the bonds of a path of the given length along a descending edge.
func (r *router) route(e *engine, bonds []int32, link edge, length int64) []int32 {
	start, target := link.from, link.to
	end := e.label(target).face
	var lengths [4]int64
	// A path that is not at its end must leave room for the last edge.
	room := length
	if target >= firstTerminal {
		first, firstStep, step := e.label(start).face, e.stepsAt(e.label(start).face), e.stepsAt(end)
		var firstLengths [4]int64
		firstLengths[up], firstLengths[left], firstLengths[down], firstLengths[right] = e.lengths(first, firstStep)
		lengths[up], lengths[left], lengths[down], lengths[right] = e.lengths(end, step)
		// Most paths have two edges. ways has a bit for each pair of directions from the two ends.
		var ways uint32
		for direction := range 4 {
			apart, rest := int64(first-end)+int64(firstStep[direction]), length-firstLengths[direction]
			fits := func(last int) uint32 { return uint32(oneIf((int64(step[last])^apart)|(lengths[last]^rest) == 0)) }
			ways = ways>>4 | (fits(up)+2*(fits(left)+2*(fits(down)+2*fits(right))))<<12
		}
		if way := int32(bits.TrailingZeros32(ways)); ways != 0 {
			return append(bonds, e.bond(first, way>>2), e.bond(end, way&3))
		}
		room -= min(lengths[up], lengths[left], lengths[down], lengths[right])
	}

	starts := r.begin(e, start)
	for i := 0; ; i++ {
		here := r.visits[i]
		if int(*r.entry(here.face)) != i {
			continue
		}
		step := e.stepsAt(here.face)
		lengths[up], lengths[left], lengths[down], lengths[right] = e.lengths(here.face, step)
		worthwhile := func(direction int) uint32 {
			distance := here.distance + lengths[direction]
			return uint32(oneIf(distance <= room)|oneIf(distance == length)) << direction
		}
		directions := worthwhile(up) | worthwhile(left) | worthwhile(down) | worthwhile(right)
		directions &^= uint32(oneIf(i >= starts)) << (here.origin%4 ^ 2) // not straight back
		for ; directions != 0; directions &= directions - 1 {
			direction := bits.TrailingZeros32(directions) & 3
			at := here.face + int32(step[direction])
			next := visit{here.distance + lengths[direction], at, 4*uint32(i) + uint32(direction)}
			isOuter := *item(e.places, at)&outer != 0
			switch {
			case next.distance == length && (at == end || (isOuter && e.face(at).source == target)):
				return r.retrace(e, bonds, next, starts)
			case next.distance <= room && !isOuter:
				r.offer(next)
			}
		}
	}
}

// begin visits the faces of a terminal or of the bottom outer face, and
// returns their number.
func (r *router) begin(e *engine, start int32) int {
	if r.visits = r.visits[:0]; r.latest == nil {
		r.latest = make([]int32, 1<<10)
	}
	if start != bottomFace {
		r.offer(visit{face: e.label(start).face})
		return 1
	}
	for x := range e.shape.LX {
		r.offer(visit{face: e.faceAt(x, e.shape.LY)})
	}
	return e.shape.LX
}

func (r *router) entry(at int32) *int32 { return slot(r.latest, int(at)&(len(r.latest)-1)) }

// offer records a visit unless its face has had one as good.
func (r *router) offer(v visit) {
	entry := r.entry(v.face)
	if int(*entry) < len(r.visits) {
		switch old := r.visits[*entry]; {
		case old.face == v.face && old.distance <= v.distance:
			return
		case old.face != v.face && r.entry(old.face) == entry:
			r.latest = make([]int32, 2*len(r.latest))
			for i, earlier := range r.visits {
				*r.entry(earlier.face) = int32(i)
			}
			r.offer(v)
			return
		}
	}
	*entry = int32(len(r.visits))
	r.visits = append(bulk.Grow(r.visits, 1), v)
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
