package main

import (
	"github.com/spf13/pflag"

	"spinwall/solve"
)

// solverFlags declares the flags that choose an algorithm. After parsing, the
// returned function gives the resolved options or a usage error.
func solverFlags(flags *pflag.FlagSet) func() (solve.Options, error) {
	var o solve.Options
	flags.StringVar((*string)(&o.Method), "method", "", "ground-state algorithm: `NAME` is tjoin (default), kasteleyn, barahona, bieche or bieche-reduced")
	flags.StringVar((*string)(&o.Reopt), "reopt", "", "how to find the second ground state: `MODE` is warm (default), cold, batch or stepwise; the last two select kasteleyn")
	flags.Float64Var(&o.Cmax, "cmax", 0, "bieche-reduced: keep the edges up to this `WEIGHT`, a sum of |J|")
	flags.IntVar(&o.Nearest, "nearest", 0, "bieche-reduced: keep the `K` lightest edges of each plaquette (the default cut-off, with K = 10)")
	flags.Float64Var(&o.LightestPercent, "lightest-percent", 0, "bieche-reduced: keep the lightest `P` percent of all edges")
	flags.BoolVar(&o.NoPricing, "no-pricing", false, "bieche-reduced: skip pricing, so that results are unproven and may not be ground states")
	flags.Float64Var(&o.Effort, "effort", 1, "on a torus, search `FACTOR` times as long as by default")
	return func() (solve.Options, error) {
		// In Options a zero means the default, which is not what the user asked for.
		for _, flag := range []struct {
			name  string
			value float64
		}{{"cmax", o.Cmax}, {"nearest", float64(o.Nearest)}, {"lightest-percent", o.LightestPercent}, {"effort", o.Effort}} {
			if flags.Changed(flag.name) && flag.value <= 0 {
				return solve.Options{}, usagef("--%s must be above 0, not %g", flag.name, flag.value)
			}
		}
		options, err := o.Resolve()
		if err != nil {
			return options, usageError{err}
		}
		return options, nil
	}
}
