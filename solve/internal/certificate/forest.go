package certificate

import "spinwall/lattice"

// Forest decides whether spins exist with given products on some bonds, by
// union-find on the sites. The zero value is ready.
type Forest struct {
	// parent is one more than a site's parent, or 0 for a root. It is all zero
	// between calls.
	parent  []int32
	product []int8 // of a site's spin and its parent's
}

// Consistent reports whether some configuration has s_i s_j = pins[bond] on
// each of the bonds.
func (f *Forest) Consistent(shape lattice.Shape, pins []int8, bonds []int32) bool {
	if len(f.parent) < shape.Sites() {
		f.parent, f.product = make([]int32, shape.Sites()), make([]int8, shape.Sites())
	}
	consistent := true
	for _, bond := range bonds {
		a, b := shape.Ends(int(bond))
		rootA, signA := f.root(a)
		rootB, signB := f.root(b)
		if rootA != rootB {
			f.parent[rootB], f.product[rootB] = int32(rootA+1), signA*signB*pins[bond]
		} else if signA*signB != pins[bond] {
			consistent = false
		}
	}
	for _, bond := range bonds {
		a, b := shape.Ends(int(bond))
		f.parent[a], f.parent[b] = 0, 0
	}
	return consistent
}

// root also returns the product of the site's spin and the root's.
func (f *Forest) root(site int) (int, int8) {
	sign := int8(1)
	for f.parent[site] != 0 {
		if up := f.parent[site] - 1; f.parent[up] != 0 { // halve the path
			f.parent[site], f.product[site] = f.parent[up], f.product[site]*f.product[up]
		}
		sign *= f.product[site]
		site = int(f.parent[site] - 1)
	}
	return site, sign
}
