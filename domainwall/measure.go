package domainwall

import "math"

// measure fills in the wall's geometry from its Path.
func (w *Wall) measure(lx int) {
	start := w.Path[0].X
	lowest, highest := start, start
	// Twice the midpoints' x, relative to the start, keeps the sums whole. The
	// conversions stop a compiler from fusing operations on some platforms.
	var sum, squares float64
	for i, p := range w.Path[1:] {
		lowest, highest = min(lowest, p.X), max(highest, p.X)
		twice := float64(p.X - start + w.Path[i].X - start)
		sum += twice
		squares += float64(twice * twice)
	}
	mean := sum / float64(w.Length)
	w.Width = int(highest - lowest)
	w.Roughness = math.Sqrt(max(0, squares/float64(w.Length)-float64(mean*mean))) / 2
	w.Winding = float64(w.Path[w.Length].X-start) / float64(lx)
}
