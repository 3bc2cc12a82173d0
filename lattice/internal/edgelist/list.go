// Package edgelist reads the text of an instance file into numbered edges. It
// knows titles, headers and columns, and nothing of lattices.
package edgelist

import (
	"iter"

	"spinwall/lattice/internal/decimal"
)

// Edge is one "i j J" line. Site numbers are as the file gives them.
type Edge struct {
	I, J  int32
	Line  int32
	Value decimal.Number
}

// stored is an Edge without padding: 24 bytes, of which a file has millions.
type stored struct {
	digits     int64
	i, j, line int32
	exponent   int16
	cut        bool
}

// blockSize is the number of edges in a block. Blocks let a list grow with the
// text that was really read, and without copying.
const blockSize = 1 << 16

// Unknown stands for a count that the file does not give.
const Unknown = -1

// Header holds the counts that a file announces.
type Header struct {
	Line         int
	Sites, Bonds int64
}

// List is the content of an instance file.
type List struct {
	Header Header
	// Lowest and Highest are the extreme site numbers, if there are edges.
	Lowest, Highest int
	// Shape is what follows ShapeMark in a comment, found on ShapeLine.
	Shape     string
	ShapeLine int
	// Dimod says that the file carries the header of dimod's COO format.
	Dimod bool

	blocks [][]stored
	length int
	// opening is a first row of three whole numbers, which may be an edge, a
	// header or column labels. See Readings.
	opening *opening
}

// ShapeMark starts the comment that names a file's shape.
const ShapeMark = "spinwall shape"

// Len returns the number of edges.
func (l *List) Len() int { return l.length }

// At returns an edge by its index.
func (l *List) At(index int) Edge {
	s := &l.blocks[index/blockSize][index%blockSize]
	return Edge{s.i, s.j, s.line, decimal.Number{Digits: s.digits, Exponent: s.exponent, Cut: s.cut}}
}

// All yields the edges with their indices.
func (l *List) All() iter.Seq2[int, Edge] {
	return func(yield func(int, Edge) bool) {
		for index := 0; index < l.length && yield(index, l.At(index)); index++ {
		}
	}
}

func (l *List) add(e Edge) {
	if l.length == 0 {
		l.Lowest, l.Highest = int(e.I), int(e.I)
		l.blocks = [][]stored{nil}
	} else if l.length%blockSize == 0 {
		l.blocks = append(l.blocks, make([]stored, 0, blockSize))
	}
	last := &l.blocks[len(l.blocks)-1]
	*last = append(*last, stored{e.Value.Digits, e.I, e.J, e.Line, e.Value.Exponent, e.Value.Cut})
	l.Lowest, l.Highest = min(l.Lowest, int(e.I), int(e.J)), max(l.Highest, int(e.I), int(e.J))
	l.length++
}

type opening struct {
	edge   *Edge // nil if the numbers cannot be sites
	header Header
	labels bool // it is "0,1,2", as pandas names the columns of an array
}

// Readings returns the ways to understand the file, likeliest first. There are
// two where the first row may or may not be an edge: "28 52 23409" can be
// counts and a seed, and "0,1,2" column labels.
func (l *List) Readings() []*List {
	if l.opening == nil {
		return []*List{l}
	}
	asHeader, asEdge := *l, *l
	if !l.opening.labels {
		asHeader.Header = l.opening.header
	}
	if l.opening.edge == nil {
		return []*List{&asHeader}
	}
	asEdge.blocks = append([][]stored(nil), l.blocks...)
	asEdge.add(*l.opening.edge)
	if h := l.opening.header; !l.opening.labels && (h.Sites < int64(max(l.Highest, 1)) || l.length == 0) {
		return []*List{&asEdge}
	}
	if h := l.opening.header; l.opening.labels || h.Bonds > h.Sites {
		return []*List{&asHeader, &asEdge}
	}
	return []*List{&asEdge, &asHeader}
}
