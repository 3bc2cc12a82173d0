package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Fit is one model fitted to the sizes from MinSize on.
type Fit struct {
	// Estimate is the exponent, or the bulk energy, with its bootstrap error.
	Estimate
	Chi2 float64 `json:"chi2"`
	DOF  int     `json:"dof"`
	// Q is the chance of a larger Chi2 if the model is right; 1 if DOF is 0.
	Q       float64 `json:"q"`
	Model   Model   `json:"model"`
	MinSize int     `json:"min_size"`
	// Amplitude is A, or for the energy the coefficient of its leading term in
	// 1/L: the edge term, except on a torus.
	Amplitude Estimate `json:"amplitude"`
	// Correction is the coefficient of L^-Omega. Both are zero for Power.
	Correction Estimate `json:"correction"`
	Omega      float64  `json:"omega"`
}

// Scaling is the fit to quote, with all the others.
type Scaling struct {
	Fit
	// Table holds both models for each smallest size.
	Table []Fit `json:"table"`
}

const (
	acceptableQ       = 0.05
	sizesToCorrectFor = 5
)

// fitScaling returns nil if the sizes allow no fit of the wanted model.
func fitScaling(sizes []*Size, o observable, options Options) *Scaling {
	usable := slices.DeleteFunc(slices.Clone(sizes), func(size *Size) bool {
		e := size.estimate(o.quantity)
		// A spread at the level of rounding is none.
		return size.LY < options.MinSize || e.Error <= 1e-12*math.Abs(e.Value) || (o.leading == 0 && e.Value <= 0)
	})
	o.omega = cmp.Or(options.Omega, o.omega)
	if o.leading > 0 {
		o.omega = o.leading + 1
	}
	model := cmp.Or(options.Model, Power)
	if options.Model == "" && len(usable) >= sizesToCorrectFor {
		model = Corrected
	}

	var s Scaling
	var candidates []Fit
	for _, m := range []Model{Power, Corrected} {
		for first := range usable {
			if fit, ok := fitModel(usable[first:], o, m); ok {
				s.Table = append(s.Table, fit)
				if m == model {
					candidates = append(candidates, fit)
				}
			}
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	// Drop the smallest size while the fit is poor and can still be tested.
	for options.MinSize == 0 && len(candidates) > 1 && candidates[0].Q < acceptableQ && candidates[1].DOF > 0 {
		candidates = candidates[1:]
	}
	s.Fit = candidates[0]
	return &s
}

// terms returns the functions of L that a model is linear in: first the one
// whose coefficient is the result, then the amplitude's, then the correction's.
// A power law is linear in the logarithm of the quantity.
func (o observable) terms(model Model, l float64) []float64 {
	terms := []float64{math.Log(l), 1}
	if o.leading > 0 {
		terms = []float64{1, math.Pow(l, -o.leading)}
	}
	if model == Corrected {
		terms = append(terms, math.Pow(l, -o.omega))
	}
	return terms
}

func (o observable) linear(value float64) float64 {
	if o.leading > 0 {
		return value
	}
	return math.Log(value)
}

// curve returns the fitted quantity at a size.
func (o observable) curve(f Fit, l float64) float64 {
	correction := f.Correction.Value * math.Pow(l, -f.Omega)
	if o.leading > 0 {
		return f.Value + f.Amplitude.Value*math.Pow(l, -o.leading) + correction
	}
	return f.Amplitude.Value * math.Pow(l, f.Value) * math.Exp(correction)
}

// fitModel solves a weighted least-squares problem, and then again with the
// same weights for each bootstrap replica.
func fitModel(sizes []*Size, o observable, model Model) (Fit, bool) {
	parameters := len(o.terms(model, 1))
	if len(sizes) < parameters {
		return Fit{}, false
	}
	// Column 0 of data is the measurement, and the others are replicas.
	design, data := mat.NewDense(len(sizes), parameters, nil), mat.NewDense(len(sizes), 1+resamples, nil)
	for i, size := range sizes {
		e := size.estimate(o.quantity)
		weight := 1 / e.Error
		if o.leading == 0 {
			weight *= e.Value
		}
		floats.ScaleTo(design.RawRowView(i), weight, o.terms(model, float64(size.LY)))
		row := data.RawRowView(i)
		row[0] = weight * o.linear(e.Value)
		for r := range size.replicas {
			row[1+r] = weight * o.linear(size.replicas[r][o.quantity])
		}
	}
	var solution mat.Dense
	if err := solution.Solve(design, data); err != nil {
		return Fit{}, false
	}
	var residuals mat.VecDense
	residuals.MulVec(design, solution.ColView(0))
	residuals.SubVec(&residuals, data.ColView(0))

	f := Fit{Model: model, MinSize: sizes[0].LY, DOF: len(sizes) - parameters, Q: 1}
	if f.DOF > 0 {
		f.Chi2 = mat.Dot(&residuals, &residuals)
		f.Q = distuv.ChiSquared{K: float64(f.DOF)}.Survival(f.Chi2)
	}
	f.Estimate, f.Amplitude = spread(solution.RawRowView(0)), spread(solution.RawRowView(1))
	if o.leading == 0 {
		f.Amplitude.Value = math.Exp(f.Amplitude.Value)
		f.Amplitude.Error *= f.Amplitude.Value
	}
	if model == Corrected {
		f.Correction, f.Omega = spread(solution.RawRowView(2)), o.omega
	}
	return f, finite(f.Error + f.Amplitude.Value + f.Amplitude.Error + f.Correction.Error + f.Q)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// spread takes a value followed by its replicas. A replica in which a mean came
// out as zero has no logarithm, and is left out.
func spread(values []float64) Estimate {
	replicas := slices.DeleteFunc(slices.Clone(values[1:]), func(x float64) bool { return !finite(x) })
	return Estimate{values[0], stat.StdDev(replicas, nil)}
}
