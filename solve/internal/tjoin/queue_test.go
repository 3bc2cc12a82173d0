package tjoin

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueueYieldsEventsInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var q queue
	for trial := range 400 {
		spread := int64(1) << random.IntN(50)
		q.reset(key(1)<<random.IntN(56) - 1)
		var waiting []event
		for step := range 300 {
			for i := range 1 + random.IntN(1+trial%9*trial%80) {
				ev := event{keyAt(q.now + random.Int64N(spread)), happens(int32(step*100+i), up)}
				ev.key -= key(oneIf(random.IntN(300) == 0))
				q.push(ev)
				waiting = append(waiting, ev)
			}
			got := q.pop()
			index := slices.Index(waiting, got)
			if index < 0 || q.now != int64(got.key/2) || slices.ContainsFunc(waiting, func(ev event) bool { return ev.key < got.key }) {
				t.Fatalf("trial %d, step %d: got %v at time %d, which is not the earliest", trial, step, got, q.now)
			}
			if got.key%2 == 0 {
				break
			}
			waiting = slices.Delete(waiting, index, index+1)
		}
	}
}
