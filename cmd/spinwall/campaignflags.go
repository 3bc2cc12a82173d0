package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"spinwall/internal/resources"
	"spinwall/lattice"
	"spinwall/pipeline"
)

// campaignRequest is a command line of run or submit.
type campaignRequest struct {
	pipeline.Campaign
	dir       string
	workers   int   // 0 if not given
	memory    int64 // likewise
	timeLimit time.Duration
}

// campaignFlags declares the flags that run and submit share. After parsing,
// the returned function gives the request or a usage error.
func campaignFlags(flags *pflag.FlagSet, workersUsage, memoryUsage string) func() (campaignRequest, error) {
	var r campaignRequest
	sizes := flags.StringSlice("sizes", nil, "lattice sizes, a `LIST` such as 8,16,64x16 (required)")
	samples := flags.String("samples", "", "`N` samples of each size and couplings (required)")
	flags.StringVar(&r.dir, "out", "", "the dataset's folder, `DIR`, which is created or extended (required)")
	couplings := flags.StringSlice("couplings", nil, "a `LIST` of gaussian (default), gaussian:MEAN, pm, pm:P or uniform, each optionally with +dilute:Q; pm:FROM:TO:STEP and gaussian:FROM:TO:STEP scan a range")
	seed := flags.String("seed", "1", "the seed `N` of all samples")
	boundary := flags.String("boundary", "half-torus", "`KIND` is half-torus, open (energies only) or torus")
	flags.BoolVar(&r.Extended, "extended", false, "on a torus, find the lowest state over periodic and antiperiodic boundaries instead of a wall")
	solver := solverFlags(flags)
	flags.BoolVar(&r.ShortestWall, "shortest-wall", false, "for degenerate couplings, take the shortest of the walls of least energy")
	flags.BoolVar(&r.Geometry, "geometry", false, "keep each wall's path in DIR/walls")
	certify := flags.Bool("certify", false, "check the proof of every ground state")
	format := flags.String("format", "parquet", "`FORMAT` is parquet or arrow")
	flags.IntVar(&r.workers, "workers", 0, workersUsage)
	memory := flags.String("memory", "", memoryUsage)
	flags.DurationVar(&r.timeLimit, "time-limit", 0, "save and stop after this `TIME`, such as 90s or 2h30m")

	parse := func() (err error) {
		for _, name := range []string{"sizes", "samples", "out"} {
			if value := flags.Lookup(name).Value.String(); value == "" || (name == "sizes" && len(*sizes) == 0) {
				return fmt.Errorf("--%s is required, as in: --sizes 8,16,32 --samples 1000 --out walls", name)
			}
		}
		if r.workers < 0 || (r.workers == 0 && flags.Changed("workers")) {
			return fmt.Errorf("--workers must be at least 1, not %d", r.workers)
		}
		if r.timeLimit <= 0 && flags.Changed("time-limit") {
			return fmt.Errorf("--time-limit must be positive, not %v", r.timeLimit)
		}
		if flags.Changed("memory") {
			if r.memory, err = resources.ParseBytes(*memory); err != nil {
				return fmt.Errorf("--memory: %w", err)
			}
		}
		if r.Samples, err = parseCampaignNumber("samples", *samples, 1); err != nil {
			return err
		}
		if r.Seed, err = parseCampaignNumber("seed", *seed, 0); err != nil {
			return err
		}
		if r.Boundary, err = lattice.ParseBoundary(*boundary); err != nil {
			return err
		}
		for _, size := range *sizes {
			shape, err := lattice.ParseShape(size, r.Boundary)
			if err != nil {
				return fmt.Errorf("--sizes: %w", err)
			}
			r.Sizes = append(r.Sizes, shape)
		}
		if flags.Changed("couplings") && len(*couplings) == 0 {
			*couplings = []string{""} // an unset shell variable must not mean Gaussian
		}
		for _, item := range *couplings {
			laws, err := parseCouplingScan(strings.TrimSpace(item))
			if err != nil {
				return err
			}
			r.Couplings = append(r.Couplings, laws...)
		}
		if r.Solver, err = solver(); err != nil {
			return err
		}
		r.Solver.Certify, r.Format = *certify, pipeline.Format(*format)
		r.Campaign, err = r.Resolve()
		return err
	}
	return func() (campaignRequest, error) {
		if err := parse(); err != nil {
			return r, usageError{err}
		}
		return r, nil
	}
}

// parseCampaignNumber reads a whole number, which may be spelled like 1e6.
func parseCampaignNumber(flag, text string, least int64) (int64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || value != math.Trunc(value) || value < float64(least) || value > lattice.MaxSeed {
		return 0, fmt.Errorf("--%s must be a whole number from %d to 2^53-1, not %q", flag, least, text)
	}
	return int64(value), nil
}

// maxScanSteps is far above real use, and catches a mistyped step.
const maxScanSteps = 1000

// parseCouplingScan reads one law, or a range such as pm:0.09:0.12:0.01. It
// adds in decimal, so that the range holds exactly the laws one would type.
func parseCouplingScan(text string) ([]lattice.Distribution, error) {
	base, _, _ := strings.Cut(text, "+dilute:")
	parts := strings.Split(base, ":")
	if len(parts) <= 2 {
		law, err := lattice.ParseDistribution(text)
		return []lattice.Distribution{law}, err
	}
	var numbers []*big.Rat
	for _, part := range parts[1:] {
		value, err := strconv.ParseFloat(part, 64)
		if exact, ok := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64)); ok && err == nil {
			numbers = append(numbers, exact)
		}
	}
	if len(parts) != 4 || len(numbers) != 3 || numbers[2].Sign() <= 0 || numbers[0].Cmp(numbers[1]) > 0 {
		return nil, fmt.Errorf("couplings %q: a range is NAME:FROM:TO:STEP and runs upwards, as in pm:0.09:0.12:0.01", text)
	}
	var laws []lattice.Distribution
	for at, last, step := numbers[0], numbers[1], numbers[2]; at.Cmp(last) <= 0; at.Add(at, step) {
		if len(laws) > maxScanSteps {
			return nil, fmt.Errorf("couplings %q: the range has more than %d steps", text, maxScanSteps)
		}
		value, _ := at.Float64()
		law, err := lattice.ParseDistribution(fmt.Sprintf("%s:%v%s", parts[0], value, text[len(base):]))
		if err != nil {
			return nil, err
		}
		laws = append(laws, law)
	}
	return laws, nil
}

// forwardedFlags spells the flags that were given, apart from some, so that
// another command line means the same by them.
func forwardedFlags(flags *pflag.FlagSet, except ...string) (words []string) {
	flags.Visit(func(f *pflag.Flag) {
		value := f.Value.String()
		if list, ok := f.Value.(pflag.SliceValue); ok {
			value = strings.Join(list.GetSlice(), ",")
		}
		switch {
		case slices.Contains(except, f.Name):
		case f.NoOptDefVal == "":
			words = append(words, "--"+f.Name, value)
		case f.NoOptDefVal == value:
			words = append(words, "--"+f.Name)
		default:
			words = append(words, "--"+f.Name+"="+value)
		}
	})
	return words
}
