package tjoin

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
)

var update = flag.Bool("update", false, "draw the figures of docs/solver.md again")

// The figures of docs/solver.md are drawn from the engine's own state.
func TestTheManualShowsWhatTheEngineDoes(t *testing.T) {
	for name, got := range walkThrough(figureLattice) {
		path := "../../../docs/figures/solver-" + name + ".svg"
		if *update {
			if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(want), "\r", "") != got {
			t.Errorf("%s is out of date (%v): run this test with -update, and read docs/solver.md against it", path, err)
		}
	}
}

// Each site has its bond to the right, and then its bond downwards.
var figureLattice = &lattice.Lattice{Shape: lattice.Shape{LX: 6, LY: 5}, Scale: 1, J: []int64{
	2, 2, 2, 2, -1, 1, 1, 2, 2, 1, 2, 1,
	1, 1, 2, 2, 1, 2, 1, 2, 2, 1, -2, 1,
	1, 2, 1, 2, 2, 2, 2, 2, 2, -1, 2, 1,
	1, 2, 2, 2, 1, 1, -1, 1, 1, 1, 1, -1,
	1, 0, -1, 0, 2, 0, -1, 0, 1, 0, 2, 0,
}}

// walkThrough searches from each terminal in turn, and then across.
func walkThrough(l *lattice.Lattice) map[string]string {
	s, figures := New(Options{Packing: true}), map[string]string{}
	s.loader.load(l, 1, false)
	w := &s.workers[0]
	w.begin(&s.engine)
	s.joiner.unwinders[0].open(&s.engine)
	draw := func(name string, layers ...func(*figure)) {
		f := &figure{Solver: s, l: l}
		f.frame()
		for _, layer := range layers {
			layer(f)
		}
		f.labels()
		figures[name] = f.String() + "</svg>\n"
	}
	draw("start", (*figure).regions)
	for id := firstTerminal; int(id) < len(w.labels); id++ {
		if w.lastBlossom == 0 {
			draw("grow", (*figure).regions, (*figure).matches)
		}
		w.settle(id, math.MaxInt)
	}
	draw("blossom", (*figure).regions, (*figure).matches)
	w.findOuterMates()
	s.joiner.join()
	s.flip()
	draw("wall", (*figure).regions, func(f *figure) { f.bonds(s.changed, "#c00") })
	draw("cuts", (*figure).cuts, (*figure).broken)
	return figures
}

type figure struct {
	strings.Builder
	*Solver
	l *lattice.Lattice
}

const cell, margin = 64, 16 // in pixels

var palette = []string{"#9ecae1", "#fdd0a2", "#a1d99b", "#dadaeb", "#fcc5c0", "#e5d8bd", "#b3e2cd", "#fff2ae"}

// pixels places the site (x, y).
func pixels(x, y float64) (float64, float64) { return margin + cell*x, margin + cell*(y+0.75) }

func (f *figure) line(x0, y0, x1, y1 float64, colour string, width int) {
	x0, y0 = pixels(x0, y0)
	x1, y1 = pixels(x1, y1)
	fmt.Fprintf(f, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%d"/>`+"\n", x0, y0, x1, y1, colour, width)
}

func (f *figure) disc(x, y float64, radius int, fill, text, ink string) {
	x, y = pixels(x, y)
	fmt.Fprintf(f, `<circle cx="%.0f" cy="%.0f" r="%d" fill="%s"/><text x="%.0f" y="%.0f" fill="%s">%s</text>`+"\n", x, y, radius, fill, x, y+4, ink, text)
}

func (f *figure) frame() {
	lx, ly := float64(f.l.LX), float64(f.l.LY)
	width, height := pixels(lx, ly-0.25)
	fmt.Fprintf(f, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" font-family="sans-serif" font-size="12" text-anchor="middle">`+
		"\n"+`<rect width="100%%" height="100%%" fill="white"/>`+"\n", width+margin, height+margin)
	f.line(0, -0.5, lx, -0.5, "#eee", 20)
	f.line(0, ly-0.5, lx, ly-0.5, "#eee", 20)
	for y := range f.l.LY {
		f.line(0, float64(y), lx, float64(y), "#bbb", 1)
	}
	for x := range f.l.LX + 1 {
		f.line(float64(x), 0, float64(x), ly-1, "#bbb", 1)
	}
}

// middles gives the middle of a bond, twice if it lies on the edge of the figure.
func (f *figure) middles(bond int, yield func(x, y float64)) {
	x, y := float64(bond/2%f.l.LX), float64(bond/2/f.l.LX)
	if bond%2 == 0 {
		yield(x+0.5, y)
	} else if yield(x, y+0.5); x == 0 {
		yield(float64(f.l.LX), y+0.5)
	}
}

func (f *figure) labels() {
	for bond, j := range f.l.J {
		if j != 0 {
			f.middles(bond, func(x, y float64) { f.disc(x, y, 8, "white", fmt.Sprint(j), "#333") })
		}
	}
	for id := firstTerminal; int(id) < len(f.engine.labels); id++ {
		x, y := f.engine.position(f.engine.label(id).face)
		f.disc(float64(x)+0.5, float64(y)+0.5, 9, "black", string('a'+id-firstTerminal), "white")
	}
}

var moves = [4][2]float64{up: {0, -1}, left: {-1, 0}, down: {0, 1}, right: {1, 0}}

// regions colours each edge as far as the region on each of its ends reaches.
func (f *figure) regions() {
	e := &f.engine
	for at := range int32(len(e.faces)) {
		if e.face(at).label == unclaimed || (e.places[at]&outer != 0 && e.depth(at) == 0) {
			continue
		}
		column, row := e.position(at)
		x, y, colour := float64(column)+0.5, float64(row)+0.5, palette[int(e.face(at).label)%len(palette)]
		var lengths [4]int64
		lengths[up], lengths[left], lengths[down], lengths[right] = e.lengths(at, e.stepsAt(at))
		f.disc(x, y, 11, colour, "", colour)
		for direction, move := range moves {
			if e.stepsAt(at)[direction] == 0 {
				continue
			}
			part := min(1, float64(e.depth(at))/float64(lengths[direction]))
			for _, turn := range []float64{0, -float64(f.l.LX) * move[0]} { // and round the ring
				from, to := min(max(x+turn, 0), float64(f.l.LX)), min(max(x+turn+part*move[0], 0), float64(f.l.LX))
				f.line(from, y, to, y+part*move[1], colour, 22)
			}
		}
	}
}

// bonds draws the dual edges that cross some bonds.
func (f *figure) bonds(bonds []int32, colour string) {
	for _, bond := range bonds {
		dx, dy := float64(bond%2)/2, float64(1-bond%2)/2
		f.middles(int(bond), func(x, y float64) { f.line(max(x-dx, 0), y-dy, min(x+dx, float64(f.l.LX)), y+dy, colour, 4) })
	}
}

func (f *figure) matches() {
	u := &f.joiner.unwinders[0]
	u.pairOutside(firstTerminal, int32(len(u.labels)))
	for _, blossom := range u.pending {
		u.pairInside(blossom.from, blossom.to)
	}
	f.bonds(u.takeBonds(), "black")
}

func (f *figure) broken() {
	toggle(f.joiner.broken, f.changed)
	for bond, broken := range f.joiner.broken {
		if broken {
			f.bonds([]int32{int32(bond)}, "black")
		}
	}
}

// cuts draws each cut of width 1 as a line just inside its set.
func (f *figure) cuts() {
	p := f.Packing()
	depths := make([]int64, len(p.Parent))
	for set := int32(1); int(set) < len(p.Parent); set++ {
		inside := func(x, y int) bool { return y < f.l.LY-1 && holds(p, set, f.faceOf(x, y)) }
		colour := "#2171b5"
		if inside(0, -1) {
			colour = "#c00"
		}
		depths[set] = depths[p.Parent[set]] + p.Width[set]
		for level := depths[p.Parent[set]]; level < depths[set]; level++ {
			f.outline(inside, (3+4*float64(level))/cell, colour)
		}
	}
}

func (f *figure) faceOf(x, y int) int {
	if y < 0 {
		return f.l.Sites()
	}
	return y*f.l.LX + (x+f.l.LX)%f.l.LX
}

func holds(p *certificate.Packing, set int32, face int) bool {
	smallest := p.Smallest[face]
	for smallest > set {
		smallest = p.Parent[smallest]
	}
	return smallest == set
}

func (f *figure) outline(inside func(x, y int) bool, inset float64, colour string) {
	for face := range f.l.Sites() {
		x, y := face%f.l.LX, face/f.l.LX-1
		for _, move := range moves {
			dx, dy := int(move[0]), int(move[1])
			if !inside(x, y) || inside(x+dx, y+dy) {
				continue
			}
			// end returns where the line along this side stops, at one of its corners.
			end := func(ax, ay int) (float64, float64) {
				reach := 0.5
				if !inside(x+ax, y+ay) {
					reach -= inset
				} else if inside(x+ax+dx, y+ay+dy) {
					reach += inset
				}
				return float64(x) + 0.5 + move[0]*(0.5-inset) + float64(ax)*reach, float64(y) + 0.5 + move[1]*(0.5-inset) + float64(ay)*reach
			}
			x0, y0 := end(dy, dx)
			x1, y1 := end(-dy, -dx)
			f.line(x0, y0, x1, y1, colour, 2)
		}
	}
}
