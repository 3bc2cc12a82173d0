package tjoin

import (
	"math/bits"

	"spinwall/internal/bulk"
)

// happening is a growing face and the direction of an edge that may have become
// tight, or a shrinking label and inward: it has reached a face or radius zero.
type happening uint64

const (
	inward  = 4
	nothing = ^happening(0)
)

func happens(subject, direction int32) happening {
	return 8*happening(uint32(subject)) + happening(direction)
}

func (h happening) subject() int32   { return int32(h / 8) }
func (h happening) direction() int32 { return int32(h % 8) }

// event is a happening with its time in the bits above it, so that events
// compare by time. A bit between the two is set unless the event ends the
// search, so that among ties the end comes first:
//
//	|   time   | goesOn |   happening   |
//
// Events are never cancelled; each is checked when it falls due.
type event = uint64

const never = ^event(0)

// queue yields the events of one search in order of time.
//
// Most searches are soon over, and most edges never become tight. So the queue
// takes only the events up to a horizon. When none is left, the search moves
// the clock there, calls that time zero, and looks at its tree again.
//
// The time up to the horizon is cut into slots, each with a list that is in
// order (a calendar queue: Brown, 1988). An event joins the head of
// its list if it is no later than the head, and else goes to a heap. With slots
// of width 4, the events 9, 2, 13, 2, 8 and 3 end up as
//
//	slot 0: 2 2    slot 1:    slot 2: 8 9    slot 3: 13    heap: 3
type queue struct {
	now, horizon int64
	timeShift    uint8 // the number of bits below the time
	slotShift    uint8 // and below the slot
	goesOn       event

	count   int // of fresh
	used    int // of entries
	word    int // the words of filled before it are zero
	words   int // so many are in use
	heap    []event
	fresh   [256]event              // new events, in no order. A byte can index it.
	filled  [maxSlots/64 + 1]uint64 // a bit for each slot with a list
	heads   [maxSlots + 1]uint16    // by slot: an index into entries, or 0
	entries [maxEntries]event       // entry 0 ends every list
	next    [maxEntries]uint16      // by entry
}

const (
	maxSlots    = 1 << 12
	maxEntries  = 1 << 12
	crowd       = 64 // fresh events that may wait for the next pop
	scansAtOnce = 32 // the events of these fit behind a crowd
)

// clear empties the queue, and readies it for about a number of events.
func (q *queue) clear(events int) {
	if q.words == 1 {
		q.filled[0], *(*[64]uint16)(q.heads[:]) = 0, [64]uint16{}
	} else {
		clear(q.filled[:q.words])
		clear(q.heads[:64*q.words])
	}
	q.filled[q.words] = 0
	slotBits := min(max(bits.Len(uint(events))+2, 6), bits.Len(maxSlots-1))
	q.words, q.slotShift = 1<<(slotBits-6), q.timeShift+uint8(max(0, bits.Len64(uint64(q.horizon))-slotBits))
	q.filled[q.words] = 1 // stops the search for a list
	q.now, q.count, q.used, q.word, q.heap, q.entries[0] = 0, 0, 0, 0, q.heap[:0], never
}

// at returns an event that does not end the search.
func (q *queue) at(time int64, what happening) event {
	return event(time)<<(q.timeShift&63) | q.goesOn | event(what)
}

// push queues such an event unless it lies beyond the horizon.
func (q *queue) push(time int64, what happening) {
	*slot(q.fresh[:], q.count) = q.at(time, what)
	q.count += oneIf(time <= q.horizon)
}

// makeRoom keeps room for the events of scansAtOnce faces.
func (q *queue) makeRoom() {
	if q.count > crowd {
		q.file()
	}
}

// popEarliest takes the earliest event, and advances the clock to it.
func (q *queue) popEarliest() happening {
	q.file()
	word := q.word
	for *slot(q.filled[:], word) == 0 {
		word++
	}
	filled := slot(q.filled[:], word)
	head := slot(q.heads[:], 64*word+bits.TrailingZeros64(*filled))
	earliest, next := *slot(q.entries[:], int(*head)), *slot(q.next[:], int(*head))
	switch {
	case len(q.heap) > 0 && q.heap[0] < earliest:
		earliest = q.popHeap()
	case earliest == never:
		q.word, q.used = 0, 0
		return nothing
	default:
		*head, q.word = next, word
		*filled &= *filled - uint64(oneIf(next == 0))
	}
	q.now = int64(earliest >> (q.timeShift & 63))
	return happening(earliest & (q.goesOn - 1))
}

// file moves the fresh events to the lists. Those that are later than their list's
// head are first gathered for the heap, so that the loop has no call.
func (q *queue) file() {
	if q.used+q.count >= maxEntries {
		q.emptyLists()
	}
	late := 0
	used, shift, count, ties := q.used, q.slotShift&63, q.count, q.goesOn-1
	for i := range count {
		ev := *slot(q.fresh[:], i)
		number := int(ev >> shift)
		head := *slot(q.heads[:], number)
		if *slot(q.entries[:], int(head))|ties < ev {
			*slot(q.fresh[:], late) = ev
			late++
			continue
		}
		used++
		*slot(q.entries[:], used), *slot(q.next[:], used), *slot(q.heads[:], number) = ev, head, uint16(used)
		*slot(q.filled[:], number>>6) |= 1 << (number & 63)
	}
	q.used, q.count = used, 0
	for _, ev := range q.fresh[:late] {
		q.pushHeap(ev)
	}
}

// emptyLists frees all entries, by moving their events to the heap.
func (q *queue) emptyLists() {
	for word := q.word; word < q.words; word++ {
		for filled := &q.filled[word]; *filled != 0; *filled &= *filled - 1 {
			for head := &q.heads[64*word+bits.TrailingZeros64(*filled)]; *head != 0; *head = q.next[*head] {
				q.pushHeap(q.entries[*head])
			}
		}
	}
	q.used = 0
}

func (q *queue) pushHeap(ev event) {
	i := len(q.heap)
	if i == cap(q.heap) {
		old := q.heap
		q.heap = bulk.Grow(old, 64)
		bulk.Discard(old)
	}
	q.heap = q.heap[:i+1]
	heap := q.heap
	for ; i > 0 && *slot(heap, (i-1)>>1) > ev; i = (i - 1) >> 1 {
		*slot(heap, i) = *slot(heap, (i-1)>>1)
	}
	*slot(heap, i) = ev
}

func (q *queue) popHeap() event {
	heap := q.heap
	first, n := heap[0], len(heap)-1
	last := heap[n]
	i := 0
	for c := 1; c < n; c = 2*i + 1 {
		c += oneIf(*slot(heap, c+1) < *slot(heap, c))
		if *slot(heap, c) >= last {
			break
		}
		*slot(heap, i), i = *slot(heap, c), c
	}
	*slot(heap, i) = last
	q.heap = heap[:n]
	return first
}
