package lattice

import (
	"fmt"
	"math"

	"spinwall/lattice/internal/decimal"
	"spinwall/lattice/internal/edgelist"
)

// Rounding is refused if more than one in coarseShare of the couplings that it
// changes would keep fewer than keptDigits significant digits. Some always do:
// a continuous law has a few values close to zero.
const (
	keptDigits  = 6
	coarseShare = 100
)

// setCouplings builds the lattice on the coarsest power-of-ten scale that holds
// the file exactly, or failing that on the finest that fits MaxWeight.
func (in *Instance) setCouplings(p *placement, negate bool) error {
	places, largest, err := choosePlaces(p)
	if err != nil {
		return err
	}
	if in.Lattice, err = New(p.shape(), decimal.Pow10(places)); err != nil {
		return err
	}
	var rounded, coarse int
	var firstCoarse edgelist.Edge
	var totalLost float64
	for slot, entry := range p.slots {
		if entry == 0 {
			continue
		}
		e := p.edge(slot)
		units, lost := e.Value.Units(places)
		if lost > 0 {
			rounded++
			totalLost += lost
			if max(units, -units) < decimal.Pow10(keptDigits-1) {
				if coarse++; coarse == 1 {
					firstCoarse = e
				}
			}
		}
		if negate {
			units = -units
		}
		bond := slot
		if p.transposed {
			bond = 2*in.siteAt(slot/2) + 1 - slot%2
		}
		in.J[bond] = units
	}
	switch {
	case coarse*coarseShare > rounded && places == decimal.MaxPlaces:
		return fmt.Errorf("line %d: the coupling %.6g is too small for the limit of %d decimal places: rescale the couplings, or write 0", firstCoarse.Line, firstCoarse.Value.Float(), places)
	case coarse*coarseShare > rounded:
		return fmt.Errorf("line %d: the couplings span too wide a range for exact 64-bit sums: with values up to %.6g (line %d) only %d decimal places fit, too few for %.9g",
			firstCoarse.Line, largest.Value.Float(), largest.Line, places, firstCoarse.Value.Float())
	case rounded > 0:
		// The factor covers the float64 error of the sum, so that this stays a bound.
		in.RoundingError = max(totalLost*(1+1e-6)/float64(in.Scale), math.SmallestNonzeroFloat64)
		in.Notes = append(in.Notes, fmt.Sprintf("%d couplings are rounded to %d decimal places to keep sums exact; results are those of the rounded instance, whose energies are within %.1e of the file's",
			rounded, places, in.RoundingError*1.05))
	}
	return in.Validate()
}

// choosePlaces returns the number of decimal places to keep, and the edge of
// the largest magnitude.
func choosePlaces(p *placement) (places int, largest edgelist.Edge, err error) {
	var total, peak float64
	for slot, entry := range p.slots {
		if entry == 0 {
			continue
		}
		e := p.edge(slot)
		size := math.Abs(e.Value.Float())
		if total += size; size > peak {
			peak, largest = size, e
		}
		places = max(places, -int(e.Value.Exponent))
	}
	// The margin covers the error of total, and half a unit of rounding a bond.
	const room = MaxWeight * (1 - 1e-6)
	if total > room {
		return 0, largest, fmt.Errorf("line %d: the couplings, up to %.6g here, are too large for exact 64-bit sums: their magnitudes may add up to %.2g", largest.Line, largest.Value.Float(), room)
	}
	for places = min(places, decimal.MaxPlaces); total*math.Pow10(places) > room; {
		places--
	}
	return places, largest, nil
}
