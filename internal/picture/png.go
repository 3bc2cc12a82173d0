package picture

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// WritePNG draws the scene as a PNG image.
func (s Scene) WritePNG(w io.Writer) error {
	l, err := s.layOut()
	if err != nil {
		return err
	}
	canvas := image.NewPaletted(image.Rectangle{Max: l.size}, paletteWithGreys())
	fill(canvas, l.plot.Inset(-1), frameInk)
	l.paintCells(canvas)
	for _, lines := range l.strokes() {
		l.paintStroke(canvas, lines)
	}
	if err := l.paintLegend(canvas); err != nil {
		return err
	}
	return png.Encode(w, canvas)
}

// paletteWithGreys adds the shades that smooth the edges of letters.
func paletteWithGreys() color.Palette {
	colours := slices.Clone(palette)
	for shade := 0x28; shade < 0xff; shade += 0x16 {
		colours = append(colours, color.Gray{uint8(shade)})
	}
	return colours
}

func fill(canvas *image.Paletted, r image.Rectangle, colour ink) {
	r = r.Intersect(canvas.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := canvas.Pix[canvas.PixOffset(r.Min.X, y):][:r.Dx()]
		for x := range row {
			row[x] = colour
		}
	}
}

func (l *layout) paintCells(canvas *image.Paletted) {
	for y := 0; y < l.Lattice.LY; y += l.step {
		for x := 0; x < l.Lattice.LX; x += l.step {
			corner := l.corner(image.Pt(x, y))
			fill(canvas, image.Rect(0, 0, l.cell, l.cell).Add(corner), l.cellInk(x, y))
		}
	}
}

func (l *layout) paintStroke(canvas *image.Paletted, lines stroke) {
	before := image.Pt(lines.width/2, lines.width/2)
	after := image.Pt(lines.width, lines.width).Sub(before)
	for s := range lines.segments {
		fill(canvas, image.Rectangle{l.corner(s.from).Sub(before), l.corner(s.to).Add(after)}, lines.ink)
	}
}

func (l *layout) paintLegend(canvas *image.Paletted) error {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(l.textSize), DPI: 72})
	if err != nil {
		return err
	}
	pen := font.Drawer{Dst: canvas, Src: image.NewUniform(color.Gray{0x28}), Face: face}
	for _, entry := range l.legend {
		if entry.ink == lightCell || entry.ink == darkCell {
			fill(canvas, entry.swatch.Inset(-1), frameInk)
		}
		fill(canvas, entry.swatch, entry.ink)
		pen.Dot = fixed.P(entry.text.X, entry.text.Y)
		pen.DrawString(entry.label)
	}
	return face.Close()
}
