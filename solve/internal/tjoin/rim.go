package tjoin

import (
	"math/bits"
	"slices"
	"sync"
)

// A large label keeps a rim: a list that includes all its faces with a
// neighbour outside it, so that a rescan costs its perimeter and not its area.
// The list may also hold inner faces, faces that have left the label and
// repeats; prune removes those.
const rimThreshold = 32

type rim struct {
	faces []int32
	limit int // the length at which it is pruned
}

// setFaces takes a list that is free of all that prune removes.
func (r *rim) setFaces(faces []int32) { r.faces, r.limit = faces, 3*len(faces)+256 }

// rimPool recycles rims, and the arrays behind them by size. Entry 0 is unused.
type rimPool struct {
	lists []rim // each belongs to its label, and so to one core

	mutex  sync.Mutex
	used   int32
	free   []int32
	arrays [32][][]int32 // spare ones, by the logarithm of their capacity
	made   [32]int       // how many there are, spare or in use
}

func (p *rimPool) reset(faces int) {
	for i := range p.used {
		p.recycle(&p.lists[i+1])
	}
	// Labels with a rim are disjoint and have at least half the threshold.
	if n := faces/(rimThreshold/2) + 2; len(p.lists) < n {
		p.lists = make([]rim, n)
	}
	p.free, p.used = p.free[:0], 0
}

func (p *rimPool) take() (index int32) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if n := len(p.free); n > 0 {
		index, p.free = p.free[n-1], p.free[:n-1]
		return index
	}
	p.used++
	return p.used
}

func (p *rimPool) drop(region *label) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.recycle(&p.lists[region.rim])
	p.free = append(p.free, region.rim)
	region.rim = 0
}

func (p *rimPool) recycle(r *rim) {
	if cap(r.faces) > 0 {
		class := &p.arrays[bits.Len(uint(cap(r.faces)))-1]
		*class, r.faces = append(*class, r.faces[:0]), nil
	}
}

func (p *rimPool) add(r *rim, at int32) {
	if len(r.faces) == cap(r.faces) {
		p.enlarge(r)
	}
	r.faces = append(r.faces, at)
}

func (p *rimPool) enlarge(r *rim) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	size := max(2*cap(r.faces), 2*rimThreshold)
	var larger []int32
	class := bits.Len(uint(size)) - 1
	if spare := p.arrays[class]; len(spare) > 0 {
		larger, p.arrays[class] = spare[len(spare)-1], spare[:len(spare)-1]
	} else {
		// With room for every array to come back, recycle never allocates.
		p.made[class]++
		larger, p.arrays[class] = make([]int32, 0, size), slices.Grow(spare, p.made[class])
	}
	larger = append(larger, r.faces...)
	p.recycle(r)
	r.faces = larger
}

func (e *engine) dropSmallRim(region *label) {
	if region.size < rimThreshold/2 {
		e.rims.drop(region)
	}
}

// list adds a face to a label's rim.
func (e *engine) list(region *label, at int32) {
	e.face(at).listed = true
	r := &e.rims.lists[region.rim]
	if e.rims.add(r, at); len(r.faces) > r.limit {
		e.prune(r, e.face(at).label)
	}
}

// mergeRims passes the exposed faces of a relabelled small child to its label.
func (e *engine) mergeRims(id int32, small *label) {
	switch region := e.label(id); {
	case region.rim == 0:
	case small.rim == 0:
		for at, n := small.head, small.size; n > 0; at, n = e.face(at).next, n-1 {
			e.list(region, at)
		}
	default:
		r := &e.rims.lists[region.rim]
		for _, at := range e.rims.lists[small.rim].faces {
			e.rims.add(r, at)
		}
		if len(r.faces) > r.limit {
			e.prune(r, id)
		}
	}
	if small.rim != 0 {
		e.rims.drop(small)
	}
}

// prune leaves each exposed face of the label in its rim once, and no other.
// A long rim misses the cache at nearly every face; with no branch to
// mispredict, those misses overlap.
func (e *engine) prune(r *rim, id int32) {
	faces, kept := r.faces, 0
	for _, at := range faces {
		f := e.face(at)
		if f.label != id {
			continue
		}
		faces[kept] = at
		kept += oneIf(f.listed) & oneIf(e.exposed(at))
		f.listed = false
	}
	for _, at := range faces[:kept] {
		e.face(at).listed = true
	}
	r.setFaces(faces[:kept])
}

// exposeNeighbours lists the faces of a label next to one that it has lost.
func (e *engine) exposeNeighbours(id, lost int32) {
	for _, step := range e.steps[e.face(lost).place] {
		if g := e.face(lost + step); g.label == id && !g.listed {
			e.list(e.label(id), lost+step)
		}
	}
}

// scanRim is scanLabel for a large label.
func (s *search) scanRim(id int32) {
	region := s.label(id)
	if region.rim == 0 {
		region.rim = s.rims.take()
		r := &s.rims.lists[region.rim]
		for at, n := region.head, region.size; n > 0; at, n = s.face(at).next, n-1 {
			exposed := s.exposed(at)
			if s.face(at).listed = exposed; exposed {
				s.rims.add(r, at)
			}
		}
		r.setFaces(r.faces)
	} else {
		s.prune(&s.rims.lists[region.rim], id)
	}
	for _, at := range s.rims.lists[region.rim].faces {
		if region.state == growing {
			s.scan(at)
		} else {
			s.scanBack(at)
		}
	}
}
