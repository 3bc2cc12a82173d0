// Command samerows fails unless two datasets hold the same rows and paths.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"slices"

	"spinwall/pipeline"
)

func sortedRows(dir string) (rows []string) {
	err := errors.Join(
		pipeline.Scan(dir, func(r pipeline.Row) error {
			rows = append(rows, fmt.Sprint(r))
			return nil
		}),
		pipeline.ScanWalls(dir, func(w pipeline.WallPath) error {
			rows = append(rows, fmt.Sprint(w))
			return nil
		}))
	if err != nil {
		log.Fatal(err)
	}
	slices.Sort(rows)
	return rows
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: samerows DIR DIR")
	}
	first, second := sortedRows(os.Args[1]), sortedRows(os.Args[2])
	if len(first) == 0 || !slices.Equal(first, second) {
		log.Fatalf("the datasets differ: they have %d and %d rows and paths", len(first), len(second))
	}
	fmt.Printf("the datasets agree in all %d rows and paths\n", len(first))
}
