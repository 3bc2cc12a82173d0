package tjoin

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueueYieldsEventsInOrderUpToTheHorizon(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	q := queue{timeShift: 24, goesOn: 1 << 23}
	for trial := range 100 {
		spread := int64(1) << random.IntN(32)
		q.horizon = 8 * spread
		q.clear(trial * trial)
		waiting := map[happening]int64{}
		for step := range 100 + 200*(trial/98) { // the last run out of entries
			for i := range random.IntN(2 + trial%9*trial%80 + 60*(trial/98)) {
				time, what := q.now+random.Int64N(spread), happens(int32(step*200+i), up)
				q.push(time, what)
				if q.makeRoom(); time <= q.horizon {
					waiting[what] = time
				}
			}
			times := slices.Collect(maps.Values(waiting))
			got := q.popEarliest()
			if time, found := waiting[got]; (got == nothing) != (len(times) == 0) || (got != nothing && (!found || time != q.now || time != slices.Min(times))) {
				t.Fatalf("trial %d, step %d: got %d at time %d, which is not the earliest", trial, step, got, q.now)
			}
			delete(waiting, got)
		}
	}
}
