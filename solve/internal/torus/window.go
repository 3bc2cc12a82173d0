package torus

import (
	"slices"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// A periodic state differs from the extended ground state by a wall round the
// torus. Pinning a ring of bonds to a state's products fixes where the wall
// crosses that ring, and rules out two of the sectors; a second ring across the
// first leaves only the periodic one. Everything else, the window, is solved
// exactly. A descent moves the rings until the state stops improving, and then
// a new one starts from a wall forced through a random bond.
//
// This is the windowing of Khoshbakht and Weigel (arXiv 1710.01670), except
// that one ring is used where that is likely to be enough, and that rings bend
// round the bonds that a low wall could use.
type windows struct {
	slack []int64 // of each bond in the extended ground state's certificate
	// softness falls from 255 towards 0 with the slack: a wall through a bond
	// costs at least that.
	softness []uint8
	cost     []uint8
	pins     []int8
	pinned   []int32
	current  state
	// visited holds fingerprints of the states from which a descent has gone on. One that
	// comes to such a state again would most likely repeat an earlier one.
	visited []uint32
}

func (w *windows) prepareWindows(l *lattice.Lattice) {
	var weight int64
	for _, j := range l.J {
		weight += max(j, -j)
	}
	typical := float64(weight) / float64(len(l.J))
	w.softness, w.cost, w.pins = bulk.Resize(w.softness, len(l.J)), bulk.Resize(w.cost, len(l.J)), bulk.Resize(w.pins, len(l.J))
	for bond := range l.J {
		// Close to exp(-1.6 slack/typical), and the same on every platform.
		root := typical / (typical + float64(0.4*float64(w.slack[bond])))
		w.softness[bond] = uint8(255 * float64(root*root) * float64(root*root))
	}
	clear(w.pins)
	w.pinned, w.visited = w.pinned[:0], w.visited[:0]
}

func (s *Solver) randomSite() int32 { return int32(s.source.Uint64() % uint64(s.lattice.Sites())) }

// slideWindows runs descents for a number of solves, or until the bound is met.
func (s *Solver) slideWindows(solves int) {
	descending := false
	for ; solves > 0 && s.best.energy > s.lowerBound; solves-- {
		for _, bond := range s.pinned {
			s.pins[bond] = 0
		}
		s.pinned = s.pinned[:0]
		if descending {
			s.pinToCurrent()
		} else if !s.pinNewWall() {
			continue
		}
		result := s.solve(s.pins)
		mark := result.fingerprint()
		if descending = result.sector == periodic && !slices.Contains(s.visited, mark) && (!descending || result.energy < s.current.energy); descending {
			s.visited = append(s.visited[max(0, len(s.visited)-1000):], mark)
			s.current.copyFrom(result)
		}
	}
}

// axes chooses the directions of the rings. A ring round x leaves the sector
// antiY open, and one round y leaves antiX, which is harmless if that sector
// seems to lie higher than the periodic one.
func (s *Solver) axes() (axes [2]sector, count int) {
	for _, axis := range [...]sector{antiX, antiY} {
		if open := axis ^ antiX ^ antiY; open != s.extended.sector && s.lowest[open] >= s.best.energy {
			axes[count] = axis
			count++
		}
	}
	if count == 0 {
		return [2]sector{antiX, antiY}, 2
	}
	return [2]sector{axes[s.source.Uint64()%uint64(count)]}, 1
}

// pinRing pins a ring through a random site to the products of a state, and
// returns its bonds and the seams that it crosses.
func (s *Solver) pinRing(axis sector, to *state) ([]int32, sector) {
	ring, seams := s.rings.find(s.lattice.Shape, s.cost, s.randomSite(), axis)
	for _, bond := range ring {
		s.pins[bond] = to.products[bond]
	}
	s.pinned = append(s.pinned, ring...)
	return ring, seams
}

// setCosts makes rings avoid soft bonds, and most of all the wall of a state.
func (s *Solver) setCosts(of *state) {
	for bond, soft := range s.softness {
		onWall := uint8(of.products[bond]^s.extended.products[bond]) & 2
		s.cost[bond] = 1 + soft/12 + 20*onWall
	}
}

func (s *Solver) pinToCurrent() {
	s.setCosts(&s.current)
	axes, count := s.axes()
	for _, axis := range axes[:count] {
		s.pinRing(axis, &s.current)
	}
}

// pinNewWall pins rings to the extended ground state, and reverses one soft
// bond on each that a wall has to cross. It reports whether that is possible.
func (s *Solver) pinNewWall() bool {
	s.setCosts(&s.extended)
	axes, count := s.axes()
	crossings := [2]int32{-1, -1}
	for i, axis := range axes[:count] {
		if ring, seams := s.pinRing(axis, &s.extended); seams.separates(s.extended.sector) {
			crossings[i] = s.softBond(ring)
		}
	}
	for _, bond := range crossings {
		if bond >= 0 {
			s.pins[bond] = -s.extended.products[bond]
		}
	}
	return s.forest.Consistent(s.lattice.Shape, s.pins, s.pinned)
}

// softBond draws a bond of a ring, with odds that rise steeply with softness.
func (s *Solver) softBond(ring []int32) (chosen int32) {
	var total uint64
	for _, bond := range ring {
		soft := uint64(s.softness[bond])
		odds := 256 + soft*soft
		if total += odds; s.source.Uint64()%total < odds {
			chosen = bond
		}
	}
	return chosen
}
