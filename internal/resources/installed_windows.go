package resources

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func installedMemory() int64 {
	var kibibytes uint64 // stays 0, which stands for unknown, if the call fails
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if query.Find() == nil {
		_, _, _ = query.Call(uintptr(unsafe.Pointer(&kibibytes)))
	}
	return int64(kibibytes << 10)
}
