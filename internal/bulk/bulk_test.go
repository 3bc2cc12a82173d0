package bulk

import (
	"slices"
	"testing"
)

func TestDiscardSparesTheNeighbours(t *testing.T) {
	const margin, size = 1001, 1<<18 + 7
	all := slices.Repeat([]int32{1}, size+2*margin)
	Discard(all[margin : margin+size : margin+size])
	if slices.Contains(all[:margin], 0) || slices.Contains(all[margin+size:], 0) {
		t.Error("items outside the slice were lost")
	}
}

func TestReserveKeepsWhatHasRoom(t *testing.T) {
	s := Reserve(2, []int8(nil), 3<<20)
	s[5] = 1
	if again := Reserve(2, s, 3<<20+10); len(again) != 3<<20+10 || again[5] != 1 {
		t.Errorf("a little more took new memory, or has the length %d", len(again))
	}
}
