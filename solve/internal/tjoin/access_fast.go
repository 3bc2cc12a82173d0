//go:build !race && !checked

package tjoin

import "unsafe"

// The searches look up faces and labels without bounds checks. Their numbers
// come from the engine's own tables, never from input. Builds with the race
// detector or the tag "checked" use access_checked.go, and CI runs the tests
// that way too.

func (e *engine) face(at int32) *face {
	return (*face)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(e.faces)), uintptr(at)*unsafe.Sizeof(face{})))
}

func (e *engine) label(id int32) *label {
	return (*label)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(e.labels)), uintptr(id)*unsafe.Sizeof(label{})))
}

// beside returns the face a step away from f, which is face number at.
func (e *engine) beside(f *face, _, step int32) *face {
	return (*face)(unsafe.Add(unsafe.Pointer(f), int(step)*int(unsafe.Sizeof(face{}))))
}
