package matching

// Matched returns, after a successful Solve, the number of the matched edge at
// each vertex. It reuses into's memory.
func (m *Matcher) Matched(into []int32) []int32 {
	matched := resized(into, len(m.vertices))
	// The stack holds pairs of a node and the matched half that leaves it.
	stack := m.stack[:0]
	for v := range m.vertices {
		if top := &m.vertices[v]; int(top.leader) == v {
			stack = append(stack, top.node, top.mate)
		}
		for len(stack) > 0 {
			node, half := stack[len(stack)-2], stack[len(stack)-1]
			stack = stack[:len(stack)-2]
			matched[m.tail(half)] = half >> 1
			for base := m.tail(half); base != node; base = m.nesting[base].parent {
				for child := m.nesting[base].next; child != base; {
					pair := m.nesting[child]
					stack = append(stack, child, pair.half, pair.next, pair.half^1)
					child = m.nesting[pair.next].next
				}
			}
		}
	}
	m.stack = stack
	return matched
}

// Duals is a solution of the dual program, with every value doubled.
type Duals struct {
	Vertex []int64
	// Innermost is the smallest blossom round each vertex, or -1.
	Innermost []int32
	// Blossom holds the blossoms' duals, and Parent the next larger blossom
	// round each, which comes earlier in the list, or -1.
	Blossom []int64
	Parent  []int32
}

// Duals overwrites d with the duals of the last successful Solve. It leaves
// out the blossoms whose dual is zero.
func (m *Matcher) Duals(d *Duals) {
	d.Vertex, d.Innermost = resized(d.Vertex, len(m.vertices)), resized(d.Innermost, len(m.vertices))
	d.Blossom, d.Parent = resized(d.Blossom, len(m.blossoms))[:0], resized(d.Parent, len(m.blossoms))[:0]
	type place struct {
		node, parent int32
		around       int64 // the duals of the blossoms round the node
	}
	var stack []place
	for v := range m.vertices {
		if top := &m.vertices[v]; int(top.leader) == v {
			stack = append(stack, place{top.node, none, 0})
		}
		for len(stack) > 0 {
			p := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			b := m.blossomAt(p.node)
			if b == nil {
				d.Vertex[p.node], d.Innermost[p.node] = m.potential(p.node)-p.around, p.parent
				continue
			}
			dual := b.dual
			if m.nesting[p.node].parent == none {
				dual += m.vertices[b.leader].shift
			}
			if dual != 0 {
				d.Blossom, d.Parent = append(d.Blossom, dual), append(d.Parent, p.parent)
				p.parent, p.around = int32(len(d.Blossom)-1), p.around+dual
			}
			stack = append(stack, place{b.child, p.parent, p.around})
			for child := m.nesting[b.child].next; child != b.child; child = m.nesting[child].next {
				stack = append(stack, place{child, p.parent, p.around})
			}
		}
	}
}
