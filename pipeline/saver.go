package pipeline

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"spinwall/lattice"
)

// saver takes a run's results to disk. For each series it keeps one file open:
// every save replaces that file with a longer one, until it is full, so the
// number of files does not grow with the number of saves.
//
// Processes do not agree beforehand on who computes what. Instead a file enters
// the dataset only under the lock, after a look at the other files of its
// series, and without the rows that those already hold.
type saver struct {
	store   *store
	inv     *inventory
	policy  saving
	shard   int
	shards  int
	mutex   sync.Mutex // see queue
	open    []*openFile
	spare   []result // the memory of a closed file
	rows    int      // in the open files
	points  int
	saved   time.Time
	between time.Duration
}

type openFile struct {
	series  *seriesState
	name    string
	rows    []result
	unsaved bool
	solved  int // includes rows that were dropped, as elapsed does
	elapsed time.Duration
}

// stamp tells whether a file was replaced since it was last read.
type stamp struct {
	size, modified int64
	final          bool // it never will be
}

func newSaver(s *store, inv *inventory, options RunOptions, policy saving) *saver {
	return &saver{store: s, inv: inv, policy: policy, shard: options.Shard, shards: options.Shards, saved: time.Now(), between: policy.first}
}

func (s *saver) newQueue(shape lattice.Shape, c Campaign) *queue {
	q := &queue{limit: c.Samples, offset: int64(s.shard), step: int64(s.shards), next: int64(s.shard), mutex: &s.mutex}
	for _, couplings := range c.Couplings {
		key := seriesKey{shape, couplings}
		q.series = append(q.series, &seriesState{key: key, initial: s.inv.doneIn(key), stamps: map[string]stamp{}})
	}
	return q
}

func (s *saver) add(b batch) {
	if len(b.rows) == 0 {
		return
	}
	i := slices.IndexFunc(s.open, func(f *openFile) bool { return f.series == b.series })
	if i < 0 {
		name := fmt.Sprintf("%s%dof%d-%s.%s", b.series.key.filePrefix(), s.shard, s.shards, uniqueName(), s.inv.Format)
		i, s.open, s.spare = len(s.open), append(s.open, &openFile{series: b.series, name: name, rows: s.spare}), nil
	}
	f := s.open[i]
	f.rows, f.unsaved = append(f.rows, b.rows...), true
	f.solved, f.elapsed = f.solved+len(b.rows), f.elapsed+b.elapsed
	s.rows += len(b.rows)
	for i := range b.rows {
		s.points += len(b.rows[i].path)
	}
}

func (s *saver) full() bool { return s.rows >= s.policy.rows || s.points >= s.policy.points }

func (s *saver) due() bool {
	return time.Since(s.saved) >= s.between && slices.ContainsFunc(s.open, func(f *openFile) bool { return f.unsaved })
}

// save brings the open files up to date.
func (s *saver) save() error {
	s.between = min(2*s.between, s.policy.longest)
	if runtime.GOOS == "windows" {
		return s.saveAndClose() // a file that somebody is reading cannot be replaced there
	}
	return s.saveAll()
}

func (s *saver) saveAll() error {
	for _, f := range s.open {
		for f.unsaved {
			if err := s.trySave(f); err != nil {
				return fmt.Errorf("saving samples in %s: %w", s.store.dir, err)
			}
		}
	}
	s.saved = time.Now()
	return nil
}

// saveAndClose saves the open files for the last time.
func (s *saver) saveAndClose() error {
	if err := s.saveAll(); err != nil {
		return err
	}
	for _, f := range s.open {
		f.series.stamps[f.name] = stamp{final: true}
		clear(f.rows)
		s.spare = f.rows[:0]
	}
	s.open, s.rows, s.points = nil, 0, 0
	return nil
}

// trySave leaves the file unsaved if another process has some of its rows.
func (s *saver) trySave(f *openFile) error {
	elsewhere := func(r result) bool { return f.series.rivals.Has(r.sample) }
	if f.rows = slices.DeleteFunc(f.rows, elsewhere); len(f.rows) == 0 {
		f.unsaved = false
		return nil
	}
	if len(f.rows) > maxFileRows {
		return errors.New("too many rows piled up while saving failed")
	}
	h := newHeader(&s.inv.manifest, f.series.key)
	h.SecondsPerSample = f.elapsed.Seconds() / float64(f.solved)
	moves, err := s.store.stageRows(&h, f.rows, f.name)
	if err != nil {
		return err
	}
	err = s.store.commitIf(moves, func() error {
		err := s.readRivals(f)
		if err == nil && overlaps(&f.series.rivals, h.Samples) {
			return errRepeats
		}
		return err
	})
	if f.unsaved = err != nil; errors.Is(err, errRepeats) {
		return nil
	}
	return err
}

// readRivals learns what the other files of a series hold now. It needs the lock.
func (s *saver) readRivals(f *openFile) error {
	names, err := s.store.list(samplesDir)
	if err != nil {
		return err
	}
	series, prefix := f.series, f.series.key.filePrefix()
	for _, name := range names {
		rest, inSeries := strings.CutPrefix(name, prefix)
		writer, _, _ := strings.Cut(rest, "-")
		if !inSeries || name == f.name || series.stamps[name].final || s.isSibling(writer) {
			continue
		}
		current, err := stampOf(s.store.path(samplesDir, name))
		if err != nil {
			return err
		}
		if current.final = writer == mergedWriter; current == series.stamps[name] {
			continue
		}
		h, err := s.store.readHeader(samplesDir, name)
		if isBad(err) {
			continue // no reason to lose this work: whoever opens the dataset next is told
		} else if err != nil {
			return err
		}
		if series.stamps[name] = current; h.key == series.key {
			s.mutex.Lock()
			series.rivals.Add(h.Samples)
			s.mutex.Unlock()
		}
	}
	return nil
}

// isSibling reports whether a file's writer, such as "3of16", is another shard
// of the same division, which has no sample in common with this one.
func (s *saver) isSibling(writer string) bool {
	shard, shards, _ := strings.Cut(writer, "of")
	return shards == fmt.Sprint(s.shards) && shard != fmt.Sprint(s.shard)
}

// stampOf opens the file, because only that makes NFS refresh its attributes.
func stampOf(path string) (stamp, error) {
	f, err := os.Open(path)
	if err != nil {
		return stamp{}, err
	}
	defer func() { _ = f.Close() }() // it was not written
	info, err := f.Stat()
	if err != nil {
		return stamp{}, err
	}
	return stamp{size: info.Size(), modified: info.ModTime().UnixNano()}, nil
}
