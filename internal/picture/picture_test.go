package picture

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"spinwall/domainwall"
	"spinwall/lattice"
)

func sample(t *testing.T, shape lattice.Shape, number int64) *lattice.Lattice {
	t.Helper()
	l, err := lattice.Sample{Shape: shape, Number: number}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// render returns the ink of the decoded PNG at a position given in half cells.
func render(t *testing.T, scene Scene) func(x2, y2 int) ink {
	t.Helper()
	var file bytes.Buffer
	if err := scene.WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	decoded, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	l, _ := scene.layOut()
	return func(x2, y2 int) ink {
		at := l.plot.Min.Add(image.Pt(x2, y2).Mul(l.cell).Div(2))
		return ink(palette.Index(decoded.At(at.X, at.Y)))
	}
}

func stripes(sites int) lattice.Spins {
	spins := make(lattice.Spins, sites)
	for site := range spins {
		spins[site] = int8(1 - site%3%2*2)
	}
	return spins
}

func TestPixelsShowSpinsAndBrokenBonds(t *testing.T) {
	for _, boundary := range []lattice.Boundary{lattice.Open, lattice.HalfTorus, lattice.Torus} {
		l := sample(t, lattice.Shape{LX: 7, LY: 5, Boundary: boundary}, 0)
		spins := stripes(l.Sites())
		at := render(t, Scene{Lattice: l, Spins: spins})
		for bond, j := range l.J {
			site, other := l.Ends(bond)
			x2, y2 := 2*(site%l.LX)+1, 2*(site/l.LX)+1
			if dark := at(x2, y2) == darkCell; dark != (spins[site] < 0) {
				t.Errorf("%v: site %d has spin %d, dark %v", l.Shape, site, spins[site], dark)
			}
			broken := j*int64(spins[site]*spins[other]) < 0
			x2, y2 = x2+1-bond%2, y2+bond%2
			if (at(x2, y2) == brokenInk) != broken || (at(x2%(2*l.LX), y2%(2*l.LY)) == brokenInk) != broken {
				t.Errorf("%v: bond %d is drawn wrongly (broken: %v)", l.Shape, bond, broken)
			}
		}
	}
}

func TestTheWallRunsBetweenTheDomains(t *testing.T) {
	wrapped := false
	for number := range int64(8) {
		l := sample(t, lattice.Shape{LX: 6, LY: 9}, number)
		wall, err := domainwall.Find(l)
		if err != nil {
			t.Fatal(err)
		}
		wrapped = wrapped || slices.ContainsFunc(wall.Path, func(p domainwall.Point) bool { return p.X < 0 || p.X >= 6 })
		at := render(t, Scene{Lattice: l, Wall: &wall})
		drawn := 0
		for bond := range l.J {
			if !l.HasBond(bond) {
				continue
			}
			site, other := l.Ends(bond)
			x2, y2 := 2*(site%l.LX)+1, 2*(site/l.LX)+1
			differ := at(x2, y2) != at(2*(other%l.LX)+1, 2*(other/l.LX)+1)
			isWall := at(x2+1-bond%2, y2+bond%2) == wallInk
			if negated := other < site; isWall != (differ != negated) {
				t.Errorf("sample %d, bond %d: wall %v, cells differ %v", number, bond, isWall, differ)
			}
			if isWall {
				drawn++
			}
		}
		if drawn != wall.Length {
			t.Errorf("sample %d: %d bonds drawn of %d", number, drawn, wall.Length)
		}
	}
	if !wrapped {
		t.Error("no wall crossed the periodic edge")
	}
}

func TestSVGIsWellFormedAndBoundedAtEverySize(t *testing.T) {
	for _, shape := range []lattice.Shape{{LX: 1, LY: 1}, {LX: 30, LY: 20}, {LX: 210, LY: 210}, {LX: 9000, LY: 2}} {
		scene := Scene{Lattice: sample(t, shape, 0), Spins: stripes(shape.Sites())}
		var file strings.Builder
		if err := scene.WriteSVG(&file); err != nil {
			t.Fatal(err)
		}
		var svg struct {
			Title  string     `xml:"title"`
			Images []struct{} `xml:"image"`
			Paths  []struct{} `xml:"path"`
		}
		if err := xml.Unmarshal([]byte(file.String()), &svg); err != nil {
			t.Fatal(err)
		}
		large := shape.LX > 200
		if svg.Title != shape.String() || (len(svg.Images) == 1) != large || (len(svg.Paths) == 2) == large || file.Len() > 300<<10 {
			t.Errorf("%v: %+v in %d bytes", shape, svg, file.Len())
		}
		if l, _ := scene.layOut(); l.plot.Dx() > maxPixels || !l.plot.In(image.Rectangle{Max: l.size}) {
			t.Errorf("%v: plot %v in %v", shape, l.plot, l.size)
		}
	}
}

func TestMissingSpinsAreAnError(t *testing.T) {
	l := sample(t, lattice.Shape{LX: 3, LY: 3}, 0)
	for _, scene := range []Scene{{}, {Lattice: l}, {Lattice: l, Spins: stripes(8)}, {Lattice: l, Wall: &domainwall.Wall{}}} {
		if scene.WritePNG(io.Discard) == nil || scene.WriteSVG(io.Discard) == nil {
			t.Errorf("%+v was drawn", scene)
		}
	}
}
