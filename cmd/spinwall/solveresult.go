package main

import (
	"encoding/json"
	"io"
	"strings"

	"spinwall/domainwall"
	"spinwall/lattice"
	"spinwall/solve"
)

// solveResult is the output of solve. Keys that datasets have too are named as
// their columns.
type solveResult struct {
	instanceFacts
	Energy     json.Number `json:"energy"`
	LowerBound json.Number `json:"lower_bound,omitempty"`
	// Exact and Proven hold for every energy in the result.
	Exact          bool        `json:"exact"`
	Proven         bool        `json:"proven_optimal"`
	Cut            json.Number `json:"cut,omitempty"`
	CutUpperBound  json.Number `json:"cut_upper_bound,omitempty"`
	BoundaryChoice string      `json:"boundary_choice,omitempty"`
	*solvedWall
	*solvedPricing

	energyPerSpin float64
	standings     []string // of each state, in words
}

type solvedWall struct {
	EnergyFlipped     json.Number `json:"energy_flipped"`
	LowerBoundFlipped json.Number `json:"lower_bound_flipped,omitempty"`
	DeltaE            json.Number `json:"delta_e"`
	Shortest          bool        `json:"shortest_wall"`
	Length            int         `json:"wall_length"`
	Width             int         `json:"wall_width"`
	Roughness         float64     `json:"wall_roughness"`
	Winding           float64     `json:"wall_winding"`
	Loops             int         `json:"loops"`
	LoopLength        int         `json:"loop_length"`
}

type solvedPricing struct {
	Steps   int     `json:"pricing_steps"`
	Seconds float64 `json:"pricing_seconds"`
}

// standingOf words what is known of a state.
func standingOf(state solve.State) string {
	switch {
	case state.Proven:
		return "ground state, certificate checked"
	case state.Exact:
		return "ground state by an exact method, no certificate checked"
	}
	return "lowest found, NOT proven optimal"
}

// boundOf returns the lower bound where it can differ from the energy.
func boundOf(l *lattice.Lattice, state solve.State) json.Number {
	if state.Exact && l.Boundary != lattice.Torus {
		return ""
	}
	return exactDecimal(l, state.LowerBound)
}

// setStates records the first state, and what holds for all of them.
func (s *solveResult) setStates(l *lattice.Lattice, r solveRequest, states ...solve.State) {
	first := states[0]
	s.Energy, s.LowerBound = exactDecimal(l, first.Energy), boundOf(l, first)
	s.energyPerSpin = l.Real(first.Energy) / float64(l.Sites())
	if r.reading.MaxCut {
		s.Cut = cutAt(l, first.Energy)
		if s.LowerBound != "" {
			s.CutUpperBound = cutAt(l, first.LowerBound)
		}
	}
	s.Exact, s.Proven = true, true
	var pricing solvedPricing
	for _, state := range states {
		s.Exact, s.Proven = s.Exact && state.Exact, s.Proven && state.Proven
		s.standings = append(s.standings, standingOf(state))
		pricing.Steps += state.PricingSteps
		pricing.Seconds += state.PricingTime.Seconds()
	}
	if r.solving.Method == "bieche-reduced" {
		s.solvedPricing = &pricing
	}
}

func (s *solveResult) setWall(l *lattice.Lattice, wall domainwall.Wall, shortest bool) {
	s.solvedWall = &solvedWall{
		EnergyFlipped: exactDecimal(l, wall.Flipped.Energy), LowerBoundFlipped: boundOf(l, wall.Flipped),
		DeltaE: exactDecimal(l, wall.DeltaE), Shortest: shortest,
		Length: wall.Length, Width: wall.Width, Roughness: wall.Roughness, Winding: wall.Winding,
		Loops: wall.Loops, LoopLength: wall.LoopLength,
	}
}

func (s *solveResult) print(w io.Writer) {
	optional := func(name string, value json.Number) {
		if value != "" {
			printFact(w, name, "%s", value)
		}
	}
	s.instanceFacts.print(w)
	if s.BoundaryChoice != "" {
		spell := strings.NewReplacer("P", "periodic", "A", "antiperiodic").Replace
		printFact(w, "best boundary", "%s in x, %s in y", spell(s.BoundaryChoice[:1]), spell(s.BoundaryChoice[1:]))
	}
	printFact(w, "energy", "%s (%s)", s.Energy, s.standings[0])
	optional("lower bound", s.LowerBound)
	printFact(w, "per spin", "%.8g", s.energyPerSpin)
	optional("cut", s.Cut)
	optional("cut at most", s.CutUpperBound)
	if s.solvedWall != nil {
		printFact(w, "flipped energy", "%s (%s)", s.EnergyFlipped, s.standings[1])
		optional("flipped bound", s.LowerBoundFlipped)
		if s.Exact {
			printFact(w, "delta E", "%s", s.DeltaE)
		} else {
			printFact(w, "delta E", "%s (between the states found, NOT proven)", s.DeltaE)
		}
		name := "wall"
		if s.Shortest {
			name = "shortest wall"
		}
		printFact(w, name, "length %d, width %d, roughness %.4g, winding %.4g", s.Length, s.Width, s.Roughness, s.Winding)
		if s.Loops > 0 {
			printFact(w, "loops", "%d beside the wall, of %d bonds in all", s.Loops, s.LoopLength)
		}
	}
	if s.solvedPricing != nil {
		printFact(w, "pricing", "%d steps in %.3g s", s.Steps, s.Seconds)
	}
}
