package tjoin

import (
	"sync"

	"spinwall/internal/bulk"
)

// joiner marks the bonds of the T-join that the matching stands for.
type joiner struct {
	unwinders []unwinder // one for each core
	// A label's inside is paired off from the terminal that is matched to the
	// outside, its base. Those of large labels wait here, as (label, base), so
	// that one huge blossom does not keep the other cores idle.
	waiting, later []edge

	mutex  sync.Mutex // guards later and broken
	broken []bool
}

const (
	labelsAtOnce = 1 << 10
	largeLabel   = 1 << 14 // in faces
)

func (j *joiner) join() {
	e := &j.unwinders[0].engine
	j.broken = bulk.Resize(j.broken, 2*e.shape.Sites())
	bulk.Share(len(j.unwinders), len(j.broken), 1<<20, j, func(j *joiner, _, from, to int) { clear(j.broken[from:to]) })
	bulk.Share(len(j.unwinders), len(e.labels), labelsAtOnce, j, func(j *joiner, worker, from, to int) {
		u := &j.unwinders[worker]
		u.pairOutside(max(int32(from), firstTerminal), int32(to))
		j.finish(u)
	})
	for len(j.later) > 0 {
		j.waiting, j.later = j.later, j.waiting[:0]
		bulk.Share(len(j.unwinders), len(j.waiting), labelsAtOnce/16, j, func(j *joiner, worker, from, to int) {
			u := &j.unwinders[worker]
			u.pending = append(u.pending, j.waiting[from:to]...)
			j.finish(u)
		})
	}
}

// finish pairs off the pending labels, and marks the bonds crossed.
func (j *joiner) finish(u *unwinder) {
	for len(u.pending) > 0 {
		rest := len(u.pending) - 1
		next := u.pending[rest]
		u.pending = u.pending[:rest]
		if u.pairInside(next.from, next.to); u.label(next.from).size >= largeLabel {
			j.mutex.Lock()
			j.later, u.pending = append(j.later, u.pending[rest:]...), u.pending[:rest]
			j.mutex.Unlock()
		}
	}
	bonds := u.takeBonds()
	j.mutex.Lock()
	defer j.mutex.Unlock()
	toggle(j.broken, bonds)
}

func toggle(broken []bool, bonds []int32) {
	for _, bond := range bonds {
		broken[bond] = !broken[bond]
	}
}

// pairOutside crosses the edges between the top-level regions among some labels,
// and leaves their blossoms pending.
func (u *unwinder) pairOutside(from, to int32) {
	u.matches, u.pending = bulk.Resize(u.matches, labelsAtOnce), bulk.Resize(u.pending, labelsAtOnce)
	matches, pending := 0, 0
	for id := from; id < to; id++ {
		region := u.label(id)
		*slot(u.matches, matches), *slot(u.pending, pending) = region.match, edge{id, region.match.from}
		topLevel := oneIf(region.state != absorbed)
		matches += topLevel & oneIf(region.match.from > region.match.to)
		pending += topLevel & oneIf(region.blossom != 0)
	}
	u.pending = u.pending[:pending]
	for _, match := range u.matches[:matches] {
		u.cross(match, nil)
	}
}

// pairInside pairs off the children of each blossom of a label, all but the one
// that holds the base. It leaves the small children pending, as (label, base).
func (u *unwinder) pairInside(host, base int32) {
	for number := u.label(host).blossom; number != 0; {
		b, holder := u.blossom(number), host
		for id := base; id != host; {
			into := u.label(id).into()
			if into == number {
				holder = id
			}
			id = u.blossom(into).host
		}
		// leave gives a child its base, and returns the next child.
		leave := func(id, terminal int32) int32 {
			if id == host {
				base = terminal
			} else if u.label(id).blossom != 0 {
				u.pending = append(u.pending, edge{id, terminal})
			}
			_, next := u.following(b, id)
			return next
		}
		for id := leave(holder, base); id != holder; {
			link, _ := u.following(b, id)
			u.cross(link, b)
			id = leave(id, link.from)
			id = leave(id, link.to)
		}
		number = b.below
	}
}
