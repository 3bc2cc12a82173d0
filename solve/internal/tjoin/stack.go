package tjoin

import "spinwall/internal/bulk"

// stack is a list of faces or labels that can be filled without a branch.
type stack struct {
	room  []int32
	count int
}

// reserve makes room for n more.
func (f *stack) reserve(n int) {
	if f.count+n > len(f.room) {
		f.grow(n)
	}
}

//go:noinline
func (f *stack) grow(n int) {
	f.room = bulk.Grow(f.all(), n+64)
	f.room = f.room[:cap(f.room)]
}

// addIf adds one if wanted is 1, and not if it is 0. There must be room.
func (f *stack) addIf(at int32, wanted int) {
	*slot(f.room, f.count) = at
	f.count += wanted
}

func (f *stack) add(at int32) {
	f.reserve(1)
	f.addIf(at, 1)
}

func (f *stack) all() []int32 { return f.room[:f.count] }

func (f *stack) addAll(faces []int32) {
	f.reserve(len(faces))
	f.count += copy(f.room[f.count:], faces)
}

// addArea adds n faces, from one on along their label's area.
func (f *stack) addArea(faces []face, at, n int32) {
	f.reserve(int(n) + 3)
	room, count := f.room, f.count
	// Most areas have at most four faces, and writing four spares them a loop.
	for f.count += int(n); ; count += 4 {
		second := item(faces, at).next
		third := item(faces, second).next
		fourth := item(faces, third).next
		first := slot(room, count)
		*first, *beside(room, first, 1), *beside(room, first, 2), *beside(room, first, 3) = at, second, third, fourth
		if n -= 4; n <= 0 {
			return
		}
		at = item(faces, fourth).next
	}
}

func (f *stack) pop() int32 {
	f.count--
	return *slot(f.room, f.count)
}
