package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"spinwall/domainwall"
	"spinwall/internal/picture"
	"spinwall/internal/resources"
	"spinwall/lattice"
	"spinwall/solve"
)

func init() {
	register(command{
		name:     "solve",
		operands: "FILE [flags]",
		summary:  "Find and certify the ground state of an instance file",
		details: `
FILE lists bonds as "i j J" for H = -sum J s_i s_j; "-" is standard input. The
shape, the boundary and the numbering of sites are inferred. On an open grid or a
half-torus the result is exact. On a torus it comes with a lower bound, and says
whether it is proven.`,
		examples: []string{
			"spinwall solve sample.sg --spins ground.txt",
			"spinwall generate --size 64 | spinwall solve - --wall --picture wall.png",
			"spinwall solve G11.txt --maxcut --json",
		},
		setup: setupSolve,
	})
}

// solveRequest is the command line of solve.
type solveRequest struct {
	reading                        lattice.ReadOptions
	solving                        solve.Options
	json, wall, shortest, extended bool
	spinsFile, pictureFile         string
}

func setupSolve(flags *pflag.FlagSet) func(console, []string) error {
	var r solveRequest
	flags.BoolVar(&r.json, "json", false, "print the result as JSON")
	flags.BoolVar(&r.wall, "wall", false, "also negate the bonds that close the ring, and measure the domain wall")
	flags.BoolVar(&r.shortest, "shortest-wall", false, "as --wall, taking the shortest of the walls of lowest energy")
	flags.BoolVar(&r.extended, "extended", false, "on a torus, take the best of the four periodic and antiperiodic boundaries")
	flags.StringVar(&r.spinsFile, "spins", "", "write the configuration to the file `OUT`, or - for standard output")
	flags.StringVar(&r.pictureFile, "picture", "", "draw the configuration, or the wall, in the file `OUT`.png or OUT.svg")
	readOptions, solverOptions := instanceFlags(flags), solverFlags(flags)
	return func(c console, operands []string) (err error) {
		if len(operands) != 1 {
			return usagef("solve takes one instance file, or - for standard input, but got %d", len(operands))
		}
		if r.reading, err = readOptions(); err != nil {
			return err
		}
		if r.solving, err = solverOptions(); err != nil {
			return err
		}
		r.solving.Certify, r.solving.Workers = true, resources.Cores()
		r.wall = r.wall || r.shortest
		if err := r.check(operands[0]); err != nil {
			return err
		}
		return r.run(c, operands[0])
	}
}

func (r solveRequest) pictureFormat() string { return strings.ToLower(filepath.Ext(r.pictureFile)) }

func (r solveRequest) check(path string) error {
	if r.wall && r.extended {
		return usagef("--extended chooses the boundaries itself, so it has no domain wall")
	}
	if format := r.pictureFormat(); r.pictureFile != "" && format != ".png" && format != ".svg" {
		return usagef("--picture %s: the name must end in .png or .svg", r.pictureFile)
	}
	if err := checkResultFile("--spins", r.spinsFile, path); err != nil {
		return err
	}
	return checkResultFile("--picture", r.pictureFile, path, r.spinsFile)
}

func (r solveRequest) run(c console, path string) error {
	in, err := loadInstance(c, path, r.reading, r.solving)
	if err != nil {
		return err
	}
	result := solveResult{instanceFacts: factsOf(in, r.solving.Method)}
	scene, err := r.compute(in.Lattice, &result)
	if err != nil {
		return err
	}
	// The report comes first, so that a file that fails does not lose it.
	if out := reportStream(c, r.spinsFile); !r.json {
		result.print(out)
	} else if err := printIndentedJSON(out, result); err != nil {
		return err
	}
	if r.spinsFile != "" {
		if err := writeResultFile(c, r.spinsFile, func(w io.Writer) error { return in.WriteSpins(w, scene.Spins) }); err != nil {
			return err
		}
	}
	switch r.pictureFormat() {
	case ".png":
		return writeResultFile(c, r.pictureFile, scene.WritePNG)
	case ".svg":
		return writeResultFile(c, r.pictureFile, scene.WriteSVG)
	}
	return nil
}

// compute fills the result and returns the states behind it. With --extended it
// leaves the lattice with the boundaries that won.
func (r solveRequest) compute(l *lattice.Lattice, result *solveResult) (picture.Scene, error) {
	if r.wall {
		return r.computeWall(l, result)
	}
	solver, err := solve.New(r.solving)
	if err != nil {
		return picture.Scene{}, err
	}
	var best solve.Extended
	if r.extended {
		best, err = solver.Extended(l)
	} else {
		best.State, err = solver.GroundState(l)
	}
	if err != nil {
		return picture.Scene{}, err
	}
	if r.extended {
		choice := []byte("PP")
		if best.AntiperiodicX {
			choice[0] = 'A'
			l.FlipColumn()
		}
		if best.AntiperiodicY {
			choice[1] = 'A'
			l.FlipRow()
		}
		result.BoundaryChoice = string(choice)
	}
	result.setStates(l, r, best.State)
	return picture.Scene{Lattice: l, Spins: best.Spins}, nil
}

func (r solveRequest) computeWall(l *lattice.Lattice, result *solveResult) (picture.Scene, error) {
	if l.Boundary == lattice.Open {
		return picture.Scene{}, fmt.Errorf("a domain wall needs a periodic direction, and this is a %dx%d open grid (if the bonds that close the ring are all zero, give --boundary half-torus)", l.LX, l.LY)
	}
	finder, err := domainwall.NewFinder(domainwall.Options{Options: r.solving, Shortest: r.shortest})
	if err != nil {
		return picture.Scene{}, err
	}
	wall, err := finder.Find(l)
	if err != nil {
		return picture.Scene{}, err
	}
	result.setStates(l, r, wall.Ground, wall.Flipped)
	result.setWall(l, wall, r.shortest)
	return picture.Scene{Lattice: l, Spins: wall.Ground.Spins, Wall: &wall}, nil
}
