//go:build !linux

package main

import (
	"math"
	"os"
)

func forgetOwnPeak() error { return nil }

// peakBytes is measured only on Linux.
func peakBytes(*os.ProcessState) float64 { return math.NaN() }
