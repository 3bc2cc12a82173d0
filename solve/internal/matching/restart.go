package matching

// repair restores the invariants between two solves, after an edge was added
// or changed: no slack is negative, and the edges that are matched or lie on a
// blossom's cycle are tight. It only lowers duals, so other edges stay feasible.
func (m *Matcher) repair(half int32) {
	u := m.tail(half)
	if m.from(half) == m.to(half) {
		if m.fitsInBlossom(half) {
			return
		}
		m.expose(u)
		for m.from(half) == m.to(half) {
			top := &m.vertices[m.from(half)]
			top.shift = -m.blossomAt(top.node).dual
			m.open(m.from(half), u)
		}
	}
	slack := m.slack(half)
	if slack < 0 || (slack > 0 && m.vertices[m.from(half)].mate == half) {
		m.expose(u)
		m.lower(u, -slack)
	}
}

// fitsInBlossom reports whether an edge inside a top keeps the invariants.
func (m *Matcher) fitsInBlossom(half int32) bool {
	depth := func(node int32) (levels int) {
		for ; node != none; node = m.nesting[node].parent {
			levels++
		}
		return levels
	}
	a, b := m.tail(half), m.tail(half^1)
	excess := depth(a) - depth(b)
	for ; excess > 0; excess-- {
		a = m.nesting[a].parent
	}
	for ; excess < 0; excess++ {
		b = m.nesting[b].parent
	}
	for m.nesting[a].parent != m.nesting[b].parent {
		a, b = m.nesting[a].parent, m.nesting[b].parent
	}
	// The edge leaves none of the blossoms that hold both of its ends.
	shared := m.vertices[m.from(half)].shift
	for node := m.nesting[a].parent; node != none; node = m.nesting[node].parent {
		shared += m.blossomAt(node).dual
	}
	slack := m.slack(half) + 2*shared
	onCycle := m.nesting[a].half == half || m.nesting[b].half == half^1
	return slack == 0 || (slack > 0 && !onCycle)
}

// expose unmatches the top of a vertex.
func (m *Matcher) expose(v int32) {
	m.exposed = append(m.exposed, v)
	top := &m.vertices[m.vertices[v].leader]
	if top.mate != none {
		m.exposed = append(m.exposed, m.tail(top.mate^1))
		m.vertices[m.to(top.mate)].mate = none
		top.mate = none
	}
}

// lower takes an amount, if positive, off the potential of a vertex whose top
// is unmatched and in no tree. Blossoms pay first, from the outside in. Those
// that run out are opened with v as their base, so no further edge is unmatched.
func (m *Matcher) lower(v int32, amount int64) {
	for amount > 0 {
		leader := m.vertices[v].leader
		top := &m.vertices[leader]
		b := m.blossomAt(top.node)
		if b == nil || b.dual+top.shift >= amount {
			top.shift -= amount
			return
		}
		amount -= b.dual + top.shift
		top.shift = -b.dual
		m.open(leader, v)
	}
}
