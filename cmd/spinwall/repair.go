package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"spinwall/pipeline"
)

func init() {
	register(command{
		name:     "repair",
		operands: "DIR",
		summary:  "Check every file of a dataset and set the bad ones aside",
		details: `
Files that are damaged, foreign or repeat other files' samples move to
DIR/damaged; nothing is deleted. The command that computes their samples again
is printed.`,
		examples: []string{"spinwall repair walls"},
		setup:    func(*pflag.FlagSet) func(console, []string) error { return onOneDataset("repair", repairDataset) },
	})
}

func repairDataset(c console, dir string) error {
	found, err := pipeline.Repair(dir)
	for _, problem := range found {
		fmt.Fprintln(c.stdout, problem)
	}
	if err != nil {
		return err
	}
	if len(found) == 0 {
		fmt.Fprintln(c.stdout, "Every file is sound.")
	} else {
		fmt.Fprintf(c.stdout, "Moved %s to %s.\n", countedNoun(int64(len(found)), "file"), filepath.Join(dir, "damaged"))
	}
	d, err := pipeline.Inspect(dir)
	if r := newStatusReport(d); r.Missing > 0 {
		fmt.Fprintf(c.stdout, "To compute the %s:\n  %s\n", countedNoun(r.Missing, "missing sample"), strings.Join(r.Commands, "\n  "))
	}
	return err
}
