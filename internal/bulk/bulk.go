// Package bulk allocates the large arrays that hold a lattice or its solution.
package bulk

// Resize returns a slice of n items with arbitrary contents, reusing s if it
// has room.
func Resize[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	s = make([]T, n)
	preferHugePages(s)
	return s
}

// Grow makes room for n more items. A long slice grows eightfold: append would
// leave several times the final size as garbage, whereas spare capacity is
// never touched and so takes no real memory.
func Grow[T any](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	factor := 2
	if cap(s) >= 1<<13 {
		factor = 8
	}
	return append(make([]T, 0, max(factor*cap(s), len(s)+n)), s...)
}
