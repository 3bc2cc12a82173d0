package torus

import (
	"slices"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// ringFinder looks for cheap rings of bonds round the torus, by Dijkstra's
// algorithm with a bucket for each distance.
type ringFinder struct {
	shape   lattice.Shape
	cost    []uint8 // by bond
	sites   []ringSite
	buckets [maxCost + 1][]int32
	ring    []int32

	// The cheapest ring so far is two paths from the start and the bond between their ends.
	from, crossed sector
	best, closing int32
}

// maxCost is the highest cost of a bond.
const maxCost = 63

// ringSite holds the best path to a site in one word, which is replaced without a branch:
//
//	| distance (31 bits) | last bond (30) | seams crossed an odd number of times (2) | done (1) |
type ringSite uint64

const (
	done          ringSite = 1
	distanceShift          = 33
	far                    = 1 << 30
)

func (s ringSite) distance() int32 { return int32(s >> distanceShift) }
func (s ringSite) bond() int32     { return int32(s >> 3 & (1<<30 - 1)) }
func (s ringSite) seams() sector   { return sector(s >> 1 & 3) }

// find returns a ring that separates a sector from the periodic one, and the
// seams that it crosses. It is the cheapest such ring through the start, less
// any part that it would travel twice, and is valid until the next call.
func (f *ringFinder) find(shape lattice.Shape, cost []uint8, start int32, from sector) ([]int32, sector) {
	f.shape, f.cost, f.from, f.best, f.sites = shape, cost, from, far, bulk.Resize(f.sites, shape.Sites())
	for i := range f.sites {
		f.sites[i] = far << distanceShift
	}
	f.sites[start], f.buckets[0] = 0, append(f.buckets[0], start)
	lx, n := int32(shape.LX), int32(shape.Sites())
	for distance := int32(0); 2*distance < f.best; distance++ {
		bucket := &f.buckets[distance%(maxCost+1)]
		for i := 0; i < len(*bucket); i++ {
			at := (*bucket)[i]
			here := f.sites[at]
			if here&done != 0 {
				continue
			}
			f.sites[at] |= done
			// Each of these is all ones if the step wraps round the torus.
			x := at % lx
			right, left, down, up := (lx-2-x)>>31, (x-1)>>31, (n-lx-1-at)>>31, (at-lx)>>31
			before, above := at-1+lx&left, at-lx+n&up
			f.offer(here, at+1-lx&right, 2*at, antiX&sector(right))
			f.offer(here, before, 2*before, antiX&sector(left))
			f.offer(here, at+lx-n&down, 2*at+1, antiY&sector(down))
			f.offer(here, above, 2*above+1, antiY&sector(up))
		}
		*bucket = (*bucket)[:0]
	}
	for i := range f.buckets {
		f.buckets[i] = f.buckets[i][:0]
	}
	return f.close(start), f.crossed
}

// offer extends a path across a bond, which may lie on a seam, to a site.
func (f *ringFinder) offer(path ringSite, site, bond int32, seam sector) {
	known, reach, seams := f.sites[site], path.distance()+int32(f.cost[bond]), path.seams()^seam
	better := (reach - known.distance()) >> 31 // all ones or zero
	f.sites[site] ^= (known ^ (ringSite(reach)<<distanceShift | ringSite(bond)<<3 | ringSite(seams)<<1)) & ringSite(better)
	if turns := (seams ^ known.seams()) & -sector(known&done); turns.separates(f.from) && reach+known.distance() < f.best {
		f.best, f.closing, f.crossed = reach+known.distance(), bond, turns
	}
	bucket := &f.buckets[reach&maxCost]
	*bucket = append(*bucket, site)
	*bucket = (*bucket)[:len(*bucket)-1-int(better)]
}

// close joins the paths from the start to both ends of the closing bond.
func (f *ringFinder) close(start int32) []int32 {
	a, b := f.shape.Ends(int(f.closing))
	// Clear done on one path, so that the other can tell where they part.
	for at := a; ; at = f.before(at) {
		if f.sites[at] &^= done; at == int(start) {
			break
		}
	}
	f.ring = f.ring[:0]
	for ; f.sites[b]&done != 0; b = f.before(b) {
		f.ring = append(f.ring, f.sites[b].bond())
	}
	slices.Reverse(f.ring)
	f.ring = append(f.ring, f.closing)
	for ; a != b; a = f.before(a) {
		f.ring = append(f.ring, f.sites[a].bond())
	}
	return f.ring
}

func (f *ringFinder) before(site int) int {
	a, b := f.shape.Ends(int(f.sites[site].bond()))
	return a + b - site
}
