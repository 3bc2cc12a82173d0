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

// face is a vertex of the dual lattice. Its lengths are in metric.go.
type face struct {
	label  int32 // the top-level region that covers the face, or unclaimed
	source int32 // the terminal whose flood reached it
	next   int32 // the next face in its label's area
}

// edge is a tight shortest path between two terminals. Edges name terminals
// rather than regions, so none is rewired when a blossom forms or opens.
type edge struct{ from, to int32 }

func (e edge) reversed() edge { return edge{e.to, e.from} }

// descending puts the later terminal first. With max and min the compiler would branch.
func (e edge) descending() edge {
	swap := (e.from - e.to) & ((e.from - e.to) >> 31)
	return edge{e.from - swap, e.to + swap}
}

// state is the role of a label. It is made of flags, so that a scan needs no
// branch to tell what a neighbour means.
type state int8

const (
	approachable state = 1 << iota // a growing region comes closer to it
	endsSearch                     // and the search is over when it arrives
	inactive                       // it can join no tree for now
	seen                           // marks a label while advance drops repeats from a list

	rateShift = 6 // the top two bits hold the rate at which the radius changes

	standing  = approachable                         // matched to another region, and outside the tree
	growing   = approachable | 1<<rateShift          // an outer node of the tree
	shrinking = state(-1 << rateShift)               // an inner node of the tree
	vacant    = approachable | endsSearch            // unmatched, or matched to an outer face
	fenced    = approachable | endsSearch | inactive // part of a fence
	absorbed  = inactive                             // a small child of a blossom
)

func (s state) rate() int64 { return int64(s) >> rateShift }

// outsideTree returns the state of a tree's member once the search is over.
func (s state) outsideTree() state { return s&(1<<rateShift-1) | s>>7&standing }

// Labels with a fixed meaning. Terminals follow them.
const (
	unclaimed  int32 = iota // covers the faces that no region has reached
	topFace                 // the outer face above row 0, or round an open grid
	bottomFace              // the outer face below a half-torus
	fence                   // covers the faces of a fence that are not terminals
	firstTerminal
)

// label is a terminal together with the blossoms that have inherited its
// number. A blossom keeps the label of its largest child, its host, so the
// blossoms of one label form a stack, and only small children are relabelled:
//
//	label 7:  blossom ---- small children 12, 30
//	             |below
//	          blossom ---- small children 4, 5, 9, 8
//	             |below
//	          terminal 7
//
// Its area is a circular list of faces. After the terminal's own face it runs
// from the outside in: the faces that the top blossom has claimed, newest
// first, the areas of its small children, and so on down the stack.
type label struct {
	// base gives the radius at the terminal's own face: base + rate * time. An
	// absorbed label keeps the radius and size with which it joined its blossom.
	base int64
	// match leads from inside to the mate, and is zero while there is none. An
	// absorbed label has into and sibling in its place.
	match edge
	// link leads from a shrinking label to its parent in the tree, and from an
	// absorbed one to its sibling. A growing one has the marks of junction here.
	link    edge
	face    int32 // the terminal's own
	size    int32 // the number of faces in the area
	blossom int32 // the top of the stack, or 0 for a lone terminal
	state   state
	rimHigh uint8 // see rim: 24 bits keep a label at 40 bytes
	rimLow  uint16
}

// into returns the blossom that has absorbed a label.
func (l *label) into() int32 { return l.match.from }

// sibling returns the next child of that blossom. The host follows the last.
func (l *label) sibling() int32 { return l.match.to }

// thread gives a label its edge to the next of a cycle, in place of its match.
func (l *label) thread(link edge, sibling int32) { l.link, l.match.to = link, sibling }

func (l *label) absorbInto(blossom int32) { l.state, l.match.from = absorbed, blossom }

// rim returns an index into rimPool.lists, or 0 while the area is small.
func (l *label) rim() int32 { return int32(l.rimHigh)<<16 | int32(l.rimLow) }

func (l *label) setRim(index int32) { l.rimHigh, l.rimLow = uint8(index>>16), uint16(index) }

// blossom is an odd cycle of regions. Number 0 stands for a lone terminal.
type blossom struct {
	floor int64 // the host's radius when this blossom's own is zero
	link  edge  // from the host to the first small child
	host  int32
	first int32 // the first small child
	below int32
	size  int32 // the host's size when this blossom has no faces of its own
}

// child is a member of a blossom's cycle, with the edge to the next member.
type child struct {
	label int32
	link  edge
}

// oneIf compiles without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
