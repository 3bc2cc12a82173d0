// Command bench times whole runs of spinwall against other solvers on the same
// samples, and fails if their energies differ. Run it from the repository's
// root; docs/performance.md describes the suites.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var (
	sizes     = flag.String("sizes", "16,64,256", "lattice sizes")
	couplings = flag.String("couplings", "gaussian,pm", "coupling distributions")
	methods   = flag.String("methods", "tjoin", "spinwall methods to time")
	seconds   = flag.Float64("seconds", 10, "LEMON's time for each round of each row")
	rounds    = flag.Int("rounds", 3, "rounds, in which the solvers take turns on a new seed")
	python    = flag.String("python", "", "a Python with pymatching installed, to time that as well")
)

// workspace is a scratch folder with a fresh build of spinwall.
type workspace struct{ dir, spinwall string }

func main() {
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	suite := "peers"
	if len(args) > 0 {
		suite = strings.Join(args, " ")
	}
	action := map[string]func(workspace) error{"peers": comparePeers}[suite]
	if action == nil {
		return fmt.Errorf("unknown suite %q: use peers, with any flags before it", suite)
	}
	dir, err := os.MkdirTemp("", "spinwall-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	w := workspace{dir, filepath.Join(dir, "spinwall")}
	if _, err := execute("go", "build", "-o", w.spinwall, "./cmd/spinwall"); err != nil {
		return err
	}
	return action(w)
}

// execute runs a program quietly, and shows its output only if it fails.
func execute(name string, args ...string) (*os.ProcessState, error) {
	cmd := exec.Command(name, args...)
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, output)
	}
	return cmd.ProcessState, nil
}
