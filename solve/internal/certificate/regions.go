package certificate

import (
	"errors"
	"fmt"

	"spinwall/internal/bulk"
	"spinwall/lattice"
)

// Regions is a packing of odd cuts on a lattice, in a form that is quick to
// write and to check. Each face has a depth and belongs to a terminal, and each
// frustrated face is the seat of its own terminal. Blossoms tie terminals, the
// guests, to a host:
//
//	depth 3     a                      terminals a, b, c
//	      2     a a b     c            a blossom at level 1 with
//	      1   a a a b b c c c          host a and guests b and c
//
// For each level h >= 1, group the terminals by the blossoms at level h or
// deeper. The faces of one group that lie at least h deep are a set, and its cut
// has width 1. If a blossom is no deeper than the seats of its members, has an
// even number of guests, and is no ancestor of itself, then a set with any seat
// has an odd number of them. The number of such sets is
//
//	sum of the seats' depths - sum of the guests' levels.
//
// Only guests with a seat count, and a blossom at level 0 ties nothing. The
// outside of an open grid has depth zero.
type Regions struct {
	// Into gives the blossom of which each terminal is a guest, or 0.
	Into []int32
	// Blossoms begins with the zero value, which stands for none.
	Blossoms []Blossom
	// Rows gives the plaquettes, which need not all be in memory at once.
	Rows interface{ Row(y int, into []Face) }
	// Top and Bottom are the outer faces of a half-torus.
	Top, Bottom Outer
}

// Outer is an outer face, which is a seat if it is Odd. For the sign of the
// column that gives it the other parity, the sets that hold it are dropped. So
// one packing can prove both states of a wall.
type Outer struct {
	Face
	Odd bool
}

// Face is what Regions says of one face.
type Face struct {
	Depth    int64
	Terminal int32
}

// Blossom is a blossom of Regions. Its Rank is below that of the blossom of
// which its host is a guest.
type Blossom struct {
	Level      int64
	Host, Rank int32
}

// Claim says that some spins are a ground state, and gives their energy.
type Claim struct {
	Twist  Twist
	Spins  lattice.Spins
	Energy int64
}

// RegionChecker verifies Regions, reusing its memory. The zero value is ready.
type RegionChecker struct {
	Workers int // the number of cores that it may use; 0 means one

	lattice  *lattice.Lattice
	regions  *Regions
	claims   []Claim
	seats    []int64 // by terminal: the depth of its seat, or noSeat
	oddGuest []bool  // by blossom: it has an odd number of guests
	parts    []part
}

// part is what one core has found.
type part struct {
	bands
	seatsLeft int    // frustrated faces met, less terminals with a seat
	width     uint64 // the number of odd sets
	err       error
}

const (
	noSeat          = -1
	maxDepth        = 1<<62 - 1 // two of them add up without overflow
	terminalsAtOnce = 1 << 15
)

// Check returns nil only if each claim's spins have its energy, and the regions
// prove that no configuration has less. The lattice must be valid.
func (c *RegionChecker) Check(l *lattice.Lattice, r *Regions, claims []Claim) error {
	_, err := c.Bound(l, r, claims...)
	return err
}

// Reserve has some cores first touch the memory that a number of terminals need.
// It only saves Check time.
func (c *RegionChecker) Reserve(workers, terminals int) {
	c.seats = bulk.Reserve(workers, c.seats, terminals)
}

// Bound is Check that also returns the lower bound that the regions prove. If
// the sum of |J| overflows, the bound is still right modulo 2^64.
func (c *RegionChecker) Bound(l *lattice.Lattice, r *Regions, claims ...Claim) (int64, error) {
	c.lattice, c.regions, c.claims = l, r, claims
	defer func() { c.lattice, c.regions, c.claims = nil, nil, nil }()
	if err := c.start(); err != nil {
		return 0, err
	}
	if err := c.inParallel(len(r.Into), terminalsAtOnce, (*RegionChecker).clearSeats); err != nil {
		return 0, err
	}
	for _, outer := range [...]Outer{r.Top, r.Bottom} {
		if l.Boundary == lattice.HalfTorus && outer.Odd {
			c.seats[outer.Terminal] = outer.Depth
			c.parts[0].seatsLeft++
		}
	}
	if err := c.inParallel(l.LY, max(32, 1<<16/l.LX), (*RegionChecker).checkBand); err != nil {
		return 0, err
	}
	if err := c.inParallel(len(r.Blossoms), terminalsAtOnce, (*RegionChecker).checkBlossoms); err != nil {
		return 0, err
	}
	if err := c.inParallel(len(r.Into), terminalsAtOnce, (*RegionChecker).checkTerminals); err != nil {
		return 0, err
	}
	bound, err := c.bound()
	for i := 0; i < len(claims) && err == nil; i++ {
		err = c.checkClaim(i, bound)
	}
	return bound, err
}

func (c *RegionChecker) start() error {
	r := c.regions
	if len(r.Blossoms) == 0 || r.Blossoms[0] != (Blossom{}) || !r.Top.valid(len(r.Into)) || !r.Bottom.valid(len(r.Into)) {
		return errors.New("blossom 0 or an outer face is not valid")
	}
	for number, b := range r.Blossoms {
		if uint(b.Host) >= uint(len(r.Into)) || b.Level < 0 {
			return fmt.Errorf("blossom %d has an unknown host or a negative level", number)
		}
	}
	for _, claim := range c.claims {
		if len(claim.Spins) != c.lattice.Sites() {
			return errors.New("the spins do not fit the lattice")
		}
	}
	c.seats, c.parts = bulk.Roomy(c.seats, len(r.Into)), bulk.Resize(c.parts, max(1, c.Workers))
	for i := range c.parts {
		p := &c.parts[i]
		p.seatsLeft, p.width, p.weight, p.err, p.energies = 0, 0, 0, nil, zeroed(p.energies, len(c.claims))
	}
	return nil
}

func (f Face) valid(terminals int) bool {
	return uint64(f.Depth) <= maxDepth && uint(f.Terminal) < uint(terminals)
}

// inParallel checks the range from 0 to n in pieces, and returns an error of any.
func (c *RegionChecker) inParallel(n, size int, check func(c *RegionChecker, p *part, from, to int) error) error {
	type task struct {
		*RegionChecker
		check func(c *RegionChecker, p *part, from, to int) error
	}
	bulk.Share(len(c.parts), n, size, task{c, check}, func(t task, worker, from, to int) {
		if p := &t.parts[worker]; p.err == nil {
			p.err = t.check(t.RegionChecker, p, from, to)
		}
	})
	for i := range c.parts {
		if c.parts[i].err != nil {
			return c.parts[i].err
		}
	}
	return nil
}

func (c *RegionChecker) clearSeats(_ *part, from, to int) error {
	seats, blossoms := c.seats[from:to], uint(len(c.regions.Blossoms))
	for i, number := range c.regions.Into[from:to] {
		if seats[i] = noSeat; uint(number) >= blossoms {
			return fmt.Errorf("terminal %d is a guest of the unknown blossom %d", from+i, number)
		}
	}
	return nil
}

// checkBlossoms checks each blossom against its host.
func (c *RegionChecker) checkBlossoms(_ *part, from, to int) error {
	into, blossoms, seats := c.regions.Into, c.regions.Blossoms, c.seats
	for number := from; number < to; number++ {
		b := &blossoms[number]
		above := into[b.Host]
		tooDeep := oneIf(b.Level > seats[b.Host])
		outOfOrder := oneIf(above != 0) & oneIf(b.Rank >= blossoms[above].Rank)
		if oneIf(b.Level > 0)&(tooDeep|outOfOrder) != 0 {
			return fmt.Errorf("blossom %d is deeper than its host, or out of rank", number)
		}
	}
	return nil
}

// checkTerminals counts the sets in which each terminal with a seat is no guest.
func (c *RegionChecker) checkTerminals(p *part, from, to int) error {
	into, blossoms, seats := c.regions.Into[from:to], c.regions.Blossoms, c.seats[from:to]
	width, seated := p.width, len(seats)
	for i, depth := range seats {
		switch sets := depth - blossoms[into[i]].Level; {
		case depth == noSeat:
			seated--
		case sets < 0:
			return fmt.Errorf("blossom %d is deeper than one of its guests", into[i])
		case width+uint64(sets) > 2*lattice.MaxWeight:
			return errors.New("the cuts are wider than all bonds together")
		default:
			width += uint64(sets)
		}
	}
	p.width, p.seatsLeft = width, p.seatsLeft-seated
	return nil
}

// bound returns the least energy, for the parities that the outer faces state.
func (c *RegionChecker) bound() (int64, error) {
	var width uint64
	var weight int64
	seatsLeft := 0
	for i := range c.parts {
		p := &c.parts[i]
		width, weight, seatsLeft = min(width+p.width, maxDepth), weight+p.weight, seatsLeft+p.seatsLeft
	}
	if seatsLeft != 0 {
		return 0, errors.New("two frustrated faces have the same terminal")
	}
	c.oddGuest = bulk.Roomy(c.oddGuest, len(c.regions.Blossoms))
	odd, seats := c.oddGuest, c.seats
	clear(odd)
	for terminal, number := range c.regions.Into {
		odd[number] = odd[number] != (seats[terminal] != noSeat)
	}
	for number := 1; number < len(odd); number++ {
		if odd[number] {
			return 0, fmt.Errorf("blossom %d has an odd number of guests", number)
		}
	}
	return int64(width) - weight, nil
}

func (c *RegionChecker) checkClaim(index int, bound int64) error {
	l, claim := c.lattice, c.claims[index]
	energy := claim.Twist.energyChange(l, claim.Spins)
	for i := range c.parts {
		energy += c.parts[i].energies[index]
	}
	if energy != claim.Energy {
		return fmt.Errorf("the spins have energy %d, not %d", energy, claim.Energy)
	}
	if l.Boundary == lattice.HalfTorus {
		bound -= c.regions.Top.dropped(l.J[:2*l.LX], claim.Twist) + c.regions.Bottom.dropped(l.J[2*l.LX*(l.LY-1):], claim.Twist)
	}
	if bound != energy {
		return fmt.Errorf("the cuts prove only an energy of at least %d, not %d", bound, energy)
	}
	return nil
}

// dropped bounds the number of sets that are not odd after all because they hold
// the outer face, given the bonds of the row of sites beside it.
func (o Outer) dropped(row []int64, twist Twist) int64 {
	odd := twist.X
	for bond := 0; bond < len(row); bond += 2 {
		odd = odd != (row[bond] < 0)
	}
	return o.Depth * int64(oneIf(odd != o.Odd))
}

// oneIf compiles without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
