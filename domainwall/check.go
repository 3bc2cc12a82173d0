package domainwall

import (
	"fmt"
	"slices"

	"spinwall/lattice"
	"spinwall/solve"
)

// checker carries a solver's proof over to what this package makes of its
// results. The zero value is ready.
type checker struct {
	flipped lattice.Lattice
	changed []int32
	// unused has a cell for each face, with a bit for each direction in which the
	// path has yet to take a changed edge. All are zero between calls.
	unused cells
	edges  []*uint8
}

func rejected(format string, args ...any) error {
	return fmt.Errorf("internal error: the wall was rejected: "+format, args...)
}

// pair returns nil only if both sets of spins have their energies, and the
// changed bonds are exactly those in which they differ.
func (c *checker) pair(l *lattice.Lattice, pair solve.Pair) error {
	c.flipped = lattice.Lattice{Shape: l.Shape, Scale: l.Scale, J: append(c.flipped.J[:0], l.J...)}
	c.flipped.FlipColumn()
	if err := checkEnergy(l, pair.Ground); err != nil {
		return err
	}
	if err := checkEnergy(&c.flipped, pair.Flipped); err != nil {
		return err
	}
	if c.changed = appendDifference(c.changed[:0], l.Shape, pair.Ground.Spins, pair.Flipped.Spins); !slices.Equal(c.changed, pair.Changed) {
		return rejected("its %d changed bonds are not the %d in which the spins differ", len(pair.Changed), len(c.changed))
	}
	return nil
}

func checkEnergy(l *lattice.Lattice, state solve.State) error {
	energy, err := l.Energy(state.Spins)
	if err != nil {
		return rejected("%w", err)
	} else if energy != state.Energy {
		return rejected("the spins have the energy %d, not %d", energy, state.Energy)
	}
	return nil
}

// path returns nil only if the wall's path spans the lattice across changed
// bonds, each at most once, and its loops are as long as the rest.
func (c *checker) path(shape lattice.Shape, changed []int32, wall Wall) error {
	faces := &duals[shape.Kind]
	lx, ly := faces.columns*int32(shape.LX), int32(shape.LY)
	cell := func(p Point) *uint8 {
		if p.X %= lx; shape.Boundary == lattice.Torus {
			p.Y = (p.Y%ly + ly) % ly
		}
		return c.unused.cell(Point{p.X + lx&(p.X>>31), p.Y})
	}
	c.unused.fit(lx, ly)
	c.edges = c.edges[:0]
	for _, bond := range changed {
		p, direction := crossing(shape, bond)
		at := c.unused.cell(p)
		*at, c.edges = *at|1<<direction, append(c.edges, at)
	}
	defer func() {
		for _, cell := range c.edges {
			*cell = 0
		}
	}()

	for i, p := range wall.Path[1:] {
		back := wall.Path[i]
		direction := faces.directionOf(Point{back.X - p.X, back.Y - p.Y})
		if direction == directions {
			return rejected("its path jumps from %v to %v", back, p)
		}
		// An edge is noted at the end from which it leads up or left.
		p, direction = wall.Path[i+1-int(direction/down)], direction%down
		if (shape.Boundary != lattice.Torus && uint32(p.Y) >= uint32(ly)) || *cell(p)&(1<<direction) == 0 {
			return rejected("its step from %v to %v crosses no further changed bond", back, wall.Path[i+1])
		}
		*cell(p) &^= 1 << direction
	}

	first, last := wall.Path[0], wall.Path[len(wall.Path)-1]
	spans := first.Y == -1 && last.Y == ly-1
	if shape.Boundary == lattice.Torus {
		spans = cell(first) == cell(last) && (last.Y-first.Y)/ly%2 != 0
	}
	if rest := len(changed) - wall.Length; !spans || wall.Length != len(wall.Path)-1 || wall.LoopLength != rest || wall.Loops > rest || wall.Loops < min(1, rest) {
		return rejected("a path of %d bonds from %v to %v and %d loops of %d do not make up %d changed bonds",
			wall.Length, first, last, wall.Loops, wall.LoopLength, len(changed))
	}
	return nil
}
