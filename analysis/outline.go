package analysis

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlinedText draws text as filled shapes. An SVG file only names its font,
// and a viewer that substitutes another makes the labels overlap.
type outlinedText struct{ vg.CanvasWriterTo }

func (c outlinedText) FillString(face font.Face, at vg.Point, text string) {
	perEm := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(perEm)
	var buffer sfnt.Buffer
	var path vg.Path
	for offset, letter := range text {
		index, err := face.Face.GlyphIndex(&buffer, letter)
		var segments sfnt.Segments
		if err == nil {
			segments, err = face.Face.LoadGlyph(&buffer, index, perEm, nil)
		}
		if err != nil {
			c.CanvasWriterTo.FillString(face, at, text)
			return
		}
		origin := at.X + face.Width(text[:offset])
		for _, segment := range segments {
			var p [3]vg.Point
			for i, arg := range segment.Args {
				p[i] = vg.Point{X: origin + unit*vg.Length(arg.X), Y: at.Y - unit*vg.Length(arg.Y)}
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p[0])
			case sfnt.SegmentOpLineTo:
				path.Line(p[0])
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(p[0], p[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(p[0], p[1], p[2])
			}
		}
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
