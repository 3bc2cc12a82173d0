package main

import "testing"

// BenchmarkMainJob is a whole run to profile: see docs/performance.md.
func BenchmarkMainJob(b *testing.B) {
	for b.Loop() {
		for _, job := range [][2]string{{"16", "20000"}, {"64", "600"}, {"512", "4"}} {
			_, stderr, status := spinwall("", "run", "--sizes", job[0], "--samples", job[1],
				"--couplings", "gaussian,pm", "--workers", "1", "--out", b.TempDir())
			if status != 0 {
				b.Fatal(stderr)
			}
		}
	}
}
