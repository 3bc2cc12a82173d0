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
	sites   []ringSite
	buckets [maxCost + 1][]int32
	ring    []int32
}

// maxCost is the highest cost of a bond.
const maxCost = 63

type ringSite struct {
	distance int32
	bond     int32  // the last bond of the best path
	seams    sector // the seams that this path crosses an odd number of times
	done     bool
}

const far = 1 << 30

// find returns a ring that separates a sector from the periodic one, and the
// seams that it crosses. It is the cheapest such ring through the start, less
// any part that it would travel twice, and is valid until the next call.
func (f *ringFinder) find(shape lattice.Shape, cost []uint8, start int32, from sector) ([]int32, sector) {
	f.shape, f.sites = shape, bulk.Resize(f.sites, shape.Sites())
	for i := range f.sites {
		f.sites[i] = ringSite{distance: far}
	}
	f.sites[start].distance = 0
	f.buckets[0] = append(f.buckets[0], start)
	lx, n := int32(shape.LX), int32(shape.Sites())
	best, closing, crossed := int32(far), int32(0), periodic
	for distance := int32(0); 2*distance < best; distance++ {
		bucket := &f.buckets[distance%(maxCost+1)]
		for i := 0; i < len(*bucket); i++ {
			at := (*bucket)[i]
			here := &f.sites[at]
			if here.done {
				continue
			}
			here.done = true
			x := at % lx
			steps := [4]struct {
				site, bond int32
				seam       sector
			}{{at + 1, 2 * at, 0}, {at - 1, 2 * (at - 1), 0}, {at + lx, 2*at + 1, 0}, {at - lx, 2*(at-lx) + 1, 0}}
			if x == lx-1 {
				steps[0].site, steps[0].seam = at+1-lx, antiX
			}
			if x == 0 {
				steps[1].site, steps[1].bond, steps[1].seam = at-1+lx, 2*(at-1+lx), antiX
			}
			if at >= n-lx {
				steps[2].site, steps[2].seam = at+lx-n, antiY
			}
			if at < lx {
				steps[3].site, steps[3].bond, steps[3].seam = at-lx+n, 2*(at-lx+n)+1, antiY
			}
			for _, step := range &steps {
				next, reach, seams := &f.sites[step.site], distance+int32(cost[step.bond]), here.seams^step.seam
				if reach < next.distance {
					next.distance, next.bond, next.seams = reach, step.bond, seams
					f.buckets[reach%(maxCost+1)] = append(f.buckets[reach%(maxCost+1)], step.site)
				} else if (seams ^ next.seams).separates(from) && next.done && reach+next.distance < best {
					best, closing, crossed = reach+next.distance, step.bond, seams^next.seams
				}
			}
		}
		*bucket = (*bucket)[:0]
	}
	for i := range f.buckets {
		f.buckets[i] = f.buckets[i][:0]
	}
	return f.close(closing, start), crossed
}

// close joins the paths from the start to both ends of a bond.
func (f *ringFinder) close(closing, start int32) []int32 {
	a, b := f.shape.Ends(int(closing))
	// Clear done on one path, so that the other can tell where they part.
	for at := a; ; at = f.before(at) {
		if f.sites[at].done = false; at == int(start) {
			break
		}
	}
	f.ring = f.ring[:0]
	for ; f.sites[b].done; b = f.before(b) {
		f.ring = append(f.ring, f.sites[b].bond)
	}
	slices.Reverse(f.ring)
	f.ring = append(f.ring, closing)
	for ; a != b; a = f.before(a) {
		f.ring = append(f.ring, f.sites[a].bond)
	}
	return f.ring
}

func (f *ringFinder) before(site int) int {
	a, b := f.shape.Ends(int(f.sites[site].bond))
	return a + b - site
}
