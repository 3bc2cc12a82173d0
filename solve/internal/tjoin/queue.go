package tjoin

import "spinwall/internal/bulk"

// A key orders events. It is twice the time, plus one unless the event ends
// the search, so that among ties the end comes first.
type key = uint64

const never = ^key(0)

func keyAt(time int64) key { return 2*key(time) + 1 }

// event is a moment at which something may happen to the tree. Events are never
// cancelled; each is checked when it falls due.
type event struct {
	key  key
	what happening
}

// happening is a growing face and the direction of an edge that may have become
// tight, or a shrinking label and inward: it has reached a face or radius zero.
type happening uint64

const inward = 4

func happens(subject, direction int32) happening { return 8*happening(subject) + happening(direction) }

func (h happening) subject() int32   { return int32(h / 8) }
func (h happening) direction() int32 { return int32(h % 8) }

const (
	freshSize = 64
	crowded   = 24 // pop sorts the fresh events out when there are more
	fewEnough = 12 // and files the near ones unless they are this few
)

// queue yields the events of one search in order of time.
//
// Most searches are over after a few events, and most events never fall due.
// So new events are merely appended to a short array, which a loop without
// branches searches for the earliest. When that gets crowded, the events beyond
// a horizon are set aside unsorted, and only the others are ever put in order.
// At time 2, with the horizon at key 20:
//
//	fresh  9 5 31 13 5 44 8     becomes
//	far    31 44                looked at again when the clock passes the horizon
//	due    5 5                  tight now; first in, first out
//	heap   8 9 13
type queue struct {
	now int64

	// The fresh events. The arrays are long enough for a byte to index them
	// without a bounds check.
	count uint8
	keys  [256]key
	whats [256]happening

	far     []event
	horizon key // far events lie after it and filed ones do not; never before any is either
	stride  key // how far the horizon moves

	// due keeps a search through ties breadth-first. Those before next are taken.
	due  []happening
	next int
	heap []event
}

// reset empties the queue. Any stride is correct; a good one is a little less
// than the typical gap between a face and its neighbour.
func (q *queue) reset(stride key) {
	q.now, q.count, q.horizon, q.stride = 0, 0, never, stride
	q.far, q.due, q.next, q.heap = q.far[:0], q.due[:0], 0, q.heap[:0]
}

func (q *queue) push(ev event) { q.setCount(q.offer(q.count, ev.key, ev.what, 1)) }

// offer writes a fresh event at an index, and returns the next free index: the
// same one unless keep is 1.
func (q *queue) offer(index uint8, k key, what happening, keep int) uint8 {
	q.keys[index], q.whats[index] = k, what
	return index + uint8(keep)
}

// setCount keeps room for the four events of a scan.
func (q *queue) setCount(count uint8) {
	if q.count = count; count > freshSize-4 {
		q.sortOut()
	}
}

func (q *queue) sortOut() {
	if q.horizon == never {
		q.horizon = keyAt(q.now) + q.stride
	}
	far := bulk.Grow(q.far, freshSize)
	room := (*[freshSize]event)(far[len(far):][:freshSize])
	var near uint8
	horizon := q.horizon
	for i := range q.count {
		ev := event{q.keys[i], q.whats[i]}
		room[(i-near)%freshSize] = ev
		near = q.offer(near, ev.key, ev.what, oneIf(ev.key <= horizon))
	}
	q.far, q.count = far[:len(far)+int(q.count-near)], near
	if near > fewEnough {
		for i := range near {
			q.file(event{q.keys[i], q.whats[i]})
		}
		q.count = 0
	}
}

func (q *queue) file(ev event) {
	if ev.key == keyAt(q.now) {
		if len(q.due) == cap(q.due) {
			q.due, q.next = q.due[:copy(q.due, q.due[q.next:])], 0
			q.due = bulk.Grow(q.due, len(q.due)/2+1)
		}
		q.due = append(q.due, ev.what)
		return
	}
	q.heap = append(q.heap, ev)
	heap := q.heap
	i := uint(len(heap) - 1)
	for ; i > 0 && heap[(i-1)/2].key > ev.key; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = ev
}

// widen moves the horizon past the earliest event, and the clock up to it. The
// heap and due are empty when it is called, and soonest is the first fresh key.
func (q *queue) widen(soonest key) {
	for _, ev := range q.far {
		soonest = min(soonest, ev.key)
	}
	q.now = int64(soonest / 2)
	horizon := soonest + min(q.stride+1, never-1-soonest)
	far := q.far
	kept := len(far)
	for i := len(far) - 1; i >= 0; i-- {
		if far[i].key <= horizon {
			q.file(far[i])
			kept--
			far[i] = far[kept]
		}
	}
	// Doubling bounds the passes over events that stay far.
	if kept > len(far)/8*7 && q.stride < never/2 {
		q.stride = 2*q.stride + 1
	}
	q.far, q.horizon = far[:kept], horizon
}

// pop takes the next event and advances the clock to it.
func (q *queue) pop() event {
	if q.count > crowded {
		q.sortOut()
	}
	for {
		soonest, index := q.earliestFresh()
		switch {
		case q.horizon == never: // all events are fresh
		case len(q.heap) > 0 && q.heap[0].key <= soonest && (q.next == len(q.due) || q.heap[0].key < keyAt(q.now)):
			return q.popHeap()
		case q.next < len(q.due) && keyAt(q.now) <= soonest:
			ev := event{keyAt(q.now), q.due[q.next]}
			if q.next++; q.next == len(q.due) {
				q.due, q.next = q.due[:0], 0
			}
			return ev
		case soonest > q.horizon:
			q.widen(soonest)
			continue
		}
		ev := event{soonest, q.whats[index]}
		q.count--
		q.keys[index], q.whats[index] = q.keys[q.count], q.whats[q.count]
		q.now = int64(soonest / 2)
		return ev
	}
}

// earliestFresh returns the first of the smallest keys and its index. Inlined,
// the index would feed a load, and the compiler would then use branches.
//
//go:noinline
func (q *queue) earliestFresh() (key, uint8) {
	count := int(q.count)
	pad := (*[3]key)(q.keys[q.count%128:])
	pad[0], pad[1], pad[2] = never, never, never
	earliest, index := never, 0
	for i := 0; i < count && i < freshSize; i += 4 {
		if k := q.keys[i]; k < earliest {
			earliest, index = k, i
		}
		if k := q.keys[i+1]; k < earliest {
			earliest, index = k, i+1
		}
		if k := q.keys[i+2]; k < earliest {
			earliest, index = k, i+2
		}
		if k := q.keys[i+3]; k < earliest {
			earliest, index = k, i+3
		}
	}
	return earliest, uint8(index)
}

func (q *queue) popHeap() event {
	heap := q.heap
	first, n := heap[0], len(heap)-1
	last := heap[n]
	i := 0
	for c := 1; c < n; c = 2*i + 1 {
		c += oneIf(heap[c+1].key < heap[c].key)
		if heap[c].key >= last.key {
			break
		}
		heap[i], i = heap[c], c
	}
	heap[i] = last
	q.now, q.heap = int64(first.key/2), heap[:n]
	return first
}
