package main

import (
	"github.com/spf13/pflag"

	"spinwall/analysis"
)

func init() {
	register(command{
		name:     "fit",
		operands: "DIR... [flags]",
		summary:  "Print the means for each size and fit the exponents",
		details: `
Fits the stiffness exponent theta, the wall's fractal dimension d_f, its roughness
exponent and the bulk energy, with bootstrap errors. A scan over p or the Gaussian
mean also gives the threshold of the ferromagnet. Different couplings, boundaries
and aspect ratios are fitted apart, and a sample in several datasets counts once.

By default the model is a power law, with a correction to scaling from five sizes
on, and the smallest size is dropped while Q is below 0.05 and the fit keeps a
degree of freedom.`,
		examples: []string{
			"spinwall fit walls",
			"spinwall fit walls more-walls --details",
			"spinwall fit walls --model power --min-size 16 --json",
		},
		setup: func(flags *pflag.FlagSet) func(console, []string) error {
			asJSON := flags.Bool("json", false, "print everything as JSON, histograms included")
			details := flags.Bool("details", false, "add each fit against the smallest size kept, and the distributions")
			options := analysisFlags(flags)
			return func(c console, dirs []string) error {
				options.SkipDistributions = !*asJSON && !*details
				result, err := analyzeDatasets("fit", dirs, *options)
				if err != nil {
					return err
				}
				if *asJSON {
					return printIndentedJSON(c.stdout, result)
				}
				return result.WriteText(c.stdout, *details)
			}
		},
	})
}

// analysisFlags declares the flags that fit and report share.
func analysisFlags(flags *pflag.FlagSet) *analysis.Options {
	o := new(analysis.Options)
	flags.IntVar(&o.MinSize, "min-size", 0, "fit exactly the sizes from this `L` on (L is the height of a rectangle)")
	flags.StringVar((*string)(&o.Model), "model", "", "quote this `MODEL`: power or corrected")
	flags.Float64Var(&o.Omega, "omega", 0, "the `EXPONENT` of the correction to scaling (default: 2, and 1 for the roughness)")
	flags.StringVar(&o.Parity, "parity", "", "keep only the L of this `PARITY`: even or odd")
	flags.BoolVar(&o.KeepGaps, "keep-gaps", false, "use the samples beyond a missing one, though they may favour quick ones")
	return o
}

func analyzeDatasets(name string, dirs []string, options analysis.Options) (*analysis.Result, error) {
	if len(dirs) == 0 {
		return nil, usagef("%s needs the folder of a dataset, as in 'spinwall %s walls'", name, name)
	}
	if err := options.Validate(); err != nil {
		return nil, usageError{err}
	}
	return analysis.Analyze(dirs, options)
}

// printFitSummary prints what a plain 'spinwall fit' would.
func printFitSummary(c console, dirs []string) error {
	result, err := analysis.Analyze(dirs, analysis.Options{SkipDistributions: true})
	if err != nil {
		return err
	}
	return result.WriteText(c.stdout, false)
}
