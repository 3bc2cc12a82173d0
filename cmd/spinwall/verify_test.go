package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestVerifyAcceptsWhatSolveWrites(t *testing.T) {
	spins, report, _ := spinwall("", "solve", smallRingFile, "--spins", "-")
	if strings.Count(spins, "\n") != 7 || len(strings.Fields(spins)) != 28 || !strings.Contains(report, "-25.2779018") {
		t.Fatalf("spins %q, report %q", spins, report)
	}
	wantFacts(t, "ground state", jsonFacts(t, spins, "verify", smallRingFile, "-"), map[string]string{
		"is_ground_state": "true", "energy": "-25.2779018", "ground_energy": "-25.2779018",
		"excess_energy": "0", "spins_changed": "0", "proven_optimal": "true",
	})
}

func TestVerifyMeasuresAndCorrectsAWrongSpin(t *testing.T) {
	const ferromagnet = "testdata/reference/ring-8x6-ferro.sg"
	down := strings.Repeat(strings.Repeat("-1 ", 7)+"-1\n", 6)
	given := down[:3*24] + down[3*24+1:] // one spin of the fourth row is up
	corrected := filepath.Join(t.TempDir(), "corrected.txt")
	wantFacts(t, "one spin", jsonFacts(t, given, "verify", ferromagnet, "-", "--corrected", corrected), map[string]string{
		"is_ground_state": "false", "energy": "-80", "ground_energy": "-88", "excess_energy": "8", "spins_changed": "1",
	})
	if got, err := os.ReadFile(corrected); err != nil || string(got) != down {
		t.Errorf("corrected to %q, %v", got, err)
	}
	if stdout, _, status := spinwall(given, "verify", ferromagnet, "-"); status != 0 || !strings.Contains(stdout, "no: it is 8 above") {
		t.Errorf("status %d, %q", status, stdout)
	}
}
