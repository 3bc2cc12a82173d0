package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

// forgetOwnPeak keeps this process's peak out of that of its next child, which
// inherits it. What it holds now, some tens of megabytes, remains a floor.
func forgetOwnPeak() error {
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // see proc_pid_clear_refs(5)
}

// peakBytes returns the largest resident memory of a process that has ended.
func peakBytes(process *os.ProcessState) float64 {
	return 1024 * float64(process.SysUsage().(*syscall.Rusage).Maxrss)
}
