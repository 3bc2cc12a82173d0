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

// cache knows which patches a core has read last.
type cache struct {
	isWarm []bool // by patch
	latest [warmPatches]int32
	oldest int  // an index into latest
	sum    byte // of what was read, or the compiler would not read it
}

func (c *cache) fitPatches(patches int) {
	if len(c.isWarm) != patches {
		*c = cache{isWarm: make([]bool, patches)}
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
func (s *search) enter(at int32) {
	if !s.isWarm[uint32(at)>>patchShift] {
		s.readPatch(at)
	}
}

// readPatch may read what another core is writing beyond a fence. It uses none of
// that, but the race detector could not tell.
func (s *search) readPatch(at int32) {
	patch := int(at >> patchShift)
	s.isWarm[s.latest[s.oldest]] = false
	s.isWarm[patch], s.latest[s.oldest], s.oldest = true, int32(patch), (s.oldest+1)%warmPatches
	from, to := patch<<patchShift, min((patch+1)<<patchShift, len(s.faces))
	labels := s.labels[s.patchLabels[patch]:s.patchLabels[patch+1]]
	s.sum = touch(s.faces[from:to]) + touch(s.places[from:to]) + touch(labels)
	if s.isNarrow {
		s.sum += touch(s.narrows[from:to])
	} else {
		s.sum += touch(s.wides[from:to])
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
