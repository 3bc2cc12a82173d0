package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"spinwall/lattice"
)

// Estimate is a value with its standard error.
type Estimate struct {
	Value float64 `json:"value"`
	Error float64 `json:"error"`
}

// Series is the samples of one law of couplings, boundary, aspect ratio and
// kind of wall, over all their sizes.
type Series struct {
	Couplings string `json:"couplings"`
	Boundary  string `json:"boundary"`
	// AspectRatio is LX / LY.
	AspectRatio  float64 `json:"aspect_ratio"`
	Extended     bool    `json:"extended"`
	ShortestWall bool    `json:"shortest_wall"`
	// Of all Samples, the Unproven ones come from a heuristic or an unfinished
	// search, and the Certified ones had their proofs checked.
	Samples   int64 `json:"samples"`
	Unproven  int64 `json:"unproven"`
	Certified int64 `json:"certified"`

	// Each scaling is nil if it cannot be fitted.
	Theta            *Scaling `json:"theta"`       // from the mean of |dE|
	ThetaWidth       *Scaling `json:"theta_width"` // from the width of the signed dE
	FractalDimension *Scaling `json:"fractal_dimension"`
	Roughness        *Scaling `json:"roughness_exponent"`
	BulkEnergy       *Scaling `json:"bulk_energy"`

	Sizes []*Size `json:"sizes"`
	// The collapses are nil without two sizes of distributions.
	DeltaECollapse     *Collapse `json:"delta_e_collapse"`
	WallLengthCollapse *Collapse `json:"wall_length_collapse"`
	Warnings           []string  `json:"warnings"`

	key seriesKey
}

// Size holds the statistics of one lattice size.
type Size struct {
	LX            int      `json:"lx"`
	LY            int      `json:"ly"`
	Samples       int64    `json:"samples"`
	EnergyPerSpin Estimate `json:"energy_per_spin"`
	// Walls is nil for open grids and extended ground states.
	*Walls

	tally    *tally
	replicas []statistic
}

// Walls holds the means over the walls of one size.
type Walls struct {
	DeltaE       Estimate `json:"delta_e"`
	SignedDeltaE Estimate `json:"signed_delta_e"` // E_flipped - E
	SignedWidth  Estimate `json:"signed_width"`   // its standard deviation
	ZeroShare    Estimate `json:"zero_energy_share"`
	Length       Estimate `json:"wall_length"`
	Width        Estimate `json:"wall_width"`
	Roughness    Estimate `json:"wall_roughness"`

	DeltaEDistribution *Distribution `json:"delta_e_distribution,omitempty"`
	LengthDistribution *Distribution `json:"wall_length_distribution,omitempty"`
}

func newSize(t *tally) *Size {
	m := &t.moments
	size := &Size{LX: t.lx, LY: t.ly, Samples: t.count(), EnergyPerSpin: m[energyPerSpin].mean(), tally: t}
	if t.hasWalls {
		size.Walls = &Walls{
			DeltaE: m[deltaE].mean(), SignedDeltaE: m[signedDeltaE].mean(), SignedWidth: m[signedDeltaE].width(),
			ZeroShare: m[zeroWall].mean(), Length: m[wallLength].mean(), Width: m[wallWidth].mean(), Roughness: m[roughness].mean(),
			DeltaEDistribution: newDistribution(t.deltaEs, &m[deltaE]), LengthDistribution: newDistribution(t.length, &m[wallLength]),
		}
	}
	return size
}

func (s *Size) estimate(q quantity) Estimate {
	if q == signedWidth {
		return s.tally.moments[signedDeltaE].width()
	}
	return s.tally.moments[q].mean()
}

func newSeries(key seriesKey, tallies []*tally, options Options) *Series {
	s := &Series{
		Couplings: key.couplings.String(), Boundary: key.boundary.String(), AspectRatio: float64(key.across) / float64(key.along),
		Extended: key.extended, ShortestWall: key.shortest, Warnings: []string{}, key: key,
	}
	for _, t := range tallies {
		size := newSize(t)
		if len(tallies) > 1 {
			size.replicas = t.resample(math.Float64bits(key.couplings.Parameter()))
		}
		s.Sizes = append(s.Sizes, size)
		s.Samples, s.Unproven, s.Certified = s.Samples+t.count(), s.Unproven+t.unproven, s.Certified+t.checked
	}
	for _, o := range s.observables() {
		*o.result = fitScaling(s.Sizes, o, options)
	}
	if s.wallSizes() > 1 && !options.SkipDistributions {
		s.DeltaECollapse = newCollapse(s.Sizes, deltaEDistribution)
		s.WallLengthCollapse = newCollapse(s.Sizes, lengthDistribution)
	}
	s.warn(options)
	return s
}

// observable is a quantity whose dependence on L is fitted.
type observable struct {
	quantity   quantity
	name, axis string // of the fitted number, and of the quantity
	file       string
	omega      float64 // the default correction exponent
	// leading is the power of 1/L by which the energy approaches its limit. It
	// is 0 for a power law.
	leading float64
	result  **Scaling
}

func (s *Series) observables() []observable {
	energy := observable{quantity: energyPerSpin, name: "bulk energy", axis: "E / N", file: "energy", leading: 1, result: &s.BulkEnergy}
	if s.key.boundary == lattice.Torus {
		energy.leading = 2
	}
	if s.wallSizes() == 0 {
		return []observable{energy}
	}
	return []observable{
		{quantity: deltaE, name: "theta", axis: "mean |dE|", file: "theta", omega: 2, result: &s.Theta},
		{quantity: signedWidth, name: "theta (width)", axis: "width of signed dE", file: "theta-width", omega: 2, result: &s.ThetaWidth},
		{quantity: wallLength, name: "d_f", axis: "mean wall length", file: "fractal-dimension", omega: 2, result: &s.FractalDimension},
		{quantity: roughness, name: "roughness exponent", axis: "mean roughness", file: "roughness", omega: 1, result: &s.Roughness},
		energy,
	}
}

func (s *Series) wallSizes() int {
	if s.Sizes[0].Walls == nil {
		return 0
	}
	return len(s.Sizes)
}

// title describes the series, leaving out what is the default.
func (s *Series) title() string { return s.Couplings + ", " + s.key.geometry() }

func (k seriesKey) geometry() string {
	parts := []string{k.boundary.String()}
	if k.across != k.along {
		parts = append(parts, fmt.Sprintf("aspect ratio %d:%d", k.across, k.along))
	}
	if k.extended {
		parts = append(parts, "extended ground states")
	}
	if k.shortest {
		parts = append(parts, "shortest walls")
	}
	return strings.Join(parts, ", ")
}

// fewSamples is the count below which an error bar is itself unreliable.
const fewSamples = 30

func (s *Series) warn(options Options) {
	warnf := func(format string, args ...any) { s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...)) }
	if s.Unproven > 0 {
		warnf("%d of %d rows are unproven: their energies may lie above the ground state's.", s.Unproven, s.Samples)
	}
	var unfitted, untested, poor []string
	uncorrected := false
	for _, o := range s.observables() {
		switch fit := *o.result; {
		case fit == nil:
			unfitted = append(unfitted, o.name)
		case fit.DOF == 0:
			untested = append(untested, o.name)
		case fit.Q < acceptableQ:
			poor = append(poor, fmt.Sprintf("%s (Q = %.2g)", o.name, fit.Q))
		case fit.Model == Power && options.Model == "":
			uncorrected = true
		}
	}
	if len(unfitted) > 0 {
		warnf("No fit of %s: too few sizes of this aspect ratio are kept and have samples that vary.", strings.Join(unfitted, ", "))
	}
	if len(untested) > 0 {
		warnf("Too few sizes to test the fit of %s: the curve passes through every point.", strings.Join(untested, ", "))
	}
	if len(poor) > 0 {
		warnf("Poor fit of %s: the error does not cover the misfit. Add larger sizes.", strings.Join(poor, ", "))
	}
	if uncorrected {
		warnf("With fewer than %d sizes no correction to scaling is fitted, so the errors leave out the bias of small sizes.", sizesToCorrectFor)
	}
	if len(s.Sizes) < 2 {
		return
	}
	if slices.ContainsFunc(s.Sizes, func(size *Size) bool { return size.Samples < fewSamples }) {
		warnf("Some sizes have fewer than %d samples, so their errors are rough.", fewSamples)
	}
	mixed := slices.ContainsFunc(s.Sizes, func(size *Size) bool { return (size.LY-s.Sizes[0].LY)%2 != 0 })
	if mixed && s.key.couplings.Family() == "pm" {
		warnf("Even and odd L are mixed, but for +-J they form separate curves. Choose one with --parity.")
	}
	if s.wallSizes() > 0 && s.key.couplings.Degenerate() && !s.ShortestWall {
		warnf("These couplings are degenerate, so the walls are tie-broken by the solver: " +
			"d_f and the roughness are not physical estimates. Run with --shortest-wall.")
	}
}
