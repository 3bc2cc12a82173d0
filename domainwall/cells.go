package domainwall

// cells holds a byte for each Point of a lattice, the top outer face included.
// They lie in strips of 64 columns, so that a wall touches few pages of memory.
type cells struct {
	bytes        []uint8
	stride, rows int
}

// fit makes room for a number of columns, and for Y from -1 to ly-1. It keeps the
// bytes zero if they were.
func (c *cells) fit(columns, ly int32) {
	c.stride, c.rows = min(int(columns), 64), int(ly)+1
	if n := (int(columns) + 63) / 64 * c.stride * c.rows; len(c.bytes) < n {
		c.bytes = make([]uint8, n)
	}
}

func (c *cells) cell(p Point) *uint8 {
	return &c.bytes[int(p.X&^63)*c.rows+int(p.Y+1)*c.stride+int(p.X&63)]
}
