// Package filelock provides an exclusive lock between processes, which the
// operating system releases when its holder dies.
package filelock

import (
	"fmt"
	"os"
)

// Lock waits for the lock on a file, which it creates if need be. The lock
// also excludes other goroutines of this process.
func Lock(path string) (unlock func(), err error) {
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if err := lock(f); err != nil {
		_ = f.Close()
		return nil, fmt.Errorf("locking %s (the filesystem must support file locks): %w", path, err)
	}
	// Nothing was written, and closing releases the lock even if it fails.
	return func() { _ = f.Close() }, nil
}
