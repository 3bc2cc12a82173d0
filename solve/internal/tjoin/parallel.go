package tjoin

import "sync"

// both runs two functions at once. A panic in either resurfaces in the caller,
// where it can be recovered, once both have ended.
func both(first, second func()) {
	var done sync.WaitGroup
	var cause any
	done.Go(func() {
		defer func() { cause = recover() }()
		second()
	})
	defer func() {
		if done.Wait(); cause != nil {
			panic(cause)
		}
	}()
	first()
}

// inParallel splits the range from 0 to n evenly among the workers. With one
// worker it does not allocate, provided that do captures nothing.
func inParallel[T any](workers, n int, shared T, do func(shared T, from, to int)) {
	split(workers, 0, n, shared, do)
}

func split[T any](workers, from, to int, shared T, do func(shared T, from, to int)) {
	if workers <= 1 || to-from <= 1 {
		do(shared, from, to)
		return
	}
	middle := from + (to-from)*(workers/2)/workers
	both(
		func() { split(workers/2, from, middle, shared, do) },
		func() { split(workers-workers/2, middle, to, shared, do) },
	)
}
