package tjoin

import (
	"math/bits"
	"unsafe"
)

// A search hops from face to label to face, and on a large lattice each hop
// would wait for main memory. Reading a patch of the lattice in order costs
// about as much as two such waits. So a search reads every patch that it enters,
// unless it has done so lately. That changes no result.
const (
	patchShift  = 9  // a patch is 512 consecutive faces, with their labels
	warmPatches = 24 // so many fit the second-level cache
)

// reader is one core's copy of the engine, and knows which patches it has read last.
type reader struct {
	engine
	isWarm []bool // by patch
	latest [warmPatches]int32
	oldest int  // an index into latest
	sum    byte // of what was read, or the compiler would not read it
}

// open turns to a newly loaded lattice.
func (r *reader) open(e *engine) {
	if r.engine = *e; len(r.isWarm) != len(e.patchLabels) {
		r.isWarm, r.latest = make([]bool, len(e.patchLabels)), [warmPatches]int32{}
	}
}

// notePatches records the first label of each patch that begins in a stripe.
func (d *loader) notePatches(stripe int) {
	id, end := d.found[stripe].firstLabel, int32(stripe)*d.stripeSize+d.stripeWidth
	patch := (end - d.stripeWidth + 1<<patchShift - 1) >> patchShift
	for _, terminals := range d.terminalsOf(stripe) {
		if end += d.stripeWidth; patch<<patchShift < end {
			d.patchLabels[patch] = id
			patch++
		}
		id += int32(bits.OnesCount64(terminals))
	}
}

// enter readies the patch of a face.
func (r *reader) enter(at int32) {
	if !r.isWarm[uint32(at)>>patchShift] {
		r.readPatch(at)
	}
}

// readPatch may read what another core is writing beyond a fence. It uses none of
// that, but the race detector could not tell.
func (r *reader) readPatch(at int32) {
	patch := int(at >> patchShift)
	r.isWarm[r.latest[r.oldest]] = false
	r.isWarm[patch], r.latest[r.oldest], r.oldest = true, int32(patch), (r.oldest+1)%warmPatches
	from, to := patch<<patchShift, min((patch+1)<<patchShift, len(r.faces))
	labels := r.labels[r.patchLabels[patch]:r.patchLabels[patch+1]]
	r.sum = touch(r.faces[from:to]) + touch(r.places[from:to]) + touch(labels)
	if r.isNarrow {
		r.sum += touch(r.narrows[from:to])
	} else {
		r.sum += touch(r.wides[from:to])
	}
}

// touch reads a byte of each cache line.
func touch[T any](items []T) (sum byte) {
	start, size := unsafe.Pointer(unsafe.SliceData(items)), uintptr(len(items))*unsafe.Sizeof(items[0])
	for i := uintptr(0); i < size && !checked; i += 64 {
		sum += *(*byte)(unsafe.Add(start, i))
	}
	return sum
}
