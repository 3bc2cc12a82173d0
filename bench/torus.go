package main

import (
	"cmp"
	"fmt"
	"time"

	"spinwall/lattice"
	"spinwall/solve"
)

// torusMisses counts how often the default search of a torus ends without a
// proof, and how often a far longer search then finds a lower state. A proven
// state cannot be bettered, so it needs no second search.
func torusMisses(workspace) error {
	all, err := cases("8,16,32,64,128", lattice.Torus)
	if err != nil {
		return err
	}
	standard, err := solve.New(solve.Options{Certify: true})
	if err != nil {
		return err
	}
	long, err := solve.New(solve.Options{Certify: true, Effort: 20})
	if err != nil {
		return err
	}
	table("Couplings", "L", "Samples", "Mean ms", "Slowest ms", "Unproven", "Lower at effort 20", "Unproven at effort 20")
	for _, sample := range all {
		count := cmp.Or(*samples, 3000)
		var unproven, missed, open int
		var times timings
		var l lattice.Lattice
		for sample.Number = 0; sample.Number < int64(count); sample.Number++ {
			if err := sample.Fill(&l); err != nil {
				return err
			}
			start := time.Now()
			state, err := standard.GroundState(&l)
			if times.add(time.Since(start)); err != nil {
				return err
			}
			if state.Proven {
				continue
			}
			unproven++
			better, err := long.GroundState(&l)
			if err != nil {
				return err
			}
			if better.Energy < state.Energy {
				missed++
			}
			if !better.Proven {
				open++
			}
		}
		fmt.Printf("| %v | %d | %d | %.3g | %.0f | %d | %d | %d |\n",
			sample.Couplings, sample.Shape.LX, count, 1000*times.mean(), 1000*times.slowest, unproven, missed, open)
	}
	return nil
}
