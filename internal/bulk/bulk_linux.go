package bulk

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for 2 MB pages under a large new slice, which saves
// most page faults and misses in the address cache.
func preferHugePages[T any](s []T) {
	size := uintptr(len(s)) * unsafe.Sizeof(s[0])
	if size < 4<<20 {
		return
	}
	start := unsafe.Pointer(unsafe.SliceData(s))
	toPage := -uintptr(start) % uintptr(os.Getpagesize())
	// It is only advice: a kernel that refuses it loses nothing but speed.
	_ = unix.Madvise(unsafe.Slice((*byte)(start), size)[toPage:], unix.MADV_HUGEPAGE)
}
