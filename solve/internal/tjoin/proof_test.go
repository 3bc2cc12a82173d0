package tjoin

import (
	"errors"
	"slices"
	"testing"

	"spinwall/internal/testkit"
	"spinwall/lattice"
	"spinwall/solve/internal/certificate"
)

func TestEveryRejectionIsAnError(t *testing.T) {
	ring := testkit.Generate(t, lattice.Shape{LX: 6, LY: 5}, "gaussian", 0)
	torus := testkit.Generate(t, lattice.Shape{LX: 6, LY: 5, Boundary: lattice.Torus}, "gaussian", 0)
	complaint := errors.New("no")
	var checked []int
	s := New(Options{Certify: true})
	s.check = func(_ *lattice.Lattice, _ *certificate.Regions, claims []certificate.Claim) error {
		checked = append(checked, len(claims))
		return complaint
	}
	var errs [3]error
	_, errs[0] = s.GroundState(ring)
	_, errs[1] = s.Pair(ring)
	_, _, _, errs[2] = s.Extended(torus)
	for i, err := range errs {
		if !errors.Is(err, complaint) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
	if !slices.Equal(checked, []int{1, 2, 1}) {
		t.Errorf("the checker was shown %v states", checked)
	}
}

func TestThePackingProvesTheGroundState(t *testing.T) {
	s := New(Options{Packing: true})
	for number := range 400 {
		l := testkit.Mixed(t, lattice.Boundary(number%2), 40, number)
		state, err := s.GroundState(l)
		if err != nil {
			t.Fatal(err)
		}
		if bound, err := new(certificate.Checker).Slack(l, nil, s.Packing(), make([]int64, len(l.J))); err != nil || bound != state.Energy {
			t.Fatalf("sample %d: the bound is %d (%v), and the energy %d", number, bound, err, state.Energy)
		}
	}
}
