package certificate_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
	"spinwall/solve/internal/tjoin"
)

// proof is a sound proof in memory of its own, ready to be damaged.
type proof struct {
	certificate.Regions
	l      *lattice.Lattice
	faces  []certificate.Face
	claims []certificate.Claim
}

func (p *proof) Row(y int, into []certificate.Face) { copy(into, p.faces[y*p.l.LX:]) }

func (p *proof) check(workers int) error {
	p.Rows = p
	return (&certificate.RegionChecker{Workers: workers}).Check(p.l, &p.Regions, p.claims)
}

func (p *proof) clone() *proof {
	c := *p
	c.Into, c.Blossoms, c.faces, c.claims = slices.Clone(p.Into), slices.Clone(p.Blossoms), slices.Clone(p.faces), slices.Clone(p.claims)
	for i := range c.claims {
		c.claims[i].Spins = slices.Clone(c.claims[i].Spins)
	}
	return &c
}

func prove(t testing.TB, l *lattice.Lattice) *proof {
	t.Helper()
	s, p := tjoin.New(tjoin.Options{Spins: true}), &proof{l: l, faces: make([]certificate.Face, l.Sites())}
	switch l.Boundary {
	case lattice.HalfTorus:
		pair, _ := s.Pair(l)
		p.claims = []certificate.Claim{
			{Spins: pair.Ground.Spins, Energy: pair.Ground.Energy},
			{Twist: certificate.Twist{X: true}, Spins: pair.Flipped.Spins, Energy: pair.Flipped.Energy},
		}
	case lattice.Open:
		state, _ := s.GroundState(l)
		p.claims = []certificate.Claim{{Spins: state.Spins, Energy: state.Energy}}
	case lattice.Torus:
		state, x, y, _ := s.Extended(l)
		p.claims = []certificate.Claim{{Twist: certificate.Twist{X: x, Y: y}, Spins: state.Spins, Energy: state.Energy}}
	}
	p.Regions = *s.Regions()
	for y := range l.LY {
		p.Rows.Row(y, p.faces[y*l.LX:][:l.LX])
	}
	return p
}

// holds follows the definition of Regions level by level, with no shortcut: it
// reports whether the sets fit the bonds, and enough of them are odd for each claim.
func (p *proof) holds() bool {
	l := p.l
	faces := append(slices.Clone(p.faces), certificate.Face{}, certificate.Face{})
	if l.Boundary == lattice.HalfTorus {
		faces[l.Sites()], faces[l.Sites()+1] = p.Top.Face, p.Bottom.Face
	}
	group := func(face int, level int64) int32 {
		terminal := faces[face].Terminal
		for range p.Into {
			if b := p.Blossoms[p.Into[terminal]]; b.Level >= level {
				terminal = b.Host
			}
		}
		if faces[face].Depth < level {
			return -1
		}
		return terminal
	}
	deepest := slices.MaxFunc(faces, func(a, b certificate.Face) int { return int(a.Depth - b.Depth) }).Depth
	for _, claim := range p.claims {
		twisted := l.Clone()
		if claim.Twist.X {
			twisted.FlipColumn()
		}
		if claim.Twist.Y {
			twisted.FlipRow()
		}
		var bound int64
		room := make([]int64, len(l.J))
		for bond, j := range l.J {
			bound, room[bond] = bound-max(j, -j), 2*max(j, -j)
		}
		for level := int64(1); level <= deepest; level++ {
			odd := map[int32]bool{}
			for bond := range l.J {
				if before, after := l.Sides(bond); l.HasBond(bond) && group(before, level) != group(after, level) {
					for _, set := range []int32{group(before, level), group(after, level)} {
						if set >= 0 {
							room[bond]--
							odd[set] = odd[set] != (twisted.J[bond] < 0)
						}
					}
				}
			}
			for _, counts := range odd {
				if counts {
					bound++
				}
			}
		}
		if energy, err := twisted.Energy(claim.Spins); err != nil || energy != claim.Energy || bound < energy || slices.Min(room) < 0 {
			return false
		}
	}
	return true
}

// smallWhole has small couplings, so that levels are few. Above 7 in magnitude the
// solver also grows the bottom face.
func smallWhole(t testing.TB, random *rand.Rand, shape lattice.Shape) *lattice.Lattice {
	l := testkit.Generate(t, shape, "pm", random.IntN(1000))
	limit := 4 + 6*random.Int64N(2)
	for bond := range l.J {
		l.J[bond] *= random.Int64N(limit)
	}
	return l
}

// Whatever the checker accepts must hold by the definition, however it was made.
func TestAcceptedRegionsHold(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	accepted, rejected := 0, 0
	for number := range 240 {
		l := smallWhole(t, random, lattice.Shape{LX: 1 + random.IntN(6), LY: 1 + random.IntN(6), Boundary: lattice.Boundary(number % 3)})
		sound := prove(t, l)
		if err := sound.check(1); err != nil || !sound.holds() {
			t.Fatalf("sample %d: the sound proof fails: %v", number, err)
		}
		used := slices.Max(sound.Into) + 2
		for len(sound.Blossoms) < int(used) {
			sound.Blossoms = append(sound.Blossoms, certificate.Blossom{})
		}
		for range 60 {
			p := sound.clone()
			for range 1 + random.IntN(3) {
				face, blossom := &p.faces[random.IntN(len(p.faces))], &p.Blossoms[1+random.Int32N(used-1)]
				terminal, step := random.Int32N(int32(len(p.Into))), 2*random.Int64N(2)-1
				outer := [...]*certificate.Outer{&p.Top, &p.Bottom}[random.IntN(2)]
				switch random.IntN(9) {
				case 0, 1:
					face.Depth += step
				case 2:
					face.Terminal = terminal
				case 3:
					blossom.Level += step
				case 4:
					blossom.Host = terminal
				case 5:
					p.Into[terminal] = random.Int32N(used)
				case 6:
					outer.Depth += step
				case 7:
					outer.Terminal = terminal
				case 8:
					outer.Odd = !outer.Odd
				}
			}
			if p.check(1) != nil {
				rejected++
			} else if accepted++; !p.holds() {
				t.Fatalf("sample %d: accepted %+v", number, p)
			}
		}
	}
	if accepted < 500 || rejected < 500 {
		t.Errorf("%d were accepted and %d rejected, so the test shows little", accepted, rejected)
	}
}

func TestEachKindOfDamageIsNamed(t *testing.T) {
	for number := range 6 {
		l := testkit.Generate(t, lattice.Shape{LX: 22, LY: 19, Boundary: lattice.Boundary(number % 3)}, "gaussian", number)
		sound, frustrated := prove(t, l), l.Frustrated()[:l.Sites()]
		// The seats of a guest, of its host, and of a terminal in no blossom.
		seat := func(fits func(terminal int32) bool) int {
			for face, odd := range frustrated {
				if odd && fits(sound.faces[face].Terminal) {
					return face
				}
			}
			t.Fatalf("sample %d lacks such a terminal", number)
			return 0
		}
		isHost := func(terminal int32) bool {
			return slices.ContainsFunc(sound.Blossoms, func(b certificate.Blossom) bool { return b.Host == terminal })
		}
		guest := seat(func(terminal int32) bool { return sound.Into[terminal] != 0 })
		blossom := sound.Into[sound.faces[guest].Terminal]
		lone := seat(func(terminal int32) bool { return sound.Into[terminal] == 0 && !isHost(terminal) })
		nested := sound.Into[sound.faces[seat(func(terminal int32) bool {
			return sound.Into[terminal] != 0 && sound.Into[sound.Blossoms[sound.Into[terminal]].Host] != 0
		})].Terminal]
		last := len(sound.claims) - 1
		worsen := func(p *proof) {
			twisted, claim := l.Clone(), &p.claims[last]
			if claim.Twist.X {
				twisted.FlipColumn()
			}
			if claim.Twist.Y {
				twisted.FlipRow()
			}
			claim.Spins[40] *= -1
			claim.Energy, _ = twisted.Energy(claim.Spins)
		}
		for i, damage := range []struct {
			want  string
			apply func(p *proof)
		}{
			{"prove only", worsen},
			{"prove only", func(p *proof) { p.faces[lone].Depth-- }},
			{"have energy", func(p *proof) { p.claims[0].Energy -= 2 }},
			{"have energy", func(p *proof) { p.claims[last].Spins[40] *= -1 }},
			{"not 1 or -1", func(p *proof) { p.claims[last].Spins[40] = 0 }},
			{"not 1 or -1", func(p *proof) { p.claims[0].Spins[0] = 3 }},
			{"do not fit", func(p *proof) { p.claims[last].Spins = p.claims[last].Spins[1:] }},
			{"too wide", func(p *proof) { p.faces[lone].Depth++ }},
			{"differ in depth", func(p *proof) { p.faces[lone].Depth = 1<<62 - 1 }},
			{"has the depth", func(p *proof) { p.faces[lone].Depth = 1 << 62 }},
			{"has the depth", func(p *proof) { p.faces[lone].Depth = -1 }},
			{"and the terminal", func(p *proof) { p.faces[lone].Terminal = int32(len(p.Into)) }},
			{"outer face", func(p *proof) { p.Top.Terminal = -1 }},
			{"outer face", func(p *proof) { p.Bottom.Depth = -1 }},
			{"blossom 0", func(p *proof) { p.Blossoms[0].Level = 1 }},
			{"blossom 0", func(p *proof) { p.Blossoms = nil }},
			{"unknown host", func(p *proof) { p.Blossoms[blossom].Host = int32(len(p.Into)) }},
			{"negative level", func(p *proof) { p.Blossoms[blossom].Level = -1 }},
			{"unknown blossom", func(p *proof) { p.Into[0] = int32(len(p.Blossoms)) }},
			{"deeper than", func(p *proof) { p.Blossoms[blossom].Level = p.faces[guest].Depth + 1 }},
			{"deeper than", func(p *proof) { p.Into[p.faces[lone].Terminal] = p.add(certificate.Blossom{Level: 1}) }},
			{"out of rank", func(p *proof) { p.Blossoms[nested].Rank = p.Blossoms[p.Into[p.Blossoms[nested].Host]].Rank }},
			{"deeper than its host", func(p *proof) {
				p.add(certificate.Blossom{Level: p.faces[lone].Depth + 1, Host: p.faces[lone].Terminal})
			}},
			{"odd number of guests", func(p *proof) {
				p.Into[p.faces[lone].Terminal] = p.add(certificate.Blossom{Host: p.faces[guest].Terminal})
			}},
		} {
			p := sound.clone()
			damage.apply(p)
			if err := p.check(1); err == nil || !strings.Contains(err.Error(), damage.want) {
				t.Errorf("sample %d, damage %d: got %v, want %q", number, i, err, damage.want)
			}
		}
	}
}

// The sets round an outer face count for only one sign of the column.
func TestEachOuterFaceProvesOnlyItsOwnParity(t *testing.T) {
	bothGrew := 0
	for number := range 40 {
		sound := prove(t, testkit.Generate(t, lattice.Shape{LX: 20, LY: 20}, "gaussian", number))
		if sound.Top.Depth == 0 || sound.Bottom.Depth == 0 {
			continue
		}
		if bothGrew++; sound.check(1) != nil {
			t.Fatalf("sample %d: %v", number, sound.check(1))
		}
		// The higher state's spins and energy, passed off as those of the other sign.
		p := sound.clone()
		higher := slices.MaxFunc(p.claims, func(a, b certificate.Claim) int { return cmp.Compare(a.Energy, b.Energy) })
		twisted := p.l.Clone()
		if higher.Twist.X = !higher.Twist.X; higher.Twist.X {
			twisted.FlipColumn()
		}
		higher.Energy, _ = twisted.Energy(higher.Spins)
		p.claims = []certificate.Claim{higher}
		lowest := min(sound.claims[0].Energy, sound.claims[1].Energy)
		if err := p.check(1); err == nil || !strings.Contains(err.Error(), fmt.Sprint("at least ", lowest, ",")) {
			t.Errorf("sample %d: got %v, want the bound %d", number, err, lowest)
		}
	}
	if bothGrew < 10 {
		t.Errorf("both outer faces grew in only %d samples", bothGrew)
	}
}

func (p *proof) add(b certificate.Blossom) int32 {
	p.Blossoms = append(p.Blossoms, b)
	return int32(len(p.Blossoms) - 1)
}

// One negative bond in a torus of ones frustrates the faces 0 and 12.
func TestForgeriesThatFitEveryBond(t *testing.T) {
	l := testkit.Generate(t, lattice.Shape{LX: 4, LY: 4, Boundary: lattice.Torus}, "pm:0", 0)
	l.J[0] = -1
	for want, depth := range map[string]int64{"same terminal": 1, "wider than all": 1<<62 - 1} {
		p := prove(t, l)
		for i := range p.faces {
			p.faces[i] = certificate.Face{Depth: depth}
		}
		if err := p.check(1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDamageInAnyBandReachesTheCaller(t *testing.T) {
	l := testkit.Generate(t, lattice.Shape{LX: 2100, LY: 70}, "pm", 0)
	sound := prove(t, l)
	if err := sound.check(3); err != nil {
		t.Fatal(err)
	}
	for _, y := range []int{0, 31, 32, 68} {
		p := sound.clone()
		if p.faces[y*l.LX+slices.Index(l.Frustrated()[y*l.LX:], true)].Depth++; p.check(3) == nil {
			t.Errorf("a wider cut in row %d passed", y)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	p := prove(b, testkit.Generate(b, lattice.Shape{LX: 256, LY: 256}, "gaussian", 0))
	var c certificate.RegionChecker
	for p.Rows = p; b.Loop(); {
		if err := c.Check(p.l, &p.Regions, p.claims); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*p.l.Sites()), "ns/spin")
}
