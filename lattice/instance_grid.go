package lattice

import (
	"cmp"
	"fmt"
	"slices"

	"spinwall/lattice/internal/edgelist"
)

// grid is a guess at how a file numbers its sites: from base, row by row.
//
//	base          base+1  ...  base+width-1    wrapRows joins the ends of a row,
//	base+width    ...                          wrapColumns those of a column.
type grid struct {
	base, width, height   int
	wrapRows, wrapColumns bool
}

func (g grid) sites() int { return g.width * g.height }

func (g grid) bonds() int { return bondCount(g.width, g.height, g.wrapRows, g.wrapColumns) }

func bondCount(width, height int, wrapRows, wrapColumns bool) int {
	bonds := 2 * width * height
	if !wrapRows {
		bonds -= height
	}
	if !wrapColumns {
		bonds -= width
	}
	return bonds
}

// fit is the outcome of trying the edges on a grid, whose wraps it sets.
type fit struct {
	grid
	misfits     int
	firstMisfit edgelist.Edge
	// rowWrap and columnWrap are the lines of the first edges that wrap.
	rowWrap, columnWrap int32
}

// try finds the edges that do not join neighbours, and gives up after more
// than maxMisfits. A side below 3 never appears to wrap.
func (g grid) try(list *edgelist.List, maxMisfits int) fit {
	f := fit{grid: g}
	sites := g.sites()
	for _, e := range list.All() {
		low, high := int(min(e.I, e.J))-g.base, int(max(e.I, e.J))-g.base
		switch gap := high - low; {
		case low < 0 || high >= sites:
		case gap == 0, gap == g.width, gap == 1 && high%g.width != 0:
			continue
		case gap == g.width-1 && low%g.width == 0:
			f.wrapRows, f.rowWrap = true, cmp.Or(f.rowWrap, e.Line)
			continue
		case gap == sites-g.width:
			f.wrapColumns, f.columnWrap = true, cmp.Or(f.columnWrap, e.Line)
			continue
		}
		if f.misfits++; f.misfits == 1 {
			f.firstMisfit = e
		}
		if f.misfits > maxMisfits {
			break
		}
	}
	return f
}

// checkDensity refuses a size that the file's own length does not back, so
// that a few bytes cannot claim gigabytes.
func checkDensity(sites int64, list *edgelist.List) error {
	if sites > 4096+16*int64(list.Len()) {
		return fmt.Errorf("%d sites are too many for the %d bonds listed: if the rest are zero, give --shape", sites, list.Len())
	}
	return nil
}

// findGrids returns the grids on which every edge joins neighbours, or blames
// an edge if there is none.
func findGrids(list *edgelist.List, o ReadOptions) ([]fit, error) {
	if err := checkSites(list, o); err != nil {
		return nil, err
	}
	sites, widths := int(list.Header.Sites), []int{o.LX, o.LY}
	if o.LX != 0 {
		sites = o.LX * o.LY
	} else {
		widths = likelyWidths(list)
	}
	likely := gridsOf(list, sites, widths)
	if o.LX == 0 {
		// Omitted bonds can hide a width, which must still count as a rival.
		widths = append(widths, sites)
		for width := 2; width*width <= sites; width++ {
			if sites%width == 0 {
				widths = append(widths, width, sites/width)
			}
		}
	}
	var fits []fit
	for _, g := range gridsOf(list, sites, widths) {
		if f := g.try(list, 0); f.misfits == 0 {
			fits = append(fits, f)
		}
	}
	if len(fits) == 0 {
		return nil, blameMisfit(list, likely, o)
	}
	return fits, nil
}

// checkSites compares the site numbers with the header and the given size.
func checkSites(list *edgelist.List, o ReadOptions) error {
	header := list.Header
	sites, source := header.Sites, fmt.Sprintf("the header on line %d", header.Line)
	if o.LX != 0 {
		if sites != edgelist.Unknown && sites != int64(o.LX*o.LY) {
			return fmt.Errorf("line %d: the header has %d sites, but the shape %dx%d has %d", header.Line, sites, o.LX, o.LY, o.LX*o.LY)
		}
		sites, source = int64(o.LX*o.LY), fmt.Sprintf("the shape %dx%d", o.LX, o.LY)
	}
	limit, origin := sites, ""
	switch {
	case sites == 0:
		return fmt.Errorf("line %d: the header announces no sites", header.Line)
	case sites == edgelist.Unknown:
		limit = int64(list.Highest) - 1 // finds the line of the highest site
	case list.Lowest == 0:
		limit, origin = sites-1, ", counted from 0 as this file does"
	}
	if o.LX == 0 && sites != edgelist.Unknown {
		if err := checkDensity(sites, list); err != nil {
			return fmt.Errorf("line %d: %w", header.Line, err)
		}
	}
	sparse := checkDensity(int64(list.Highest), list)
	if int64(list.Highest) <= limit || sites == edgelist.Unknown && sparse == nil {
		return nil
	}
	for _, e := range list.All() {
		if site := max(e.I, e.J); int64(site) > limit && sites == edgelist.Unknown {
			return fmt.Errorf("line %d: %w", e.Line, sparse)
		} else if int64(site) > limit {
			return fmt.Errorf("line %d: site %d is beyond the %d sites of %s%s", e.Line, site, sites, source, origin)
		}
	}
	return nil
}

// likelyWidths derives row lengths from the commonest gaps between the ends of
// an edge. A lattice has at most four: 1, width, width-1 and sites-width.
func likelyWidths(list *edgelist.List) []int {
	type tally struct{ gap, edges int }
	var tallies []tally
	for _, e := range list.All() {
		gap := int(max(e.I-e.J, e.J-e.I))
		if k := slices.IndexFunc(tallies, func(t tally) bool { return t.gap == gap }); k >= 0 {
			tallies[k].edges++
		} else if gap > 0 && len(tallies) < 64 {
			tallies = append(tallies, tally{gap, 1})
		}
	}
	slices.SortStableFunc(tallies, func(a, b tally) int { return b.edges - a.edges })
	var widths []int
	for _, t := range tallies[:min(len(tallies), 4)] {
		if t.gap > 1 {
			widths = append(widths, t.gap)
		}
		widths = append(widths, t.gap+1)
	}
	return append(widths, list.Highest, list.Highest+1) // a chain
}

// gridsOf returns the distinct grids of the given widths, for either base.
// Without a number of sites, the highest site sets the last row.
func gridsOf(list *edgelist.List, sites int, widths []int) []grid {
	var grids []grid
	for _, width := range widths {
		for base := 1; base >= 0 && width > 0; base-- {
			g := grid{base: base, width: width, height: sites / width}
			if sites == edgelist.Unknown {
				g.height = (list.Highest-base)/width + 1
			}
			inRange := list.Len() == 0 || base <= list.Lowest && list.Highest-base < g.sites()
			if inRange && (sites == edgelist.Unknown || g.sites() == sites) && !slices.Contains(grids, g) {
				grids = append(grids, g)
			}
		}
	}
	return grids
}

// blameMisfit names the first edge that is out of place on the closest grid.
func blameMisfit(list *edgelist.List, grids []grid, o ReadOptions) error {
	best := fit{misfits: list.Len() + 1}
	for _, g := range grids {
		if f := g.try(list, best.misfits); f.misfits < best.misfits {
			best = f
		}
	}
	e := best.firstMisfit
	if best.width == 0 {
		return fmt.Errorf("the bonds do not form a square lattice of %d sites", list.Header.Sites)
	}
	if o.LX == 0 && best.misfits > 1+list.Len()/8 {
		return fmt.Errorf("line %d: the bonds do not form a square lattice numbered row by row: sites %d and %d are not neighbours in the closest one, %dx%d, nor are the ends of %d more bonds",
			e.Line, e.I, e.J, best.width, best.height, best.misfits-1)
	}
	return fmt.Errorf("line %d: sites %d and %d are not neighbours in a %dx%d square lattice", e.Line, e.I, e.J, best.width, best.height)
}
