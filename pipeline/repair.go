package pipeline

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
)

// Repair reads every file of a dataset in full, and moves those that are
// damaged, foreign or repeat other files' samples to DIR/damaged. It returns
// what was wrong with each. Nothing is deleted. Their samples are then missing,
// so the next Run computes them again.
func Repair(dir string) (found []error, err error) {
	s, err := openStore(dir)
	if err != nil {
		return nil, err
	}
	return s.repair()
}

func (s *store) repair() (found []error, err error) {
	if err := s.makeDir(workDir); err != nil {
		return nil, err
	}
	inv, err := s.takeInventory()
	if err != nil {
		return nil, err
	}
	// Damaged files go first: a sound copy of one looks like a repeat until then.
	for _, f := range inv.files {
		if _, _, err := s.readWhole(f.name); err == nil {
			continue
		}
		// Under the lock, no run is halfway through replacing it.
		err := s.locked(func() error {
			_, _, err := s.readWhole(f.name)
			if isBad(err) {
				found = append(found, err)
				return s.setAside(&inv.manifest, f.name)
			}
			return err
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return found, err
		}
	}
	err = s.locked(func() error {
		s.sweep()
		inv, err := s.inventoryUnderLock()
		if err != nil {
			return err
		}
		for _, p := range inv.problems {
			if err := s.setAside(&inv.manifest, p.name); err != nil {
				return err
			}
			found = append(found, p.err)
		}
		return nil
	})
	return found, err
}

// setAside moves the files of one name to the folder of damaged files. It needs
// the lock.
func (s *store) setAside(m *manifest, name string) error {
	if err := s.makeDir(damagedDir); err != nil {
		return err
	}
	var moves []move
	unique := uniqueName()
	for _, folder := range slices.Backward(m.folders()) {
		if _, err := os.Lstat(s.path(folder, name)); err == nil {
			moves = append(moves, move{path.Join(folder, name), path.Join(damagedDir, folder+"-"+unique+"-"+name[max(0, len(name)-200):])})
		}
	}
	return s.commit(moves)
}
