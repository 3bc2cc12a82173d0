package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"spinwall/internal/shell"
	"spinwall/pipeline/internal/sampleset"
)

// inventory is what a dataset holds at one moment, according to its headers.
type inventory struct {
	manifest
	files    []dataFile // the sound files, by series and then by first sample
	done     map[seriesKey]*sampleset.Set
	problems []problem
}

// dataFile is a file in DIR/samples and, with Geometry, its twin in DIR/walls.
type dataFile struct {
	name string
	header
}

// problem concerns the files of one name.
type problem struct {
	name string
	err  error
}

// openStore finds an existing dataset, which may be named by its folder of samples.
func openStore(dir string) (*store, error) {
	info, err := os.Stat(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is %w: there is no such folder", dir, errNoDataset)
	} else if err != nil {
		return nil, err
	} else if !info.IsDir() {
		return nil, fmt.Errorf("%s is %w: name the folder that was given to --out", dir, errNoDataset)
	}
	s := &store{dir: dir}
	if _, err := s.readManifest(); errors.Is(err, errNoDataset) && filepath.Base(dir) == samplesDir {
		s.dir = filepath.Dir(filepath.Clean(dir))
	}
	_, err = s.readManifest()
	return s, err
}

// listing is the manifest and the names of the files at one moment.
type listing struct {
	manifest
	samples, walls []string
}

// listAll needs the lock.
func (s *store) listAll() (l listing, err error) {
	if l.manifest, err = s.readManifest(); err != nil {
		return l, err
	}
	if l.samples, err = s.list(samplesDir); err != nil {
		return l, err
	}
	l.walls, err = s.list(wallsDir)
	return l, err
}

// takeInventory reads all headers. It holds the lock only to list the names.
func (s *store) takeInventory() (inv *inventory, err error) {
	var l listing
	if err := s.reading(func() (err error) {
		l, err = s.listAll()
		return err
	}); err != nil {
		return nil, err
	}
	if inv, err = s.readHeaders(l); err == nil && len(inv.problems) == 0 {
		return inv, nil
	}
	// What looks like a fault may be the work of another process.
	err = s.reading(func() (err error) {
		inv, err = s.inventoryUnderLock()
		return err
	})
	return inv, err
}

func (s *store) inventoryUnderLock() (*inventory, error) {
	l, err := s.listAll()
	if err != nil {
		return nil, err
	}
	return s.readHeaders(l)
}

func (s *store) readHeaders(l listing) (*inventory, error) {
	m, samples, walls := l.manifest, l.samples, l.walls
	inv := &inventory{manifest: m, done: map[seriesKey]*sampleset.Set{}}
	var files []dataFile
	for _, name := range samples {
		_, hasTwin := slices.BinarySearch(walls, name)
		h, err := s.checkedHeader(&m, name, hasTwin)
		if isBad(err) {
			inv.problems = append(inv.problems, problem{name, err})
		} else if err != nil {
			return nil, err
		} else {
			files = append(files, dataFile{name, h})
		}
	}
	for _, name := range walls {
		if _, hasTwin := slices.BinarySearch(samples, name); m.Geometry && !hasTwin {
			inv.problems = append(inv.problems, problem{name, badFile{s.path(wallsDir, name), errors.New("no file of samples belongs to it")}})
		}
	}
	slices.SortStableFunc(files, func(a, b dataFile) int {
		return cmp.Or(a.key.compare(b.key), cmp.Compare(a.Samples[0][0], b.Samples[0][0]), cmp.Compare(b.Rows, a.Rows))
	})
	for _, f := range files {
		done := inv.doneIn(f.key)
		if overlaps(done, f.Samples) {
			inv.problems = append(inv.problems, problem{f.name, badFile{s.path(samplesDir, f.name), errRepeats}})
			continue
		}
		done.Add(f.Samples)
		inv.files = append(inv.files, f)
		inv.request(f.key, done.End())
	}
	return inv, nil
}

var errRepeats = errors.New("it repeats samples of another file")

func overlaps(set *sampleset.Set, samples sampleset.Runs) bool {
	if samples[0][0] >= set.End() {
		return false
	}
	for sample := range samples.All() {
		if set.Has(sample) {
			return true
		}
	}
	return false
}

func (s *store) checkedHeader(m *manifest, name string, hasTwin bool) (header, error) {
	h, err := s.readHeader(samplesDir, name)
	if err != nil {
		return h, err
	}
	if differences := m.differences(h.settings); differences != "" {
		return h, badFile{s.path(samplesDir, name), fmt.Errorf("it belongs to another dataset (%s)", differences)}
	}
	if !m.Geometry {
		return h, nil
	}
	if !hasTwin {
		return h, badFile{s.path(wallsDir, name), errors.New("it is missing")}
	}
	walls, err := s.readHeader(wallsDir, name)
	if err != nil {
		return h, err
	}
	return h, s.checkTwins(name, &h, &walls)
}

func (inv *inventory) doneIn(key seriesKey) *sampleset.Set {
	if inv.done[key] == nil {
		inv.done[key] = new(sampleset.Set)
	}
	return inv.done[key]
}

// soundInventory returns an error unless every file belongs to the dataset.
func (s *store) soundInventory() (*inventory, error) {
	inv, err := s.takeInventory()
	switch {
	case err != nil:
		return nil, err
	case len(inv.problems) == 1:
		return nil, s.advise(inv.problems[0].err)
	case len(inv.problems) > 1:
		return nil, s.advise(fmt.Errorf("%w, and 'spinwall status' names %d more", inv.problems[0].err, len(inv.problems)-1))
	}
	return inv, nil
}

// advise adds the remedy to an error about a file.
func (s *store) advise(err error) error {
	if isBad(err) {
		return fmt.Errorf("%w; set it aside with: spinwall repair %s", err, shell.Quote(s.dir))
	} else if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; if the dataset was being compacted or repaired, try again", err)
	}
	return err
}
