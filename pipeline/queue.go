package pipeline

import (
	"sync"
	"sync/atomic"

	"spinwall/pipeline/internal/sampleset"
)

// queue hands out the missing samples of one size: series by series, and each
// in increasing order, so that a run that is stopped leaves few gaps.
type queue struct {
	limit, offset, step int64        // the samples are offset, offset+step, ... below limit
	skipped             atomic.Int64 // samples that others finished during this run

	mutex  *sync.Mutex // guards the rest, and the sets that the saver adds to
	series []*seriesState
	next   int64
}

// seriesState is what a run knows of a series beyond its own open file.
type seriesState struct {
	key     seriesKey
	initial *sampleset.Set // in the dataset when the run began
	rivals  sampleset.Set  // seen in other files since then
	stamps  map[string]stamp
}

// take appends up to count samples of one series, or returns nil at the end.
func (q *queue) take(samples []int64, count int) (*seriesState, []int64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for ; len(q.series) > 0; q.series, q.next = q.series[1:], q.offset {
		series := q.series[0]
		for ; q.next < q.limit && len(samples) < count; q.next += q.step {
			switch {
			case series.initial.Has(q.next):
			case series.rivals.Has(q.next):
				q.skipped.Add(1)
			default:
				samples = append(samples, q.next)
			}
		}
		if len(samples) > 0 {
			return series, samples
		}
	}
	return nil, nil
}
