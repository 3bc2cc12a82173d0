package tjoin

// Faces, terminals and labels are numbered in 32 bits, which lattice.MaxSites
// guarantees to be enough. Lengths, radii and times are int64 in half units of
// the couplings, so that two growing regions meet at a whole time.

// The directions from a face to its neighbours. direction^2 is the opposite.
const (
	up = iota
	left
	down
	right
)

// face is a vertex of the dual lattice.
type face struct {
	// length holds the edges up and left. The neighbours hold the other two.
	length [2]int64
	// offset plus the label's radius is how far the region reaches beyond this
	// face. It is zero for an unclaimed face.
	offset int64
	label  int32 // the top-level region that covers the face, or unclaimed
	source int32 // the terminal whose flood reached it
	next   int32 // the next face in its label's area
	place  uint8 // index into engine.steps
	seed   bool  // the face is its source terminal, or part of that outer face
	listed bool  // the face is in its label's rim, if the label has one
}

// edge is a tight shortest path between two terminals. Edges name terminals
// rather than regions, so none is rewired when a blossom forms or opens.
type edge struct{ from, to int32 }

func (e edge) reversed() edge { return edge{e.to, e.from} }

// state is the role of a label. Its bits spare the scan any branch: a growing
// face that is a gap away from the label meets it at the key
//
//	gap * factor | bias
//
// The state also holds the rate at which the label's radius changes.
type state int32

const (
	biasOne  = 1 << 16 // the bias is the upper half, signed
	rateOne  = 1 << 8  // the rate is the second byte, signed
	rateBack = 0xff << 8
	tagOne   = 1 << 2 // tells apart states that are otherwise equal; the factor is below it

	standing  state = 2 | biasOne           // matched to another region, and outside the tree
	growing   state = 1 | biasOne | rateOne // an outer node of the tree: both close the gap
	shrinking state = -biasOne | rateBack   // an inner node of the tree: its key is never
	vacant    state = 2                     // unmatched, or matched to an outer face: a search ends on it
	fenced    state = 2 | tagOne            // part of a fence: a search pauses on it
	absorbed  state = 2 * tagOne            // a small child of a blossom
)

func (s state) bias() int64   { return int64(s) >> 16 }
func (s state) rate() int64   { return int64(int8(s >> 8)) }
func (s state) factor() int64 { return int64(s) & (tagOne - 1) }

// Labels with a fixed meaning. Terminals follow them.
const (
	unclaimed  int32 = iota // covers the faces that no region has reached
	topFace                 // the outer face above row 0, or round an open grid
	bottomFace              // the outer face below a half-torus
	fence                   // covers the faces of a fence that are not terminals
	firstTerminal
)

// label is a terminal together with the blossoms that have inherited its
// number. A blossom keeps the label of its largest child, so the blossoms of
// one label form a stack, and only small children are ever relabelled:
//
//	label 7:  blossom ---- small children 12, 30
//	             |below
//	          blossom ---- small children 4, 5, 9, 8
//	             |below
//	          terminal 7
//
// An absorbed label keeps the fields it had when it joined the blossom.
type label struct {
	// base gives the radius at the terminal's own face: base + time if growing,
	// base - time if shrinking, and base otherwise.
	base  int64
	state state
	// The area is a list of size faces from head to the terminal's own face:
	// the top region's own faces, newest first, then those of its children.
	head, size int32
	face       int32
	blossom    int32 // the top of the stack, or 0 for a lone terminal
	rim        int32 // index into engine.rims, or 0 while the area is small
	match      edge  // from inside to the mate; zero while unmatched
	// link leads from a shrinking label to its tree parent, and from an
	// absorbed one to the next child of the blossom.
	link edge
	// For an absorbed label: the blossom, and its next small child or 0. A
	// top-level label has none, and into marks it while a tree cycle is sought.
	into, sibling int32
}

// blossom is an odd cycle of regions. It saves what the largest child's label
// held before. Number 0 stands for no blossom.
type blossom struct {
	radius     int64 // the label's radius when this blossom's own is zero
	link       edge  // from the largest child to the first small one
	label      int32
	first      int32 // the first small child
	below      int32
	head, size int32
}

// child is a member of a blossom's cycle, with the edge to the next member.
type child struct {
	label int32
	link  edge
}
