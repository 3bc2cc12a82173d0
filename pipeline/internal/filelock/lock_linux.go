package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lock takes a record lock rather than a flock, which some cluster filesystems
// keep to one node. It belongs to the open file, not to the process.
func lock(f *os.File) error {
	for {
		err := unix.FcntlFlock(f.Fd(), unix.F_OFD_SETLKW, &unix.Flock_t{Type: unix.F_WRLCK})
		if !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}
