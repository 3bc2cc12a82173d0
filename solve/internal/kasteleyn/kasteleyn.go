// Package kasteleyn expands the dual graph into Kasteleyn cities, following
// Pardella and Liers (arXiv 0801.3143).
//
// The outside is split into a border of extra faces, joined at no cost, so
// that the faces form a grid. Each becomes a city: four gates joined pairwise.
//
//	        north
//	       /  |  \
//	--- west--+--east --- (the next city's west)
//	       \  |  /
//	        south
//
// A perfect matching leaves each city by an even number of gates, so the bonds
// that it crosses are a cut, and H = -sum J + 2 * (J on the cut).
package kasteleyn

import (
	"spinwall/lattice"
	"spinwall/solve/internal/matching"
)

const (
	north = iota
	west
	east
	south
	gates
)

// Cities is an expansion.Construction.
type Cities struct{}

// Reference is the state with all spins up.
func (Cities) Reference(int64) int64 { return 1 }

func grid(shape lattice.Shape) (columns, rows int) {
	if shape.Boundary == lattice.Open {
		return shape.LX + 1, shape.LY + 1
	}
	return shape.LX, shape.LY + 1
}

// Size returns the number of vertices, and a close bound on the edges.
func Size(shape lattice.Shape) (vertices, edges int64) {
	columns, rows := grid(shape)
	vertices = gates * int64(columns) * int64(rows)
	return vertices, 2 * vertices
}

// Build places city (x, y) above and to the left of site (x, y).
func (Cities) Build(l *lattice.Lattice, m *matching.Matcher, crossing []int32) {
	vertices, edges := Size(l.Shape)
	m.Reset(int(vertices), int(edges))
	columns, rows := grid(l.Shape)
	gate := func(x, y, side int) int { return gates*(y*columns+x) + side }
	road := func(from, to, bond int, crossesBond bool) {
		if crossesBond {
			crossing[bond] = int32(m.AddEdge(from, to, l.J[bond]))
		} else {
			m.AddEdge(from, to, 0)
		}
	}
	ring := l.Boundary == lattice.HalfTorus
	for y := range rows {
		betweenRows := y > 0 && y < l.LY
		for x := range columns {
			for a := range gates {
				for b := range a {
					m.AddEdge(gate(x, y, b), gate(x, y, a), 0)
				}
			}
			if x+1 < columns || (ring && betweenRows) {
				road(gate(x, y, east), gate((x+1)%columns, y, west), 2*((y-1)*l.LX+x)+1, betweenRows)
			}
			if y+1 < rows {
				road(gate(x, y, south), gate(x, y+1, north), 2*(y*l.LX+(x+l.LX-1)%l.LX), ring || (x > 0 && x < l.LX))
			}
		}
	}
}
