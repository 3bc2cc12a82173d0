package picture

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"io"
)

// maxVectorSites is the largest lattice whose cells and broken bonds are paths.
// Beyond it they are an embedded image, since viewers stall on millions of
// segments. The wall and the legend are always vectors.
const maxVectorSites = 200 * 200

// WriteSVG draws the scene as one svg element, which is a file of its own and
// can also be put inside HTML.
func (s Scene) WriteSVG(w io.Writer) error {
	l, err := s.layOut()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	shown := l.size.Mul(min(l.size.X, targetPixels)).Div(l.size.X)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%d" height="%d" viewBox="0 0 %d %d" role="img">`+"\n<title>%s</title>\n",
		shown.X, shown.Y, l.size.X, l.size.Y, l.caption())
	writeRect(out, image.Rectangle{Max: l.size}, paper)
	writeRect(out, l.plot.Inset(-1), frameInk)
	strokes := l.strokes()
	if l.Lattice.Sites() <= maxVectorSites && l.step == 1 {
		l.writeCells(out)
	} else {
		var painted []stroke
		if l.bondWidth > 0 {
			painted, strokes = strokes[:1], strokes[1:]
		}
		if err := l.writeImage(out, painted); err != nil {
			return err
		}
	}
	for _, lines := range strokes {
		l.writeStroke(out, lines)
	}
	for _, entry := range l.legend {
		if entry.ink == lightCell || entry.ink == darkCell {
			writeRect(out, entry.swatch.Inset(-1), frameInk)
		}
		if !entry.swatch.Empty() {
			writeRect(out, entry.swatch, entry.ink)
		}
		fmt.Fprintf(out, `<text x="%d" y="%d" font-family="Helvetica, Arial, sans-serif" font-size="%d" fill="%s">%s</text>`+"\n",
			entry.text.X, entry.text.Y, l.textSize, hex(wallInk), entry.label)
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func hex(colour ink) string {
	r, g, b, _ := palette[colour].RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

func writeRect(out io.Writer, r image.Rectangle, colour ink) {
	fmt.Fprintf(out, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n", r.Min.X, r.Min.Y, r.Dx(), r.Dy(), hex(colour))
}

// writeCells draws each run of dark cells in a row as one rectangle.
func (l *layout) writeCells(out io.Writer) {
	writeRect(out, l.plot, lightCell)
	fmt.Fprintf(out, `<path fill="%s" shape-rendering="crispEdges" d="`, hex(darkCell))
	for y := range l.Lattice.LY {
		for x := 0; x < l.Lattice.LX; x++ {
			start := x
			for x < l.Lattice.LX && l.cellInk(x, y) == darkCell {
				x++
			}
			if corner, run := l.corner(image.Pt(start, y)), l.pixels(x-start); run > 0 {
				fmt.Fprintf(out, "M%d %dh%dv%dh-%dz", corner.X, corner.Y, run, l.cell, run)
			}
		}
	}
	fmt.Fprintln(out, `"/>`)
}

func (l *layout) writeImage(out io.Writer, strokes []stroke) error {
	canvas := image.NewPaletted(l.plot, palette)
	l.paintCells(canvas)
	for _, lines := range strokes {
		l.paintStroke(canvas, lines)
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, canvas); err != nil {
		return err
	}
	fmt.Fprintf(out, `<image x="%d" y="%d" width="%d" height="%d" xlink:href="data:image/png;base64,%s"/>`+"\n",
		l.plot.Min.X, l.plot.Min.Y, l.plot.Dx(), l.plot.Dy(), base64.StdEncoding.EncodeToString(encoded.Bytes()))
	return nil
}

func (l *layout) writeStroke(out io.Writer, lines stroke) {
	fmt.Fprintf(out, `<path fill="none" stroke="%s" stroke-width="%d" stroke-linecap="square" d="`, hex(lines.ink), lines.width)
	for s := range lines.segments {
		from, to := l.corner(s.from), l.corner(s.to)
		if from.X == to.X {
			fmt.Fprintf(out, "M%d %dv%d", from.X, from.Y, to.Y-from.Y)
		} else {
			fmt.Fprintf(out, "M%d %dh%d", from.X, from.Y, to.X-from.X)
		}
	}
	fmt.Fprintln(out, `"/>`)
}
