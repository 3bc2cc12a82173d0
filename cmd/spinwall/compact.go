package main

import (
	"fmt"

	"github.com/spf13/pflag"

	"spinwall/pipeline"
)

func init() {
	register(command{
		name:     "compact",
		operands: "DIR",
		summary:  "Merge a dataset's small files",
		details:  "No row changes. It is safe to kill, and to use while runs are writing.",
		examples: []string{"spinwall compact walls"},
		setup: func(*pflag.FlagSet) func(console, []string) error {
			return onOneDataset("compact", func(c console, dir string) error {
				removed, written, err := pipeline.Compact(dir)
				if written > 0 {
					fmt.Fprintf(c.stdout, "Merged %d files into %d.\n", removed, written)
				} else if err == nil {
					fmt.Fprintln(c.stdout, "There are no files to merge.")
				}
				return err
			})
		},
	})
}
