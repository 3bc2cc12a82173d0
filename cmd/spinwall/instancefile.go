package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"spinwall/internal/resources"
	"spinwall/lattice"
	"spinwall/solve"
)

// instanceFlags declares the flags that say how to read an instance file.
// After parsing, the returned function gives the options or a usage error.
func instanceFlags(flags *pflag.FlagSet) func() (lattice.ReadOptions, error) {
	size := flags.String("shape", "", "size `LXxLY` of the lattice, where the file does not tell")
	name := flags.String("boundary", "", "boundary, where the file does not tell: `NAME` is half-torus, open or torus")
	maxCut := flags.Bool("maxcut", false, "read the values as max-cut weights w (J = -w), and report the cut")
	return func() (lattice.ReadOptions, error) {
		options := lattice.ReadOptions{MaxCut: *maxCut}
		if flags.Changed("shape") {
			shape, err := lattice.ParseShape(*size, lattice.HalfTorus)
			if err != nil {
				return options, usagef("--shape: %w", err)
			}
			options.LX, options.LY = shape.LX, shape.LY
		}
		if flags.Changed("boundary") {
			boundary, err := lattice.ParseBoundary(*name)
			if err != nil {
				return options, usageError{err}
			}
			options.Boundary = &boundary
		}
		return options, nil
	}
}

// readOperand reads a file, or standard input for "-", and names it in errors.
func readOperand[T any](c console, path string, read func(io.Reader) (T, error)) (result T, err error) {
	source := c.stdin
	if path == "-" {
		path = "standard input"
	} else {
		file, err := os.Open(path)
		if err != nil {
			return result, err
		}
		defer file.Close() //nolint:errcheck // only read
		source = file
	}
	if result, err = read(source); err != nil && !errors.As(err, new(*fs.PathError)) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return result, err
}

// loadInstance reads an instance, tells the user what was assumed, and refuses
// one that the solver has no room for.
func loadInstance(c console, path string, reading lattice.ReadOptions, solving solve.Options) (*lattice.Instance, error) {
	available, limit := resources.Memory()
	fits := func(shape lattice.Shape) error {
		if needed := solving.Memory(shape); needed > available {
			return fmt.Errorf("solving %dx%d spins by %s needs about %s of memory, and only %s is %s",
				shape.LX, shape.LY, solving.Method, resources.FormatBytes(needed), resources.FormatBytes(available), limit)
		}
		return nil
	}
	if reading.LX != 0 {
		if err := fits(lattice.Shape{LX: reading.LX, LY: reading.LY}); err != nil {
			return nil, err
		}
	}
	in, err := readOperand(c, path, func(r io.Reader) (*lattice.Instance, error) { return lattice.Read(r, reading) })
	if err != nil {
		return nil, err
	}
	for _, note := range in.Notes {
		fmt.Fprintln(c.stderr, "note:", note)
	}
	return in, fits(in.Shape)
}

// instanceFacts is what solve and verify both report of the file.
type instanceFacts struct {
	LX            int      `json:"lx"`
	LY            int      `json:"ly"`
	Boundary      string   `json:"boundary"`
	Transposed    bool     `json:"transposed"`
	RoundingError float64  `json:"rounding_error"`
	Notes         []string `json:"notes,omitempty"`
	Method        string   `json:"method"`
}

func factsOf(in *lattice.Instance, method solve.Method) instanceFacts {
	return instanceFacts{in.LX, in.LY, in.Boundary.String(), in.Transposed, in.RoundingError, in.Notes, string(method)}
}

func (f instanceFacts) print(w io.Writer) {
	order := ""
	if f.Transposed {
		order = " (in the file, y runs fastest)"
	}
	printFact(w, "lattice", "%dx%d %s%s", f.LX, f.LY, f.Boundary, order)
	if f.RoundingError > 0 {
		// The factor keeps the two printed digits from rounding the bound down.
		printFact(w, "couplings", "rounded: every energy is within %.1e of the file's", f.RoundingError*1.05)
	}
}

func printFact(w io.Writer, name, format string, args ...any) {
	fmt.Fprintf(w, "%-16s%s\n", name, fmt.Sprintf(format, args...))
}

func printIndentedJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// exactDecimal spells an energy in full. A file's scale is a power of ten.
func exactDecimal(l *lattice.Lattice, units int64) json.Number {
	text := big.NewRat(units, l.Scale).FloatString(len(strconv.FormatInt(l.Scale, 10)))
	return json.Number(strings.TrimSuffix(strings.TrimRight(text, "0"), "."))
}

// cutAt returns the cut that goes with an energy: E = sum(w) - 2 cut, with
// w = -J. For a bound on the energy it rounds down to a whole unit.
func cutAt(l *lattice.Lattice, energy int64) json.Number {
	var weight int64
	for _, j := range l.J {
		weight -= j
	}
	return exactDecimal(l, (weight-energy)>>1)
}
