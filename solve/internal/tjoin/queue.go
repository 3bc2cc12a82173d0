package tjoin

// event is a moment at which something may happen to the tree: the edge from
// a growing face in some direction becomes tight, or a shrinking label reaches
// its next face or radius zero. Events are never cancelled; each is checked
// when it falls due.
type event struct {
	time      int64
	subject   int32 // a face, or a label if direction is inward
	direction int32
}

const inward = 4

// queue yields events in order of time, and in order of arrival among those
// that are due at once. That keeps a search through ties breadth-first.
type queue struct {
	now  int64
	due  []event
	next int // the first event in due that has not been taken
	heap []event
}

func (q *queue) reset() { q.now, q.due, q.next, q.heap = 0, q.due[:0], 0, q.heap[:0] }

func (q *queue) push(ev event) {
	if ev.time == q.now {
		q.due = append(q.due, ev)
		return
	}
	q.heap = append(q.heap, ev)
	heap := q.heap
	i := len(heap) - 1
	for i > 0 && heap[(i-1)/2].time > ev.time {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = ev
}

// pop takes the next event and advances the clock, if there is one before limit.
func (q *queue) pop(limit int64) (event, bool) {
	if q.now >= limit {
		return event{}, false
	}
	if q.next < len(q.due) {
		q.next++
		return q.due[q.next-1], true
	}
	heap := q.heap
	if len(heap) == 0 || heap[0].time >= limit {
		return event{}, false
	}
	first, n := heap[0], len(heap)-1
	last := heap[n]
	i := 0
	for c := 1; c < n; c = 2*i + 1 {
		c += int(uint64(heap[c+1].time-heap[c].time) >> 63)
		if heap[c].time >= last.time {
			break
		}
		heap[i], i = heap[c], c
	}
	heap[i] = last
	q.now, q.heap, q.due, q.next = first.time, heap[:n], q.due[:0], 0
	return first, true
}
