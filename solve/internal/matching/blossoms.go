package matching

import "slices"

// upward returns the half from a top towards its root.
func (top *vertex) upward() int32 {
	if top.rate == inner {
		return top.parent
	}
	return top.mate
}

// shrink turns the odd cycle that a half closes below an ancestor into a blossom.
func (m *Matcher) shrink(closing, ancestor int32) {
	node := m.newBlossom()
	cycle := m.cycle[:0]
	link := func(half int32) {
		top := m.from(half)
		m.nesting[m.vertices[top].node] = nesting{parent: node, next: m.vertices[m.to(half)].node, half: half}
		cycle = append(cycle, top)
	}
	link(closing)
	for top := m.to(closing); top != ancestor; top = m.to(m.vertices[top].upward()) {
		link(m.vertices[top].upward())
	}
	for top := m.from(closing); top != ancestor; top = m.to(m.vertices[top].upward()) {
		link(m.vertices[top].upward() ^ 1)
	}
	m.cycle = cycle

	var leader, largest, total int32
	for _, top := range cycle {
		x, size := &m.vertices[top], int32(1)
		if b := m.blossomAt(x.node); b != nil {
			b.dual += x.offset(m.now)
			size = b.size
		}
		if x.rate == inner {
			m.makeOuter(top)
		}
		if total += size; size > largest {
			leader, largest = top, size
		}
	}
	heir := &m.vertices[leader]
	for _, top := range cycle {
		if top == leader {
			continue
		}
		// Both tops are outer, so their shifts differ as their offsets do.
		difference := m.vertices[top].shift - heir.shift
		m.members = m.appendMembers(m.members[:0], m.vertices[top].node)
		for _, v := range m.members {
			m.vertices[v].own += difference
			m.vertices[v].leader = leader
		}
		m.spliceRims(leader, top)
		m.leaveTree(top)
	}
	*m.blossomAt(node) = blossom{dual: -heir.offset(m.now), child: heir.node, leader: leader, size: total}
	heir.node, heir.mate = node, m.vertices[ancestor].mate
}

func (m *Matcher) newBlossom() (node int32) {
	if last := len(m.unused) - 1; last >= 0 {
		node, m.unused = m.unused[last], m.unused[:last]
		return node
	}
	m.blossoms = append(m.blossoms, blossom{})
	m.nesting = append(m.nesting, nesting{parent: none})
	return int32(len(m.nesting) - 1)
}

// open removes a blossom of zero dual that is a top and in no tree. The child
// that holds the vertex base takes over its mate, and the others are matched
// in pairs. It returns the children's leaders in order, that child's first.
func (m *Matcher) open(leader, base int32) []int32 {
	heir := &m.vertices[leader]
	node, mate, offset := heir.node, heir.mate, heir.shift
	m.unused = append(m.unused, node)
	m.members = m.members[:0]
	for child := m.blossomAt(node).child; m.nesting[child].parent != none; child = m.nesting[child].next {
		m.nesting[child].parent = none
		if b := m.blossomAt(child); b != nil {
			b.dual -= offset
		}
		top := m.leaderOf(child)
		x := &m.vertices[top]
		x.node, x.shift, x.rate = child, offset, 0
		if top == leader {
			continue
		}
		first := len(m.members)
		m.members = m.appendMembers(m.members, child)
		for _, v := range m.members[first:] {
			m.leaveRim(v)
			m.vertices[v].leader = top
		}
		x.rimNext, x.rimPrev = top, top
	}
	for _, v := range m.members {
		for _, a := range m.arcsOf(v) {
			if m.vertices[a.head].leader != m.vertices[v].leader {
				m.joinRim(v)
				m.joinRim(a.head)
			}
		}
	}

	first := &m.vertices[m.vertices[base].leader]
	first.mate = mate
	cycle := append(m.cycle[:0], first.leader)
	for child := m.nesting[first.node].next; child != first.node; {
		pair := m.nesting[child]
		a, b := m.leaderOf(child), m.leaderOf(pair.next)
		m.vertices[a].mate, m.vertices[b].mate = pair.half, pair.half^1
		cycle = append(cycle, a, b)
		child = m.nesting[pair.next].next
	}
	m.cycle = cycle
	return cycle
}

// expand opens an inner blossom. The even way round its cycle, from the child
// at the parent edge to the child at the matched edge, stays in the tree.
func (m *Matcher) expand(leader int32) {
	x := &m.vertices[leader]
	up, above := x.parent, m.to(x.parent)
	m.leaveTree(leader)
	x.setRate(0, m.now)
	cycle := m.open(leader, m.tail(x.mate))
	onward := func(i int) int32 { return m.nesting[m.vertices[cycle[i]].node].half }

	for i := slices.Index(cycle, m.from(up)); ; {
		m.joinTree(cycle[i], above)
		m.makeInner(cycle[i], up)
		if i == 0 {
			break
		}
		partner := i - 1
		if i%2 == 1 {
			partner = i + 1
			i, up = (i+2)%len(cycle), onward(partner)^1
		} else {
			i, up = i-2, onward(i-2)
		}
		m.joinTree(cycle[partner], above)
		m.makeOuter(cycle[partner])
	}
	for _, top := range cycle {
		if m.vertices[top].rate == 0 {
			m.wakeRim(top)
		}
	}
}
