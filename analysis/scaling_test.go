package analysis

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spinwall/lattice"
	"spinwall/pipeline"
)

// synthetic makes a series whose signed dE is Gaussian with a given mean and
// width, whose wall length is L^1.25 and whose energy per spin is -1.3 + 0.5/L,
// the last two with noise.
func synthetic(random *rand.Rand, couplings string, sizes []int, samples int, options Options, law func(l float64) (mean, width float64)) *Series {
	distribution, _ := lattice.ParseDistribution(couplings)
	var tallies []*tally
	for _, size := range sizes {
		t, l := &tally{keepValues: !options.SkipDistributions}, float64(size)
		mean, width := law(l)
		for sample := range samples {
			signed, energy := mean+width*random.NormFloat64(), l*l*(-1.3+0.5/l)+l*random.NormFloat64()
			t.add(&pipeline.Row{
				LX: size, LY: size, Sample: int64(sample), Exact: true, HasWall: true, Energy: energy, EnergyFlipped: energy + signed,
				DeltaE: math.Abs(signed), WallLength: int(100 * math.Pow(l, 1.25) * (0.5 + random.Float64())), WallRoughness: l * random.ExpFloat64(),
			})
		}
		tallies = append(tallies, t)
	}
	return newSeries(seriesKey{couplings: distribution, across: 1, along: 1}, tallies, options)
}

func pure(l float64) (mean, width float64) { return 0, 2 * math.Pow(l, -0.3) }

func bent(l float64) (mean, width float64) { return 0, 2 * math.Pow(l, -0.3) * math.Exp(10/(l*l)) }

func TestErrorBarsCoverTheTruth(t *testing.T) {
	const trials = 250
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		sizes []int
		law   func(float64) (float64, float64)
	}{{[]int{8, 16, 32, 64}, pure}, {[]int{8, 12, 16, 32, 64}, bent}} {
		var covered [5]float64
		for range trials {
			s := synthetic(random, "gaussian", c.sizes, 400, Options{SkipDistributions: true}, c.law)
			for i, o := range s.observables() {
				if fit := *o.result; math.Abs(fit.Value-[]float64{-0.3, -0.3, 1.25, 1, -1.3}[i]) <= fit.Error {
					covered[i] += 1.0 / trials
				}
			}
		}
		t.Logf("sizes %v: coverage %.3f", c.sizes, covered)
		// Three standard deviations of a share of this many trials.
		if tolerance := 3 * math.Sqrt(0.683*0.317/trials); slices.Min(covered[:]) < 0.683-tolerance || slices.Max(covered[:]) > 0.683+tolerance {
			t.Fail()
		}
	}
}

func within(t *testing.T, name string, got Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= 4*got.Error) {
		t.Errorf("%s is %v, want %g", name, got, want)
	}
}

func TestCorrectionsAndTheDefaultRule(t *testing.T) {
	fit := func(options Options) *Series {
		return synthetic(rand.New(rand.NewPCG(2, 2)), "gaussian", []int{4, 8, 16, 32, 64, 128}, 20000, options, bent)
	}
	s := fit(Options{})
	if s.Theta.Model != Corrected || len(s.Theta.Table) != 5+4 || len(s.Warnings) > 0 {
		t.Errorf("got %+v, %v", s.Theta, s.Warnings)
	}
	within(t, "theta", s.Theta.Estimate, -0.3)
	within(t, "the correction", s.Theta.Correction, 10)
	within(t, "the amplitude", s.ThetaWidth.Amplitude, 2)
	within(t, "the edge term", s.BulkEnergy.Amplitude, 0.5)
	if got := fit(Options{Model: Power}).Theta; got.MinSize < 16 {
		t.Errorf("the rule kept the bent sizes: %+v", got.Fit)
	}
	s = fit(Options{Model: Power, MinSize: 3})
	if s.Theta.MinSize != 4 || s.Theta.DOF != 4 || !strings.Contains(strings.Join(s.Warnings, ""), "Poor fit of theta") {
		t.Errorf("got %+v, %v", s.Theta.Fit, s.Warnings)
	}
}

func TestUncorrectedDefaultIsFlagged(t *testing.T) {
	for model, want := range map[Model]bool{"": true, Power: false, Corrected: false} {
		s := synthetic(rand.New(rand.NewPCG(6, 6)), "gaussian", []int{8, 16, 32, 64}, 1000, Options{Model: model}, pure)
		if got := strings.Contains(strings.Join(s.Warnings, ""), "no correction to scaling"); got != want {
			t.Errorf("model %q gives the warnings %q", model, s.Warnings)
		}
	}
}

func TestDistributionsAndCollapse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	s := synthetic(random, "gaussian", []int{8, 64}, 40000, Options{}, pure)
	_, width := pure(8)
	// The half-normal law.
	d := s.Sizes[0].DeltaEDistribution
	got := []float64{d.Mean / width, d.Deviation / width, d.Quantiles[4] / width, d.Skewness / 4, d.ExcessKurtosis / 20}
	for i, want := range []float64{0.7979, 0.6028, 0.6745, 0.9953 / 4, 0.8692 / 20} {
		if math.Abs(got[i]-want) > 0.015 {
			t.Errorf("figure %d is %.4f, want %.4f", i, got[i], want)
		}
	}
	if c := s.DeltaECollapse; c.Distances[0] > 1.5*c.Noise[0] {
		t.Errorf("equal laws do not collapse: %+v", c)
	}
	drifting := synthetic(random, "gaussian", []int{8, 64}, 40000, Options{}, func(l float64) (float64, float64) { return l / 32, 1 })
	if c := drifting.DeltaECollapse; c.Distances[0] < 5*c.Noise[0] {
		t.Errorf("different laws collapse: %+v", c)
	}
	if got := binEdges([]float64{1, 1, 3, 3, 3, 5, 7, 7}); !slices.Equal(got, []float64{0, 2, 4, 6, 8}) {
		t.Errorf("the bins of odd numbers are %v", got)
	}
}

func TestThresholdIsFoundWithAnHonestError(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	scan := func(steps ...string) Threshold {
		var all []*Series
		for _, step := range steps {
			law, _ := lattice.ParseDistribution(step)
			all = append(all, synthetic(random, step, []int{8, 16, 32}, 1000, Options{SkipDistributions: true}, func(l float64) (float64, float64) {
				return 1 + (0.1032-law.Parameter())*8*math.Pow(l, 2.0/3), 1
			}))
		}
		return findThresholds(all, 0)[0]
	}
	const trials = 40
	squares := 0.0
	for range trials {
		c := scan("pm:0.09", "pm:0.1", "pm:0.11", "pm:0.12").Crossing
		deviation := (c.Value - 0.1032) / c.Error
		squares += deviation * deviation / trials
	}
	if squares < 0.45 || squares > 1.8 {
		t.Errorf("the mean square of the deviation over the error is %.2f", squares)
	}
	if outside := scan("pm:0.06", "pm:0.07", "pm:0.08"); outside.Crossing != nil || len(outside.Warnings) != 1 {
		t.Errorf("a scan inside the ferromagnet gave %+v", outside.Crossing)
	}
}

// Tiny and constant data must give neither NaN nor a panic anywhere.
func TestDegenerateData(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, samples := range []int{1, 2, 3} {
		for _, law := range []func(float64) (float64, float64){pure, func(float64) (float64, float64) { return 0, 0 }, func(l float64) (float64, float64) { return 2 * l, 0 }} {
			r := &Result{}
			for _, couplings := range []string{"pm:0.1", "pm:0.2"} {
				r.AllSeries = append(r.AllSeries, synthetic(random, couplings, []int{1, 2, 3, 4, 5}, samples, Options{}, law))
			}
			r.Series, r.Thresholds = r.AllSeries[0], findThresholds(r.AllSeries, 0)
			if err := errors.Join(json.NewEncoder(io.Discard).Encode(r), r.WriteText(io.Discard, true), r.WriteHTML(io.Discard)); err != nil {
				t.Errorf("%d samples: %v", samples, err)
			}
		}
	}
}

func TestEstimateNotation(t *testing.T) {
	for want, e := range map[string]Estimate{
		"-0.2793(31)": {-0.27931, 0.00312}, "216.9(1.7)": {216.88, 1.72}, "1234(56)": {1234.4, 56.2}, "0.50(10)": {0.5, 0.0999}, "12": {12, 0},
	} {
		if got := e.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTickLabelsDiffer(t *testing.T) {
	for want, span := range map[string][2]float64{"-1.314 -1.312 -1.310 -1.308": {-1.3148, -1.3071}, "0 100 200 300 400 500": {-0.5, 560}} {
		var labels []string
		for _, tick := range evenTicks(span[0], span[1]) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
