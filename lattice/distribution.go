package lattice

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

type family int

const (
	gaussian family = iota
	plusMinus
	uniform
)

// maxMean bounds the Gaussian mean, so that one coupling cannot overflow.
const maxMean = 1000

// Distribution is a law for independent couplings. The zero value is the
// Gaussian of mean 0 and variance 1. Equal laws compare equal.
type Distribution struct {
	family    family
	parameter float64 // the Gaussian mean, or the share of negative +-1 bonds
	dilution  float64 // the share of bonds that are zero
}

// ParseDistribution reads one of
//
//	gaussian         mean 0, variance 1
//	gaussian:MEAN    variance 1
//	pm               +1 or -1 with equal odds
//	pm:P             -1 with probability P, otherwise +1
//	uniform          uniform on [-1, 1]
//
// Any of them may end in "+dilute:Q", which zeroes each bond with probability Q.
func ParseDistribution(text string) (Distribution, error) {
	var d Distribution
	var err error
	base, dilution, diluted := strings.Cut(text, "+dilute:")
	name, parameter, hasParameter := strings.Cut(base, ":")
	switch {
	case name == "gaussian" && hasParameter:
		d.parameter, err = parseInRange("the mean", parameter, -maxMean, maxMean)
	case name == "gaussian":
	case name == "pm" && hasParameter:
		d.family = plusMinus
		d.parameter, err = parseInRange("the share of negative bonds", parameter, 0, 1)
	case name == "pm":
		d.family, d.parameter = plusMinus, 0.5
	case base == "uniform":
		d.family = uniform
	default:
		return d, fmt.Errorf("unknown couplings %q: use gaussian, gaussian:MEAN, pm, pm:P or uniform, with +dilute:Q after it to remove bonds", text)
	}
	if err == nil && diluted {
		d.dilution, err = parseInRange("the share of removed bonds", dilution, 0, 1)
	}
	if err != nil {
		return Distribution{}, fmt.Errorf("couplings %q: %w", text, err)
	}
	return d, nil
}

func parseInRange(what, text string, low, high float64) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || value < low || value > high {
		return 0, fmt.Errorf("%s must be a number from %g to %g", what, low, high)
	}
	if value == 0 {
		return 0, nil // -0 would print, and so seed, differently
	}
	return value, nil
}

// String returns the one canonical spelling of the law: "pm:0.50" gives "pm".
func (d Distribution) String() string { return string(d.appendName(nil)) }

// appendName is part of every sample's seed, so its output can never change.
func (d Distribution) appendName(text []byte) []byte {
	text = append(text, d.Family()...)
	if (d.family == gaussian && d.parameter != 0) || (d.family == plusMinus && d.parameter != 0.5) {
		text = strconv.AppendFloat(append(text, ':'), d.parameter, 'f', -1, 64)
	}
	if d.dilution != 0 {
		text = strconv.AppendFloat(append(text, "+dilute:"...), d.dilution, 'f', -1, 64)
	}
	return text
}

// Family returns "gaussian", "pm" or "uniform".
func (d Distribution) Family() string {
	return [...]string{gaussian: "gaussian", plusMinus: "pm", uniform: "uniform"}[d.family]
}

// Parameter returns the Gaussian mean or the share of negative +-1 bonds.
func (d Distribution) Parameter() float64 { return d.parameter }

// Dilution returns the probability that a bond is zero.
func (d Distribution) Dilution() float64 { return d.dilution }

// Degenerate reports whether samples typically have many ground states, so
// that a wall depends on how the solver breaks ties.
func (d Distribution) Degenerate() bool { return d.family == plusMinus || d.dilution > 0 }
