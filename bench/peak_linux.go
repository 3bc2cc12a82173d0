package main

import (
	"os"
	"syscall"
)

// peakBytes returns the largest resident memory of a process that has ended.
func peakBytes(process *os.ProcessState) float64 {
	return 1024 * float64(process.SysUsage().(*syscall.Rusage).Maxrss)
}
