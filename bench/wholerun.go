package main

import (
	"errors"
	"os"
	"strconv"
	"time"

	"spinwall/internal/resources"
	"spinwall/lattice"
	"spinwall/pipeline"
)

// outcome is what one `spinwall run` did, from process start to exit.
type outcome struct {
	seconds float64
	process *os.ProcessState
	rows    []pipeline.Row // by sample number
}

// wholeRun solves samples 0 to count-1 into a new dataset, and reads it back.
func (w workspace) wholeRun(sample lattice.Sample, count, workers int, flags ...string) (o outcome, err error) {
	out, err := os.MkdirTemp(w.dir, "run")
	if err != nil {
		return o, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(out)) }()
	args := append([]string{
		"run", "--out", out, "--workers", strconv.Itoa(workers), "--samples", strconv.Itoa(count),
		"--sizes", strconv.Itoa(sample.Shape.LX) + "x" + strconv.Itoa(sample.Shape.LY), "--boundary", sample.Shape.Boundary.String(),
		"--couplings", sample.Couplings.String(), "--seed", strconv.FormatInt(sample.Seed, 10),
	}, flags...)
	// A child inherits this process's peak. What it holds now remains a floor.
	if err := resources.ResetPeak(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return o, err
	}
	start := time.Now()
	if o.process, err = execute(w.spinwall, args...); err != nil {
		return o, err
	}
	o.seconds = time.Since(start).Seconds()
	o.rows = make([]pipeline.Row, count)
	return o, pipeline.Scan(out, func(row pipeline.Row) error {
		o.rows[row.Sample] = row
		return nil
	})
}

func parseSample(size, couplings string, boundary lattice.Boundary) (lattice.Sample, error) {
	shape, shapeErr := lattice.ParseShape(size, boundary)
	law, lawErr := lattice.ParseDistribution(couplings)
	return lattice.Sample{Shape: shape, Couplings: law, Seed: *seed}, errors.Join(shapeErr, lawErr)
}
