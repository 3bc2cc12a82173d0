package domainwall

import (
	"math"

	"spinwall/lattice"
)

// dual describes the faces of one kind of lattice as Points.
type dual struct {
	moves   [directions]Point // to the neighbours
	columns int32             // values of X for each column of sites
	spacing float64           // between two values of X, in bond lengths
	byMove  [3][5]uint8       // directions less the direction of a move, by Y+1 and X+2
}

// The directions from a face. Only a hexagon has the two slants, and its up and
// down lean the other way.
const (
	up = iota
	left
	upSlant
	down
	right
	downSlant
	directions
)

var opposite = [directions]uint8{down, right, downSlant, up, left, upSlant}

var straight = [directions]Point{up: {0, -1}, left: {-1, 0}, down: {0, 1}, right: {1, 0}}

var duals = [...]dual{
	lattice.Square:     newDual(straight, 1, 1),
	lattice.Triangular: newDual(straight, 2, 0.5),
	lattice.Honeycomb: newDual(
		[directions]Point{up: {-1, -1}, left: {-2, 0}, upSlant: {1, -1}, down: {1, 1}, right: {2, 0}, downSlant: {-1, 1}},
		1, math.Sqrt(3)/2,
	),
}

func newDual(moves [directions]Point, columns int32, spacing float64) dual {
	d := dual{moves: moves, columns: columns, spacing: spacing}
	for direction, move := range moves {
		d.byMove[move.Y+1][move.X+2] = directions - uint8(direction)
	}
	d.byMove[1][2] = 0
	return d
}

// directionOf returns the direction of a move, or directions if it is none.
func (d *dual) directionOf(move Point) uint8 {
	if uint32(move.Y+1) > 2 || uint32(move.X+2) > 4 {
		return directions
	}
	return directions - d.byMove[move.Y+1][move.X+2]
}

// crossing returns the face below or to the right of a bond, and the direction
// that leads from there across the bond.
func crossing(shape lattice.Shape, bond int32) (Point, uint8) {
	lx, site, direction := int32(shape.LX), bond/2, uint8(bond%2)
	diagonal := bond - 2*int32(shape.Sites())
	if diagonal >= 0 {
		return Point{2*(diagonal%lx) + 1, diagonal / lx}, left
	}
	p := Point{site % lx, site / lx}
	switch {
	case shape.Kind == lattice.Triangular && direction == up:
		p.X = 2*p.X + p.Y%2
	case shape.Kind == lattice.Triangular:
		p.X *= 2
	case shape.Kind == lattice.Honeycomb && (p.X+p.Y)%2 == 1:
		p.X, direction = (p.X+lx-1)%lx, upSlant
	}
	return p, direction
}

// Position returns the centre of the face in the true geometry of a kind
// of lattice, in the frame of Kind.Position.
func (p Point) Position(kind lattice.Kind) (x, y float64) {
	column, row := float64(p.X), float64(p.Y)
	switch kind {
	case lattice.Triangular:
		// A triangle that stands on its tip has its centre a third of the way down.
		return (column + 1) / 2, (row + float64(1+(p.X+p.Y)&1)/3) * (math.Sqrt(3) / 2)
	case lattice.Honeycomb:
		return (column + 1) * (math.Sqrt(3) / 2), 1.5*row + 1
	}
	return column + 0.5, row + 0.5
}
