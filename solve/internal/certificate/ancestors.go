package certificate

// ancestors finds lowest common ancestors in a tree whose parents have lower
// numbers than their children. It splits the tree into heavy paths (Sleator
// and Tarjan), of which a walk to the root meets O(log n).
type ancestors struct {
	parent []int32
	head   []int32 // the top of each node's heavy path
}

func (t *ancestors) prepare(parent []int32) {
	size := zeroed(t.head, len(parent))
	for node := len(parent) - 1; node > 0; node-- {
		size[node]++
		size[parent[node]] += size[node]
	}
	// A child is heavy if it has more than half of its parent's nodes, so at
	// most one is. Its size is no longer needed and gives way to that verdict.
	for node := len(parent) - 1; node > 0; node-- {
		if size[node] > size[parent[node]]/2 {
			size[node] = -1
		}
	}
	head := size
	head[0] = 0
	for node := 1; node < len(parent); node++ {
		if head[node] == -1 {
			head[node] = head[parent[node]]
		} else {
			head[node] = int32(node)
		}
	}
	t.parent, t.head = parent, head
}

func (t *ancestors) lowest(a, b int32) int32 {
	for t.head[a] != t.head[b] {
		// The later head cannot be an ancestor of the other node.
		if t.head[a] < t.head[b] {
			a, b = b, a
		}
		a = t.parent[t.head[a]]
	}
	return min(a, b)
}
