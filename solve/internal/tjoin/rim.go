package tjoin

import (
	"sync"

	"spinwall/internal/bulk"
)

// A large label keeps a rim: a list that includes all its faces with a
// neighbour outside it, so that a rescan costs its perimeter and not its area.
// The list may also hold inner faces, faces that have left the label and
// repeats; scanRim prunes those.
const rimThreshold = 32

// rimPool recycles the rim lists. Entry 0 is unused.
type rimPool struct {
	lists [][]int32
	mutex sync.Mutex // guards free and used; a list belongs to its label
	free  []int32
	used  int32
}

func (p *rimPool) reset(faces int) {
	// Labels with a rim are disjoint and have at least half the threshold.
	p.lists = bulk.Resize(p.lists, faces/(rimThreshold/2)+2)
	p.free, p.used = p.free[:0], 0
}

func (p *rimPool) take() (rim int32) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if n := len(p.free); n > 0 {
		rim, p.free = p.free[n-1], p.free[:n-1]
		return rim
	}
	p.used++
	return p.used
}

func (p *rimPool) drop(region *label) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.free = append(p.free, region.rim)
	region.rim = 0
}

func (e *engine) dropSmallRim(region *label) {
	if region.size < rimThreshold/2 {
		e.rims.drop(region)
	}
}

// list adds a face to a label's rim.
func (e *engine) list(region *label, at int32) {
	e.face(at).listed = true
	e.rims.lists[region.rim] = append(e.rims.lists[region.rim], at)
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
	var rim []int32
	if region.rim == 0 {
		region.rim = s.rims.take()
		rim = s.rims.lists[region.rim][:0]
		for at, n := region.head, region.size; n > 0; at, n = s.face(at).next, n-1 {
			rim = append(rim, at)
		}
	} else {
		rim = s.rims.lists[region.rim][:0]
		for _, at := range s.rims.lists[region.rim] {
			if f := s.face(at); f.label == id && f.listed {
				f.listed = false
				rim = append(rim, at)
			}
		}
	}
	kept := rim[:0]
	for _, at := range rim {
		exposed := s.exposed(at)
		if s.face(at).listed = exposed; !exposed {
			continue
		}
		kept = append(kept, at)
		if region.state == growing {
			s.scan(at)
		} else {
			s.scanBack(at)
		}
	}
	s.rims.lists[region.rim] = kept
}
