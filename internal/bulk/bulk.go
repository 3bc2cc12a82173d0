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
