package resources

import (
	"errors"
	"os"
	"runtime"
	"runtime/debug"
)

// ResetPeak returns free memory to the system, and lowers this process's peak
// resident set to what it then holds. Only Linux can do the latter; elsewhere
// the error is errors.ErrUnsupported.
func ResetPeak() error {
	debug.FreeOSMemory()
	if runtime.GOOS != "linux" {
		return errors.ErrUnsupported
	}
	const resetPeak = "5" // see proc_pid_clear_refs(5)
	return os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0)
}
