package matching

import "math"

// A node is a vertex or a blossom, numbered in that order. A top is a node
// that lies in no blossom. It is named by its leader, a vertex that it inherits
// from its largest child, so forming or opening a blossom rewrites only the
// vertices of the smaller children.
//
// Half 2e of edge e points from Ends[0] to Ends[1], and half 2e+1 back.

const (
	none  = -1
	never = math.MaxInt64
)

// The rates at which a top's dual follows the clock. A top in no tree has rate 0.
const (
	outer = +1 // an even number of edges below a root
	inner = -1
)

type arc struct{ head, half int32 }

// vertex fills one cache line.
type vertex struct {
	// The duals of the vertex and of all blossoms round it sum to
	// own + leader.offset(now).
	own    int64
	due    int64 // the time of its live entry in the heap, or never
	leader int32
	// The rim of a top is a circular list of its leader and, at least, its
	// vertices with an edge to another top. rimNext is none off the list.
	rimNext, rimPrev int32
	waiting          bool // it is in the ready list

	// The remaining fields describe a top, and mean something only in its leader.
	marked             bool
	rate               int8
	shift              int64
	node               int32
	mate               int32 // the matched half that leaves the top, or none
	parent             int32 // the half from an inner top towards its root
	treeNext, treePrev int32 // a circular list of the tree's tops
}

func (top *vertex) offset(now int64) int64 { return top.shift + int64(top.rate)*now }

func (top *vertex) setRate(rate int8, now int64) {
	top.shift += int64(top.rate-rate) * now
	top.rate = rate
}

// nesting places a node on the odd cycle of its blossom. Which edges of the
// cycle are matched is not stored: it follows from the blossom's own mate.
type nesting struct {
	parent int32 // the blossom, or none for a top
	next   int32 // the following child
	half   int32 // the tight half from this child to the following one
}

type blossom struct {
	dual   int64 // while it is a top, less its leader's offset
	child  int32
	leader int32
	size   int32 // in vertices
}

func (m *Matcher) tail(half int32) int32 { return m.edges[half>>1].Ends[half&1] }

// from and to return the tops at the two ends of a half.
func (m *Matcher) from(half int32) int32 { return m.vertices[m.tail(half)].leader }
func (m *Matcher) to(half int32) int32   { return m.from(half ^ 1) }

func (m *Matcher) arcsOf(v int32) []arc { return m.arcs[m.firstArc[v]:m.firstArc[v+1]] }

// blossomAt returns nil if the node is a vertex.
func (m *Matcher) blossomAt(node int32) *blossom {
	if index := int(node) - len(m.vertices); index >= 0 {
		return &m.blossoms[index]
	}
	return nil
}

func (m *Matcher) leaderOf(node int32) int32 {
	if b := m.blossomAt(node); b != nil {
		return b.leader
	}
	return node
}

// potential returns the sum of the duals of v and of the blossoms round it.
func (m *Matcher) potential(v int32) int64 {
	x := &m.vertices[v]
	return x.own + m.vertices[x.leader].offset(m.now)
}

// slack is right for an edge between different tops.
func (m *Matcher) slack(half int32) int64 {
	e := &m.edges[half>>1]
	return 2*e.Weight - m.potential(e.Ends[0]) - m.potential(e.Ends[1])
}

// appendMembers appends the vertices of a node.
func (m *Matcher) appendMembers(members []int32, node int32) []int32 {
	stack := append(m.stack[:0], node)
	for len(stack) > 0 {
		node, stack = stack[len(stack)-1], stack[:len(stack)-1]
		b := m.blossomAt(node)
		if b == nil {
			members = append(members, node)
			continue
		}
		stack = append(stack, b.child)
		for child := m.nesting[b.child].next; child != b.child; child = m.nesting[child].next {
			stack = append(stack, child)
		}
	}
	m.stack = stack
	return members
}

func (m *Matcher) joinRim(v int32) {
	x := &m.vertices[v]
	if x.rimNext == none {
		top := &m.vertices[x.leader]
		x.rimPrev, x.rimNext = top.rimPrev, x.leader
		m.vertices[top.rimPrev].rimNext = v
		top.rimPrev = v
	}
}

func (m *Matcher) leaveRim(v int32) {
	x := &m.vertices[v]
	if x.rimNext != none {
		m.vertices[x.rimPrev].rimNext = x.rimNext
		m.vertices[x.rimNext].rimPrev = x.rimPrev
		x.rimNext = none
	}
}

func (m *Matcher) spliceRims(a, b int32) {
	lastA, lastB := m.vertices[a].rimPrev, m.vertices[b].rimPrev
	m.vertices[lastA].rimNext, m.vertices[b].rimPrev = b, lastA
	m.vertices[lastB].rimNext, m.vertices[a].rimPrev = a, lastB
}

// joinTree adds a top to the tree of another.
func (m *Matcher) joinTree(top, other int32) {
	next := m.vertices[other].treeNext
	m.vertices[top].treePrev, m.vertices[top].treeNext = other, next
	m.vertices[other].treeNext, m.vertices[next].treePrev = top, top
}

func (m *Matcher) leaveTree(top int32) {
	x := &m.vertices[top]
	m.vertices[x.treePrev].treeNext = x.treeNext
	m.vertices[x.treeNext].treePrev = x.treePrev
}
