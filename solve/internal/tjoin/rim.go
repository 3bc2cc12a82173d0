package tjoin

import (
	"math/bits"
	"slices"
	"sync"

	"spinwall/internal/bulk"
)

// A large label keeps a rim: a list that includes all its faces with a
// neighbour outside it, so that a rescan costs its perimeter and not its area.
// The list may also hold inner faces, faces that have left the label and
// repeats; prune removes those.
const rimThreshold = 256

type rim struct {
	faces  []int32
	pruned int // the length after the last prune
}

func (r *rim) overgrown() bool { return len(r.faces) > r.pruned+r.pruned/2+64 }

// rimPool recycles rims, and the arrays behind them by size. Entry 0 is unused.
type rimPool struct {
	lists []rim // each belongs to its label, and so to one core

	mutex  sync.Mutex
	used   int32
	free   []int32
	arrays [32][][]int32 // spare ones, by the logarithm of their capacity
	made   [32]int       // how many there are, spare or in use
}

func (p *rimPool) reset(sites int) {
	for i := range p.used {
		p.recycle(&p.lists[i+1])
	}
	// Labels with a rim are disjoint and have half the threshold at least, so
	// even those of the largest lattice are numbered in 24 bits.
	if n := sites/(rimThreshold/2) + 3; len(p.lists) < n {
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
	p.recycle(&p.lists[region.rim()])
	p.free = append(p.free, region.rim())
	region.setRim(0)
}

func (p *rimPool) recycle(r *rim) {
	if cap(r.faces) > 0 {
		bulk.Discard(r.faces)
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
	size := max(2*cap(r.faces), 64)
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
	if region.size <= rimThreshold/2 {
		e.rims.drop(region)
	}
}

// list adds a face to a label's rim.
func (e *engine) list(region *label, at int32) {
	*item(e.places, at) |= inRim
	r := &e.rims.lists[region.rim()]
	if e.rims.add(r, at); r.overgrown() {
		e.prune(r, e.face(at).label)
	}
}

// mergeRims passes the exposed faces of a relabelled small child to its host.
func (e *engine) mergeRims(region, small *label) {
	r := &e.rims.lists[region.rim()]
	switch {
	case region.rim() == 0:
	case small.rim() == 0:
		for at, n := small.face, small.size; n > 0; at, n = e.face(at).next, n-1 {
			*item(e.places, at) |= inRim
			e.rims.add(r, at)
		}
	default:
		for _, at := range e.rims.lists[small.rim()].faces {
			e.rims.add(r, at)
		}
	}
	if r.overgrown() {
		e.prune(r, e.face(region.face).label)
	}
	if small.rim() != 0 {
		e.rims.drop(small)
	}
}

// exposed reports whether a face has a neighbour outside its own region.
func (e *engine) exposed(f *face, p place) bool {
	step := slot(e.steps, int(p))
	return (beside(e.faces, f, step[up]).label^f.label)|(beside(e.faces, f, step[left]).label^f.label)|
		(beside(e.faces, f, step[down]).label^f.label)|(beside(e.faces, f, step[right]).label^f.label) != 0
}

// prune leaves each exposed face of the label in its rim once, and no other.
// A long rim misses the cache at nearly every face; with no branch to
// mispredict, those misses overlap.
func (e *engine) prune(r *rim, id int32) {
	faces, kept := r.faces, 0
	for _, at := range faces {
		f, p := e.face(at), item(e.places, at)
		if f.label != id {
			continue
		}
		*slot(faces, kept) = at
		kept += int(*p/inRim) & oneIf(e.exposed(f, *p))
		*p &^= inRim
	}
	for _, at := range faces[:kept] {
		*item(e.places, at) |= inRim
	}
	r.faces, r.pruned = faces[:kept], kept
}

// exposeNeighbours lists the faces of a label next to one that it has lost.
func (e *engine) exposeNeighbours(id, lost int32) {
	for _, step := range e.stepsAt(lost) {
		if at := lost + int32(step); e.face(at).label == id && *item(e.places, at)&inRim == 0 {
			e.list(e.label(id), at)
		}
	}
}

// rimOf returns the exposed faces of a large label for a scan. If the budget
// cannot pay for them it returns none, and so ends the search.
func (s *search) rimOf(id int32) []int32 {
	region := s.label(id)
	if region.rim() == 0 {
		region.setRim(s.rims.take())
		r := &s.rims.lists[region.rim()]
		for at, n := region.face, region.size; n > 0; at, n = s.face(at).next, n-1 {
			p := item(s.places, at)
			if *p &^= inRim; s.exposed(s.face(at), *p) {
				*p |= inRim
				s.rims.add(r, at)
			}
		}
		r.pruned = len(r.faces)
	} else if r := &s.rims.lists[region.rim()]; r.pruned <= s.budget-s.work {
		s.prune(r, id)
	}
	r := &s.rims.lists[region.rim()]
	if r.pruned > s.budget-s.work {
		s.work = max(s.work, s.budget)
		return nil
	}
	return r.faces
}
