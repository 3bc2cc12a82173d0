//go:build !linux

package bulk

func preferHugePages[T any]([]T) {}

// Discard does nothing on this system.
func Discard[T int32 | uint64]([]T) {}
