package main

import (
	"github.com/spf13/pflag"

	"spinwall/solve"
)

// solverFlags declares the flags that choose an algorithm. After parsing, the
// returned function gives the resolved options or a usage error.
func solverFlags(flags *pflag.FlagSet) func() (solve.Options, error) {
	method := flags.String("method", "", "ground-state algorithm: `NAME` is tjoin (default)")
	reopt := flags.String("reopt", "", "how to find the second ground state: `MODE` is warm (default) or cold")
	effort := flags.Float64("effort", 1, "on a torus, search `FACTOR` times as long as by default")
	return func() (solve.Options, error) {
		if *effort <= 0 {
			return solve.Options{}, usagef("--effort must be above 0, not %g", *effort)
		}
		options, err := solve.Options{Method: solve.Method(*method), Reopt: solve.Reopt(*reopt), Effort: *effort}.Resolve()
		if err != nil {
			return options, usageError{err}
		}
		return options, nil
	}
}
