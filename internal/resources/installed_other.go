//go:build !darwin && !windows

package resources

// installedMemory is not needed where /proc/meminfo tells what is available.
func installedMemory() int64 { return 0 }
