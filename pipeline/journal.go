package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// commit makes all the moves, in order, or none. After an error or a crash the
// rest may be left to the next holder of the lock. It needs the lock.
func (s *store) commit(moves []move) error {
	if len(moves) == 1 {
		if err := s.apply(moves[0]); err != nil {
			s.discard(moves)
			return err
		}
		return s.syncFolders(moves)
	}
	if err := s.writeJournal(moves); err != nil {
		s.discard(moves)
		return err
	}
	if err := s.syncFolder(workDir); err != nil {
		return err
	}
	return s.replayJournal()
}

// commitIf takes the lock and commits if a check passes.
func (s *store) commitIf(moves []move, check func() error) error {
	passed := false
	err := s.locked(func() error {
		if err := check(); err != nil {
			return err
		}
		passed = true
		return s.commit(moves)
	})
	if !passed {
		s.discard(moves)
	}
	return err
}

func (s *store) writeJournal(moves []move) error {
	for _, m := range moves {
		// A replay takes a missing source to have been moved already.
		if _, err := os.Lstat(s.path(m.From)); err != nil {
			return err
		}
	}
	text, err := json.Marshal(moves)
	if err != nil {
		return err
	}
	staged, err := s.stage(text)
	if err != nil {
		return err
	}
	if err = s.apply(move{staged, journalName}); err != nil {
		s.discard([]move{{From: staged}})
	}
	return err
}

func (s *store) replayJournal() error {
	text, err := os.ReadFile(s.path(journalName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var moves []move
	if json.Unmarshal(text, &moves) != nil || slices.ContainsFunc(moves, s.leavesDataset) {
		return fmt.Errorf("%s is damaged: remove it and run 'spinwall repair'", s.path(journalName))
	}
	for _, m := range moves {
		if err := s.apply(m); err != nil {
			if _, gone := os.Lstat(s.path(m.From)); !errors.Is(gone, fs.ErrNotExist) {
				return err
			}
		}
	}
	if err := s.syncFolders(moves); err != nil {
		return err
	}
	return s.apply(move{From: journalName})
}

// leavesDataset guards against the journal of a dataset from somebody else.
func (s *store) leavesDataset(m move) bool {
	inside := func(name string) bool {
		folder, base, _ := strings.Cut(name, "/")
		info, err := os.Lstat(s.path(folder))
		return slices.Contains([]string{samplesDir, wallsDir, damagedDir, workDir}, folder) &&
			filepath.IsLocal(base) && base == filepath.Base(base) && err == nil && info.IsDir()
	}
	return !inside(m.From) || (m.To != "" && !inside(m.To))
}
