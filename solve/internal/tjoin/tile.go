package tjoin

import (
	"math"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// The order of the searches decides the speed, but never the result's energy.
//
// A tree that grows far ahead of its neighbours builds blossoms that they must
// shatter again. So each search has a budget, and a root that exhausts it pauses,
// keeps its radii, and tries again with more once the others have had a turn.
//
// To stay in cache, the lattice is halved recursively into tiles. A tile solves
// its halves, then gives their paused roots larger budgets.
//
// The halves of a large tile are kept apart by a fence: a line of faces that
// stay as they are, and pause any tree that touches them. The halves can then
// run on different cores. Fences depend only on the shape, so any number of
// cores gives the same result.
const (
	smallestBudget = 6 // in face scans
	budgetGrowth   = 4
)

// firstBudget is larger where the loader has already matched what is easy.
func (e *engine) firstBudget() int {
	if e.common != 0 {
		return smallestBudget * budgetGrowth
	}
	return smallestBudget
}

// tiling holds the areas at which the recursion ends and fences begin.
type tiling struct{ leafArea, fencedArea int }

var defaultTiling = tiling{leafArea: 1 << 10, fencedArea: 1 << 18}

// tile is the faces in columns x0 to x1-1 and rows y0 to y1-1.
type tile struct{ x0, y0, x1, y1 int }

func (t tile) area() int { return (t.x1 - t.x0) * (t.y1 - t.y0) }

// largestBudget is well below the area, since a tree that fills a tile has
// outgrown the unsolved tiles next to it. Huge tiles go a little further, which
// leaves less to the last rounds, when only one core can work.
func (t tile) largestBudget() int {
	switch {
	case t.area() >= 1<<22:
		return t.area() / 16
	case t.area() >= 1<<19:
		return t.area() / 64
	}
	return int(math.Sqrt(float64(t.area()))) / 4
}

// halves cuts along a column or a row, leaving out a line of the given width.
func (t tile) halves(width int, alongColumn bool) (first, line, second tile) {
	first, line, second = t, t, t
	if alongColumn {
		x := (t.x0 + t.x1) / 2
		first.x1, line.x0, line.x1, second.x0 = x, x, x+width, x+width
	} else {
		y := (t.y0 + t.y1) / 2
		first.y1, line.y0, line.y1, second.y0 = y, y, y+width, y+width
	}
	return first, line, second
}

// matchAll matches every terminal, to another or to an outer face. The first
// worker leads, and may hand tiles to the others.
func matchAll(e *engine, workers []worker) {
	for i := range workers {
		workers[i].begin(e)
	}
	w := &workers[0]
	w.paused = w.paused[:0]
	all := tile{0, 1, e.shape.LX, e.shape.LY + 1}
	if e.shape.Boundary != lattice.Torus {
		all.y1--
	}
	if all.area() >= e.fencedArea && e.shape.Boundary == lattice.Torus {
		seam := tile{0, 1, all.x1, 2}
		all.y0 = seam.y1
		w.raiseFence(seam, all)
		solveTile(workers, all)
		w.lowerFence(seam)
	} else {
		solveTile(workers, all)
	}
	w.resume(0, math.MaxInt)
	for i := range workers[1:] {
		w.dual += workers[i+1].dual
		w.outerMates = append(w.outerMates, workers[i+1].outerMates...)
	}
}

// solveTile leaves the tile's unmatched roots with the first worker.
func solveTile(workers []worker, t tile) {
	w := &workers[0]
	earlier := len(w.paused)
	switch {
	case t.area() <= w.leafArea:
		w.startRoots(t)
	case t.area() < w.fencedArea:
		first, _, second := t.halves(0, t.x1-t.x0 > t.y1-t.y0)
		solveTile(workers, first)
		solveTile(workers, second)
	case t.x1-t.x0 == w.shape.LX && t.y1-t.y0 <= w.shape.LX/2+1:
		// Cut the ring open, or its halves would meet round the back. A taller
		// one is cut into rings first, each of which has a core to close it again.
		seam, rest := tile{0, t.y0, 1, t.y1}, tile{1, t.y0, t.x1, t.y1}
		w.raiseFence(seam, rest)
		solveTile(workers, rest)
		w.lowerFence(seam)
	default:
		first, line, second := t.halves(1, t.x1-t.x0 > t.y1-t.y0 && t.x1-t.x0 < w.shape.LX)
		w.raiseFence(line, second)
		if half := len(workers) / 2; half == 0 {
			solveTile(workers, first)
			solveTile(workers, second)
		} else {
			solveTogether(workers[:half], first, workers[half:], second)
		}
		w.lowerFence(line)
	}
	w.resume(earlier, t.largestBudget())
}

func solveTogether(own []worker, first tile, others []worker, second tile) {
	others[0].paused = others[0].paused[:0]
	bulk.Both(func() { solveTile(own, first) }, func() { solveTile(others, second) })
	own[0].paused = append(own[0].paused, others[0].paused...)
	own[0].spareBlossoms = append(own[0].spareBlossoms, others[0].spareBlossoms...)
	others[0].spareBlossoms = others[0].spareBlossoms[:0]
}

func (e *engine) eachFace(line tile, yield func(*face)) {
	for x := line.x0; x < line.x1; x++ {
		for y := line.y0; y < line.y1; y++ {
			yield(e.face(e.faceAt(x, y)))
		}
	}
}

// raiseFence fences off a line of faces that no search has reached yet. It
// parts the pairs that the loader has made on the line, or across it into the
// first line of the tile that follows.
func (w *worker) raiseFence(line, next tile) {
	withNext := tile{line.x0, line.y0, min(line.x1+1, next.x1), min(line.y1+1, next.y1)}
	w.eachFace(withNext, func(f *face) {
		if mate := w.label(f.label).match.to; mate != 0 {
			for _, id := range [...]int32{f.label, mate} {
				w.label(id).match, w.label(id).state = edge{}, vacant
				w.paused = append(w.paused, pausedRoot{id, w.firstBudget()})
			}
		}
	})
	w.eachFace(line, func(f *face) {
		if f.label == unclaimed {
			f.label = fence
		} else if f.label >= firstTerminal {
			w.label(f.label).state = fenced
		}
	})
}

func (w *worker) lowerFence(line tile) {
	w.eachFace(line, func(f *face) {
		if f.label == fence {
			f.label = unclaimed
		} else if f.label >= firstTerminal {
			w.label(f.label).state = vacant
			w.paused = append(w.paused, pausedRoot{f.label, w.firstBudget()})
		}
	})
}
