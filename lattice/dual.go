package lattice

// Faces returns the size of the range of face numbers, which are the vertices
// of the dual graph. The plaquette to the right of and below a site has that
// site's number. Face Sites() is the outside of an open grid, or the outer
// face above row 0 of a half-torus; face Sites()+1 is the outer face below a
// half-torus. Numbers that a shape does not need touch no bond.
func (s Shape) Faces() int { return s.Sites() + 2 }

// Sides returns the two faces that a real bond separates: above and below a
// bond along x, left and right of a bond along y. They can be the same face.
func (s Shape) Sides(bond int) (before, after int) {
	site := bond / 2
	x, y := site%s.LX, site/s.LX
	if bond%2 == 0 {
		return s.face(x, y-1), s.face(x, y)
	}
	return s.face(x-1, y), s.face(x, y)
}

// face returns the face to the right of and below (x, y), for x, y >= -1.
func (s Shape) face(x, y int) int {
	switch {
	case s.Boundary == Open && (x < 0 || y < 0 || x == s.LX-1 || y == s.LY-1):
		return s.Sites()
	case s.Boundary == HalfTorus && y < 0:
		return s.Sites()
	case s.Boundary == HalfTorus && y == s.LY-1:
		return s.Sites() + 1
	}
	if x < 0 {
		x += s.LX
	}
	if y < 0 {
		y += s.LY
	}
	return y*s.LX + x
}

// Frustrated reports for each face, outer ones included, whether an odd number
// of negative bonds surrounds it. A zero coupling counts as positive.
func (l *Lattice) Frustrated() []bool {
	odd := make([]bool, l.Faces())
	for bond, j := range l.J {
		if j < 0 {
			before, after := l.Sides(bond)
			odd[before] = !odd[before]
			odd[after] = !odd[after]
		}
	}
	return odd
}
