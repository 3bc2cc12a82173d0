package lattice

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxSites is the largest number of sites in a lattice (16384 x 16384). It
// keeps every site, bond and face index inside 32 bits.
const MaxSites = 1 << 28

// Boundary says in which directions a lattice is periodic.
type Boundary int

// The boundary conditions. The zero value is HalfTorus.
const (
	HalfTorus Boundary = iota // periodic in x, open in y
	Open                      // open in both directions
	Torus                     // periodic in both directions
)

var boundaryNames = [...]string{HalfTorus: "half-torus", Open: "open", Torus: "torus"}

// String returns the name that ParseBoundary reads.
func (b Boundary) String() string {
	if b < 0 || int(b) >= len(boundaryNames) {
		return fmt.Sprintf("Boundary(%d)", int(b))
	}
	return boundaryNames[b]
}

// ParseBoundary reads "half-torus", "open" or "torus".
func ParseBoundary(name string) (Boundary, error) {
	for b, known := range boundaryNames {
		if name == known {
			return Boundary(b), nil
		}
	}
	return 0, fmt.Errorf("unknown boundary %q: use half-torus, open or torus", name)
}

// Shape is the size and boundary of a square lattice. Site (x, y) has index
// y*LX + x and owns two bonds:
//
//	site ---- 2*site ---- (x+1, y)
//	 |
//	2*site+1      plaquette number site
//	 |
//	(x, y+1)
//
// Bonds that would cross an open edge have a number but do not exist. A
// periodic side of 2 has double bonds, and one of 1 bonds a site to itself.
type Shape struct {
	LX, LY   int
	Boundary Boundary
}

// ParseShape reads a size such as "64" (square) or "64x16" (LX = 64, LY = 16).
func ParseShape(size string, boundary Boundary) (Shape, error) {
	first, second, rectangle := strings.Cut(strings.ToLower(size), "x")
	if !rectangle {
		second = first
	}
	lx, errX := strconv.Atoi(strings.TrimSpace(first))
	ly, errY := strconv.Atoi(strings.TrimSpace(second))
	if errX != nil || errY != nil {
		return Shape{}, fmt.Errorf("size %q is not of the form L or LXxLY, such as 64 or 64x16", size)
	}
	shape := Shape{LX: lx, LY: ly, Boundary: boundary}
	return shape, shape.Validate()
}

// Validate returns an error unless a lattice can have this shape.
func (s Shape) Validate() error {
	switch {
	case s.Boundary < HalfTorus || s.Boundary > Torus:
		return fmt.Errorf("unknown boundary %d", int(s.Boundary))
	case s.LX < 1 || s.LY < 1:
		return fmt.Errorf("size %dx%d: both sides must be at least 1", s.LX, s.LY)
	case s.LX > MaxSites/s.LY:
		return fmt.Errorf("size %dx%d has more than the limit of %d sites", s.LX, s.LY, MaxSites)
	}
	return nil
}

// String describes the shape, as in "64x16 half-torus".
func (s Shape) String() string { return fmt.Sprintf("%dx%d %v", s.LX, s.LY, s.Boundary) }

// Sites returns the number of spins.
func (s Shape) Sites() int { return s.LX * s.LY }

// HasBond reports whether a bond number below 2*Sites() names a real bond.
func (s Shape) HasBond(bond int) bool {
	site := bond / 2
	if bond%2 == 0 {
		return s.Boundary != Open || site%s.LX != s.LX-1
	}
	return s.Boundary == Torus || site < s.Sites()-s.LX
}

// Ends returns the site that owns a bond and the site at its other end.
func (s Shape) Ends(bond int) (site, other int) {
	site = bond / 2
	switch {
	case bond%2 == 1:
		return site, (site + s.LX) % s.Sites()
	case site%s.LX == s.LX-1:
		return site, site + 1 - s.LX
	}
	return site, site + 1
}
