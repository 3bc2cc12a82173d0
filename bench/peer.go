package main

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"

	"spinwall/lattice"
)

// A peer is another solver in a process of its own. For each half-torus it
// reads lx, ly, Scale and the couplings as little-endian int64, and answers
// with a line: both energies in units of 1/Scale, then the seconds it spent
// setting up its graph and solving.
type peer struct {
	name    string
	command []string
	// tolerance is the error in an energy, per spin, that the peer's own
	// rounding explains.
	tolerance float64
}

// answer is a peer's result for one sample.
type answer struct {
	energy, flipped float64
	setup, solve    float64
}

var errTooSlow = errors.New("stopped")

// solve feeds the peer samples from number 0 on, for as long as more says. It
// gives up with errTooSlow if one sample takes longer than patience.
func (p peer) solve(sample lattice.Sample, patience time.Duration, more func(done []answer) bool) ([]answer, error) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	cmd := exec.CommandContext(ctx, p.command[0], p.command[1:]...)
	cmd.Stderr = os.Stderr
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	lines := bufio.NewReader(out)
	watchdog := time.AfterFunc(patience, stop)
	defer watchdog.Stop()

	var answers []answer
	var l lattice.Lattice
	for sample.Number = 0; err == nil && more(answers); sample.Number++ {
		watchdog.Reset(patience)
		if err = sample.Fill(&l); err == nil {
			err = binary.Write(in, binary.LittleEndian, append([]int64{int64(l.LX), int64(l.LY), l.Scale}, l.J...))
		}
		var a answer
		var energy, flipped int64
		if err == nil {
			_, err = fmt.Fscanln(lines, &energy, &flipped, &a.setup, &a.solve)
		}
		a.energy, a.flipped = l.Real(energy), l.Real(flipped)
		answers = append(answers, a)
	}
	err = errors.Join(err, in.Close(), cmd.Wait())
	if ctx.Err() != nil {
		return nil, errTooSlow
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.name, err)
	}
	return answers, nil
}
