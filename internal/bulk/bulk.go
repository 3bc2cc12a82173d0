// Package bulk allocates the large arrays that hold a lattice or its solution.
package bulk

import "unsafe"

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

// Reserve is Roomy that has a number of cores first touch new memory. That can
// take longer than filling it.
func Reserve[T any](workers int, s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	s = Roomy(s, n)
	Share(workers, n, 1<<20, s, func(s []T, _, from, to int) { clear(s[from:to]) })
	return s
}

// Roomy is Resize for a length that differs a little from sample to sample, and
// should not need new memory each time.
func Roomy[T any](s []T, n int) []T {
	if cap(s) < n {
		s = Resize(s, n+n/32+min(n, 1<<12))
	}
	return s[:n]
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

// Bytes views small integers, such as spins, as bytes.
func Bytes[T ~int8](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// Pairs views a slice two items at a time, such as the bonds of each site.
// Loops over the view need fewer bounds checks.
func Pairs[T any](s []T) [][2]T {
	return unsafe.Slice((*[2]T)(unsafe.Pointer(unsafe.SliceData(s))), len(s)/2)
}
