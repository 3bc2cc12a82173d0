// Package pipeline runs campaigns: it solves many random samples on all cores
// and keeps the results in a dataset, a folder that survives interruptions and
// that many processes can extend at once.
//
//	DIR/spinwall.json   the settings, and the samples that were asked for
//	DIR/samples/        one row a sample, in Parquet or Arrow files
//	DIR/walls/          with Geometry, the paths, in files of the same names
//	DIR/.spinwall/      the lock, and files that are not finished
//	DIR/damaged/        files that Repair has set aside
package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"spinwall/lattice"
	"spinwall/solve"
)

// Format is the file format of a dataset.
type Format string

// The formats. Each is also the extension of its files.
const (
	Parquet Format = "parquet" // the default
	Arrow   Format = "arrow"   // the Arrow IPC file format
)

// Settings are the choices that all rows of a dataset share.
type Settings struct {
	Seed     int64
	Boundary lattice.Boundary
	// Solver chooses the algorithm. Its Workers and SkipSpins are ignored.
	Solver solve.Options
	// ShortestWall is domainwall.Options.Shortest.
	ShortestWall bool
	// Geometry keeps the path of every wall.
	Geometry bool
	// Extended collects extended ground states of a torus instead of walls.
	Extended bool
	Format   Format
}

// Campaign asks for samples 0 to Samples-1 of every size with every law of
// couplings.
type Campaign struct {
	Settings
	// Sizes take their boundary from Settings.
	Sizes []lattice.Shape
	// Couplings is the Gaussian alone if it is empty.
	Couplings []lattice.Distribution
	Samples   int64
}

// Resolve fills in the defaults and sorts the sizes and couplings, or says why
// the campaign cannot be run.
func (c Campaign) Resolve() (Campaign, error) {
	c.Format = cmp.Or(c.Format, Parquet)
	c.Solver.Workers, c.Solver.SkipSpins = 0, false
	var err error
	if c.Solver, err = c.Solver.Resolve(); err != nil {
		return c, err
	}
	switch {
	case c.Format != Parquet && c.Format != Arrow:
		return c, fmt.Errorf("unknown format %q: use parquet or arrow", c.Format)
	case c.Seed < 0 || c.Seed > lattice.MaxSeed:
		return c, fmt.Errorf("seed %d is outside 0 to 2^53-1", c.Seed)
	case c.Samples < 1 || c.Samples > lattice.MaxSeed:
		return c, fmt.Errorf("the number of samples (%d) is outside 1 to 2^53-1", c.Samples)
	case len(c.Sizes) == 0:
		return c, errors.New("a campaign needs at least one size")
	case c.Extended && c.Boundary != lattice.Torus:
		return c, errors.New("extended ground states need the boundary torus")
	case !c.hasWalls() && (c.Geometry || c.ShortestWall):
		return c, errors.New("open grids and extended ground states have no wall, so neither its geometry nor a shortest one")
	}
	c.Sizes = slices.Clone(c.Sizes)
	for i := range c.Sizes {
		size := &c.Sizes[i]
		if size.Boundary != lattice.HalfTorus && size.Boundary != c.Boundary {
			return c, fmt.Errorf("the size %v does not have the campaign's boundary, %v", *size, c.Boundary)
		}
		size.Boundary = c.Boundary
		if err := size.Validate(); err != nil {
			return c, err
		}
	}
	slices.SortFunc(c.Sizes, compareShapes)
	c.Sizes = slices.Compact(c.Sizes)
	if len(c.Couplings) == 0 {
		c.Couplings = []lattice.Distribution{{}}
	}
	c.Couplings = slices.Compact(slices.SortedFunc(slices.Values(c.Couplings), compareCouplings))
	if int64(len(c.Sizes)*len(c.Couplings)) > lattice.MaxSeed/c.Samples {
		return c, errors.New("the campaign has more than 2^53 samples in all")
	}
	return c, c.try()
}

func (s Settings) hasWalls() bool { return s.Boundary != lattice.Open && !s.Extended }

// seriesKey names the samples of one size and one law of couplings.
type seriesKey struct {
	shape     lattice.Shape
	couplings lattice.Distribution
}

func (k seriesKey) compare(other seriesKey) int {
	return cmp.Or(compareShapes(k.shape, other.shape), compareCouplings(k.couplings, other.couplings))
}

func compareShapes(a, b lattice.Shape) int {
	return cmp.Or(cmp.Compare(a.Sites(), b.Sites()), cmp.Compare(a.LX, b.LX))
}

func compareCouplings(a, b lattice.Distribution) int {
	return cmp.Or(cmp.Compare(a.Family(), b.Family()), cmp.Compare(a.Dilution(), b.Dilution()), cmp.Compare(a.Parameter(), b.Parameter()))
}

// sizeName spells a shape as --sizes takes it.
func sizeName(s lattice.Shape) string {
	if s.LX == s.LY {
		return fmt.Sprint(s.LX)
	}
	return fmt.Sprintf("%dx%d", s.LX, s.LY)
}
