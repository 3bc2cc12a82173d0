package pipeline

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// victimVariable makes the test binary a process that writes until it is killed.
const victimVariable = "SPINWALL_TEST_VICTIM"

func TestMain(m *testing.M) {
	if dir := os.Getenv(victimVariable); dir != "" {
		fmt.Fprintln(os.Stderr, writeUntilKilled(dir))
		os.Exit(3)
	}
	os.Exit(m.Run())
}

// writeUntilKilled extends a dataset in random shards, and compacts it.
func writeUntilKilled(dir string) error {
	// Pausing at each step makes kills land between steps, however fast the disk.
	s := &store{dir: dir, fault: func(string) error {
		time.Sleep(100 * time.Microsecond)
		return nil
	}}
	fmt.Println("ready")
	for started := time.Now(); time.Since(started) < time.Minute; {
		c := smallCampaign(300)
		if d, err := Inspect(dir); err == nil {
			c.Samples = d.Series[0].Requested + 40
		}
		shards := 1 + rand.IntN(3)
		_, err := run(context.Background(), s, c, RunOptions{Shard: rand.IntN(shards), Shards: shards}, eagerSaving)
		if err == nil {
			_, _, err = s.compact()
		}
		if err != nil {
			return err
		}
	}
	return errors.New("nobody killed this process")
}

func TestSixtyKillsAtRandomMoments(t *testing.T) {
	dir, journals := t.TempDir(), 0
	for range 30 {
		var victims [2]*exec.Cmd
		var complaints [2]strings.Builder
		for i := range victims {
			victim := exec.CommandContext(t.Context(), must(os.Executable()))
			victim.Env, victim.Stderr = append(os.Environ(), victimVariable+"="+dir), &complaints[i]
			out := must(victim.StdoutPipe())
			check(t, victim.Start())
			must(bufio.NewReader(out).ReadString('\n'))
			victims[i] = victim
		}
		for i, victim := range victims {
			time.Sleep(rand.N(80 * time.Millisecond))
			check(t, victim.Process.Kill())
			if err := victim.Wait(); err == nil || complaints[i].Len() > 0 {
				t.Fatalf("a process ended by itself (%v): %s", err, &complaints[i])
			}
		}
		if _, err := os.Stat((&store{dir: dir}).path(journalName)); err == nil {
			journals++
		}
		checkAsOutsider(t, dir)
	}
	c := smallCampaign(must(Inspect(dir)).Series[0].Requested)
	p := mustRun(t, dir, c, RunOptions{})
	t.Logf("%d of %d rows survived; %d of 30 rounds ended inside a change of several files", p.Done-p.Computed, p.Done, journals)
	if p.Computed == p.Done {
		t.Error("the killed processes saved nothing")
	}
	wantContent(t, dir, undisturbed(t, c))
}

// forEachFault calls an action once for each of its steps, with that step
// failing. It does so twice: with a passing fault, and with one that lasts, which
// leaves what a crash would.
func forEachFault(t *testing.T, start string, action func(*store) error, verify func(dir string)) {
	t.Helper()
	hit := map[string]bool{}
	for _, lasting := range []bool{false, true} {
		for target, reached := 0, true; reached; target++ {
			dir, steps, failed := copyOf(t, start), 0, ""
			reached = false
			err := action(&store{dir: dir, fault: func(step string) error {
				if steps++; steps-1 == target || (lasting && reached) {
					reached, hit[step], failed = true, true, step
					return syscall.ENOSPC
				}
				return nil
			}})
			readWithoutLock := failed == "lock" && err == nil
			if reached != errors.Is(err, syscall.ENOSPC) && !readWithoutLock {
				t.Fatalf("step %d (reached: %v) gave the error %v", target, reached, err)
			}
			verify(dir)
		}
	}
	for _, step := range []string{"mkdir", "lock", "create", "write", "sync", "close", "rename", "sync folder"} {
		if !hit[step] {
			t.Errorf("the step %q never failed", step)
		}
	}
}

func TestAFaultAtEachStepOfARunDamagesNothing(t *testing.T) {
	for _, geometry := range []bool{false, true} {
		c := smallCampaign(10)
		c.Sizes, c.Geometry = c.Sizes[:1], geometry
		want, start, had := undisturbed(t, c), t.TempDir(), 0
		if geometry { // one campaign extends a dataset, and the other begins one
			first := c
			first.Samples, had = 4, 4
			mustRun(t, start, first, RunOptions{})
		}
		forEachFault(t, start, func(s *store) error {
			_, err := run(t.Context(), s, c, RunOptions{}, defaultSaving)
			return err
		}, func(dir string) {
			if rows := checkAsOutsider(t, dir); rows < had {
				t.Fatalf("%d rows are left of %d", rows, had)
			}
			mustRun(t, dir, c, RunOptions{})
			wantContent(t, dir, want)
		})
	}
}

func TestAFaultAtEachStepOfCompactionLosesNothing(t *testing.T) {
	start, c := t.TempDir(), smallCampaign(12)
	c.Sizes = c.Sizes[:1]
	for shard := range 3 {
		mustRun(t, start, c, RunOptions{Shard: shard, Shards: 3})
	}
	want := undisturbed(t, c)
	forEachFault(t, start, func(s *store) error {
		_, _, err := s.compact()
		return err
	}, func(dir string) {
		checkAsOutsider(t, dir)
		wantContent(t, dir, want)
		if _, _, err := Compact(dir); err != nil || len(filesIn(dir, samplesDir)) != 1 || checkAsOutsider(t, dir) != 12 {
			t.Fatalf("compacting again: %v, files %v", err, filesIn(dir, samplesDir))
		}
	})
}

func TestAFileIsSyncedBeforeItIsRenamed(t *testing.T) {
	dir, c := t.TempDir(), smallCampaign(1)
	c.Sizes, c.Geometry = c.Sizes[:1], false
	var steps []string
	must(run(t.Context(), &store{dir: dir, fault: func(step string) error {
		steps = append(steps, step)
		return nil
	}}, c, RunOptions{}, defaultSaving))
	if got := strings.Join(steps, ", "); !strings.HasSuffix(got, "create, write, sync, close, lock, rename, sync folder") {
		t.Errorf("the steps are %s", got)
	}
}
