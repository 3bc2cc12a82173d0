package bulk

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for 2 MB pages under a large new slice, which saves
// most page faults and misses in the address cache.
func preferHugePages[T any](s []T) { advise(s, 4<<20, unix.MADV_HUGEPAGE) }

// Discard gives the pages under a large slice without pointers back to the system.
// The slice stays usable, and its contents become arbitrary.
func Discard[T int32 | uint64](s []T) { advise(s[:cap(s)], 1<<17, unix.MADV_DONTNEED) }

// advise gives advice on the whole pages of a slice of at least so many bytes.
func advise[T any](s []T, least uintptr, advice int) {
	size, page := uintptr(len(s))*unsafe.Sizeof(s[0]), uintptr(os.Getpagesize())
	if size < max(least, 2*page) {
		return
	}
	start := unsafe.Pointer(unsafe.SliceData(s))
	toPage := -uintptr(start) % page
	// A kernel that refuses it loses nothing but speed or memory.
	_ = unix.Madvise(unsafe.Slice((*byte)(start), size)[toPage:][:(size-toPage)/page*page], advice)
}
