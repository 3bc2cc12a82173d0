package bieche

import "iter"

// around yields the other terminals with their distances, nearest first, by
// Dijkstra's algorithm. Only one search can run at a time.
func (d *dual) around(u int32) iter.Seq2[int32, int64] {
	return func(yield func(int32, int64) bool) {
		d.forget()
		d.offer(d.terminals[u], 0, u, none)
		for at := d.settle(); at != none; at = d.settle() {
			if f := d.faces[at]; f.terminal != none && f.terminal != u && !yield(f.terminal, f.distance) {
				return
			}
			d.spread(at, 1)
		}
	}
}

func (d *dual) forget() {
	for _, at := range d.touched {
		d.faces[at].distance = unreached
	}
	d.touched, d.queue = d.touched[:0], d.queue[:0]
}

// spread offers a settled face's neighbours a path through it, with the
// lengths multiplied by scale.
func (d *dual) spread(at int32, scale int64) {
	f := d.faces[at]
	for _, s := range d.stepsFrom(at) {
		if distance := f.distance + scale*s.length; distance < d.faces[s.face].distance {
			d.offer(s.face, distance, f.source, s.bond)
		}
	}
}

// offer records a shorter path to a face.
func (d *dual) offer(at int32, distance int64, source, bond int32) {
	f := &d.faces[at]
	if f.distance == unreached {
		d.touched = append(d.touched, at)
	}
	f.distance, f.source, f.bond = distance, source, bond
	d.queue = append(d.queue, reach{})
	d.raise(len(d.queue)-1, reach{distance, at})
}

// raise puts an entry in the heap, at or above the empty place i.
func (d *dual) raise(i int, entry reach) {
	for ; i > 0 && d.queue[(i-1)/2].distance > entry.distance; i = (i - 1) / 2 {
		d.queue[i] = d.queue[(i-1)/2]
	}
	d.queue[i] = entry
}

// settle returns the nearest face that it has not yet returned, or none.
func (d *dual) settle() int32 {
	for len(d.queue) > 0 {
		queue, last := d.queue, len(d.queue)-1
		nearest, hole := queue[0], 0
		for child := 1; child < last; child = 2*hole + 1 {
			if child+1 < last && queue[child+1].distance < queue[child].distance {
				child++
			}
			queue[hole], hole = queue[child], child
		}
		d.raise(hole, queue[last])
		d.queue = queue[:last]
		if nearest.distance == d.faces[nearest.face].distance {
			return nearest.face
		}
	}
	return none
}
