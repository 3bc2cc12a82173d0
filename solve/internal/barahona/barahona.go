// Package barahona expands the dual graph by Barahona's construction, as
// Pardella and Liers (arXiv 0801.3143) describe it.
//
// A face with d bonds becomes a chain of d-2 junctions of degree three, the
// first of which is odd if the face is frustrated. A junction is a triangle:
//
//	odd:  --a---b--      even:  --p--a---b--q--
//	         \ /                      \ /
//	          c--                      c--r--
//
// A perfect matching leaves an odd junction by one or three ports, and an even
// one by none or two. So it crosses the broken bonds of a configuration, and
// H = -sum |J| + 2 * (|J| on those bonds).
package barahona

import (
	"slices"

	"spinwall/lattice"
	"spinwall/solve/internal/matching"
)

// Junctions is an expansion.Construction.
type Junctions struct{ faces []face }

// face is a chain of junctions that grows as the face's bonds are met.
type face struct {
	bonds  int32 // that have no port yet
	port   int32 // the next free port of the newest junction
	free   int8  // how many ports that junction has left
	linked bool  // a junction exists
}

// Reference satisfies every bond.
func (*Junctions) Reference(coupling int64) int64 { return coupling>>63 | 1 }

// Size bounds the numbers of vertices and edges.
func Size(shape lattice.Shape) (vertices, edges int64) {
	junctions := 2*int64(shape.Sites()) + 2
	return 6 * junctions, 15 * junctions / 2
}

// Build implements expansion.Construction. Faces with fewer than three bonds
// get one junction with spare ports.
func (j *Junctions) Build(l *lattice.Lattice, m *matching.Matcher, crossing []int32) {
	frustrated := l.Frustrated()
	j.faces = slices.Grow(j.faces[:0], l.Faces())[:l.Faces()]
	clear(j.faces)
	eachDualEdge(l.Shape, func(_, before, after int) {
		j.faces[before].bonds++
		j.faces[after].bonds++
	})
	vertices := 0
	for number, f := range j.faces {
		if f.bonds > 0 {
			vertices += 6 * max(1, int(f.bonds)-2)
		}
		if frustrated[number] {
			vertices -= 3
		}
	}
	_, edges := Size(l.Shape)
	m.Reset(vertices, int(edges))

	unused := 0 // the first vertex that belongs to no junction
	takePort := func(number int) int {
		f := &j.faces[number]
		if !f.linked || (f.free == 1 && f.bonds > 1) {
			firstPort := addJunction(m, unused, frustrated[number] && !f.linked)
			unused = firstPort + 3
			if f.free = 3; f.linked {
				m.AddEdge(int(f.port), firstPort, 0)
				f.free--
			}
			f.port, f.linked = int32(unused-int(f.free)), true
		}
		f.bonds, f.free, f.port = f.bonds-1, f.free-1, f.port+1
		return int(f.port) - 1
	}
	eachDualEdge(l.Shape, func(bond, before, after int) {
		crossing[bond] = int32(m.AddEdge(takePort(before), takePort(after), max(l.J[bond], -l.J[bond])))
	})
}

// eachDualEdge skips the bonds with one face on both sides, which no ground
// state needs to break.
func eachDualEdge(shape lattice.Shape, visit func(bond, before, after int)) {
	for bond := range 2 * shape.Sites() {
		if !shape.HasBond(bond) {
			continue
		}
		if before, after := shape.Sides(bond); before != after {
			visit(bond, before, after)
		}
	}
}

// addJunction builds a junction from the vertex first onwards. Its last three
// vertices are its ports.
func addJunction(m *matching.Matcher, first int, odd bool) (firstPort int) {
	for corner := range 3 {
		m.AddEdge(first+corner, first+(corner+1)%3, 0)
	}
	if odd {
		return first
	}
	for corner := range 3 {
		m.AddEdge(first+corner, first+3+corner, 0)
	}
	return first + 3
}
