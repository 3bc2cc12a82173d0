// Package picture draws spin configurations and domain walls as PNG or SVG.
//
// Site (x, y) is a square cell, with y = 0 at the top as in a spins file. A
// bond is drawn as the side that its two cells share, so broken bonds form
// strings between frustrated plaquettes, and the wall runs between cells.
package picture

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"iter"

	"spinwall/domainwall"
	"spinwall/lattice"
)

// Scene is what to draw: one configuration, or a wall with its flipped domain.
type Scene struct {
	Lattice *lattice.Lattice
	Spins   lattice.Spins    // drawn if Wall is nil
	Wall    *domainwall.Wall // needs the spins of both its states
}

// ink indexes the palette.
type ink = uint8

const (
	paper ink = iota
	lightCell
	darkCell
	brokenInk
	wallInk
	frameInk
)

// The hues stay apart for colour-blind readers, and the shades in grey print.
var palette = color.Palette{
	paper:     color.RGBA{0xff, 0xff, 0xff, 0xff},
	lightCell: color.RGBA{0xf6, 0xf3, 0xea, 0xff},
	darkCell:  color.RGBA{0x9c, 0xc3, 0xe4, 0xff},
	brokenInk: color.RGBA{0xd5, 0x5e, 0x00, 0xff},
	wallInk:   color.RGBA{0x14, 0x1c, 0x2b, 0xff},
	frameInk:  color.RGBA{0x8a, 0x8f, 0x98, 0xff},
}

const (
	targetPixels = 1000 // the longer side of a small lattice
	maxPixels    = 4096 // and of a large one
	bondPixels   = 4    // the smallest cell that has room for its bonds
	// Above this side, broken bonds would hide the domains of a wall.
	maxSideWithBondsAndWall = 128
)

// segment is a horizontal or vertical line between two corners of cells.
type segment struct{ from, to image.Point }

// layout is a scene with its sizes in pixels.
type layout struct {
	Scene
	// Every step-th site gets a cell of this many pixels; one of the two is 1.
	cell, step           int
	plot                 image.Rectangle // the lattice
	size                 image.Point     // the whole picture
	textSize             int
	bondWidth, wallWidth int // bondWidth is 0 if broken bonds are left out
	legend               []legendEntry
}

type legendEntry struct {
	label  string
	ink    ink
	swatch image.Rectangle // empty for the caption
	text   image.Point     // the left end of the baseline
}

func (s Scene) layOut() (*layout, error) {
	states := []lattice.Spins{s.Spins}
	if s.Wall != nil {
		s.Spins = s.Wall.Ground.Spins
		states = []lattice.Spins{s.Spins, s.Wall.Flipped.Spins}
	}
	for _, spins := range states {
		if spins == nil {
			return nil, errors.New("a picture needs the spins")
		}
		if _, err := s.Lattice.Energy(spins); err != nil {
			return nil, err
		}
	}
	side := max(s.Lattice.LX, s.Lattice.LY)
	l := &layout{Scene: s, step: (side + maxPixels - 1) / maxPixels}
	l.cell = max(1, min(max(targetPixels/side, bondPixels), maxPixels/side, 64))
	if l.cell >= bondPixels && (s.Wall == nil || side <= maxSideWithBondsAndWall) {
		l.bondWidth = max(1, l.cell/7)
	}
	extent := image.Pt(l.pixels(s.Lattice.LX), l.pixels(s.Lattice.LY))
	long := max(extent.X, extent.Y)
	l.wallWidth = max(3, l.cell/4, long/400)
	l.textSize = max(14, extent.X/50)
	margin := max(l.textSize, l.wallWidth)
	l.plot = image.Rectangle{Max: extent}.Add(image.Pt(margin, margin))
	l.placeLegend(margin)
	return l, nil
}

func (l *layout) pixels(cells int) int { return (cells*l.cell + l.step - 1) / l.step }

func (l *layout) corner(p image.Point) image.Point {
	return l.plot.Min.Add(image.Pt(l.pixels(p.X), l.pixels(p.Y)))
}

func (l *layout) caption() string {
	if l.Wall == nil {
		return l.Lattice.String()
	}
	return fmt.Sprintf("%v, wall of %d bonds, |ΔE| = %.6g", l.Lattice.Shape, l.Wall.Length, l.Lattice.Real(l.Wall.DeltaE))
}

// placeLegend puts the caption and a row of keys below the lattice.
func (l *layout) placeLegend(margin int) {
	keys := []legendEntry{{label: "spin +1", ink: lightCell}, {label: "spin -1", ink: darkCell}}
	if l.Wall != nil {
		keys = []legendEntry{{label: "unchanged", ink: lightCell}, {label: "flipped", ink: darkCell}, {label: "wall", ink: wallInk}}
	}
	if l.bondWidth > 0 {
		keys = append(keys, legendEntry{label: "broken bond", ink: brokenInk})
	}
	em := l.textSize
	width := func(text string) int { return len(text) * em * 6 / 10 } // generous for a sans-serif
	at := image.Pt(margin, l.plot.Max.Y+margin+em)
	l.legend = []legendEntry{{label: l.caption(), text: at}}
	at.Y += 3 * em / 2
	for _, key := range keys {
		key.swatch = image.Rect(at.X, at.Y-em*8/10, at.X+em, at.Y+em/10)
		if key.ink >= brokenInk {
			key.swatch = image.Rect(at.X, at.Y-em*9/20, at.X+em, at.Y-em/4)
		}
		key.text = at.Add(image.Pt(em*14/10, 0))
		at.X = key.text.X + width(key.label) + em
		l.legend = append(l.legend, key)
	}
	l.size = image.Pt(max(l.plot.Max.X, at.X-em, margin+width(l.caption()))+margin, at.Y+margin)
}

// cellInk shades a spin of -1, or with a wall the spins that differ between its
// states, taking the first site as unchanged.
func (l *layout) cellInk(x, y int) ink {
	site := y*l.Lattice.LX + x
	sign := l.Spins[site]
	if l.Wall != nil {
		sign *= l.Wall.Flipped.Spins[site] * l.Wall.Flipped.Spins[0] * l.Spins[0]
	}
	if sign < 0 {
		return darkCell
	}
	return lightCell
}

// brokenBonds yields the bonds that raise the energy of the (first) state.
func (l *layout) brokenBonds(yield func(segment) bool) {
	for bond, j := range l.Lattice.J {
		if j == 0 {
			continue
		}
		site, other := l.Lattice.Ends(bond)
		if j*int64(l.Spins[site]*l.Spins[other]) > 0 {
			continue
		}
		to := image.Pt(site%l.Lattice.LX+1, site/l.Lattice.LX+1)
		if !l.yieldImages(segment{to.Sub(image.Pt(bond%2, 1-bond%2)), to}, yield) {
			return
		}
	}
}

// wallSteps yields the steps of the wall, folded back into the lattice.
func (l *layout) wallSteps(yield func(segment) bool) {
	path := l.Wall.Path
	for k := 1; k < len(path); k++ {
		a, b := path[k-1], path[k]
		// Plaquette (X, Y) is the lower right corner of cell (X, Y).
		to := image.Pt(fold(int(max(a.X, b.X)), l.Lattice.LX)+1, fold(int(max(a.Y, b.Y)), l.Lattice.LY)+1)
		from := to.Sub(image.Pt(1, 0))
		if a.X == b.X {
			from = to.Sub(image.Pt(0, 1))
		}
		if !l.yieldImages(segment{from, to}, yield) {
			return
		}
	}
}

func fold(coordinate, side int) int { return (coordinate%side + side) % side }

// yieldImages yields a segment, and again on the opposite edge if it lies on a
// periodic one.
func (l *layout) yieldImages(s segment, yield func(segment) bool) bool {
	var shift image.Point
	if s.from.X == l.Lattice.LX {
		shift.X = l.Lattice.LX
	} else if s.from.Y == l.Lattice.LY {
		shift.Y = l.Lattice.LY
	}
	return yield(s) && (shift == image.Point{} || yield(segment{s.from.Sub(shift), s.to.Sub(shift)}))
}

// stroke is a set of segments drawn alike.
type stroke struct {
	segments iter.Seq[segment]
	width    int
	ink      ink
}

// strokes returns the lines to draw over the cells, the lowest first.
func (l *layout) strokes() []stroke {
	var strokes []stroke
	if l.bondWidth > 0 {
		strokes = append(strokes, stroke{l.brokenBonds, l.bondWidth, brokenInk})
	}
	if l.Wall != nil {
		strokes = append(strokes, stroke{l.wallSteps, l.wallWidth, wallInk})
	}
	return strokes
}
