package pipeline

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"spinwall/pipeline/internal/filelock"
)

// Names inside a dataset, with forward slashes on every platform.
const (
	manifestName = "spinwall.json"
	samplesDir   = "samples"
	wallsDir     = "walls"
	damagedDir   = "damaged"
	workDir      = ".spinwall"
	lockName     = workDir + "/lock"
	journalName  = workDir + "/journal.json"
	stagedPrefix = "staged-"
)

// store changes a dataset's folder so that a crash at any moment does no harm.
// A file is first staged: written and synced out of sight. It is then renamed
// into place under the lock. A change of several files is recorded in a journal
// beforehand, and whoever takes the lock next finishes it.
type store struct {
	dir string
	// fault lets tests fail any step that changes the disk. It is nil otherwise.
	fault func(step string) error
}

// move renames a file, or removes it if To is empty.
type move struct {
	From string `json:"from"`
	To   string `json:"to"`
}

func (s *store) path(names ...string) string {
	return filepath.Join(s.dir, filepath.FromSlash(path.Join(names...)))
}

func (s *store) do(step string, action func() error) error {
	if s.fault != nil {
		if err := s.fault(step); err != nil {
			return err
		}
	}
	return action()
}

func (s *store) makeDir(name string) error {
	return s.do("mkdir", func() error { return os.MkdirAll(s.path(name), 0o777) })
}

// list returns the sorted names in a folder, without those that pyarrow and
// other readers take to be hidden.
func (s *store) list(folder string) ([]string, error) {
	entries, err := os.ReadDir(s.path(folder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); name[0] != '.' && name[0] != '_' {
			names = append(names, name)
		}
	}
	return names, nil
}

// uniqueName returns 60 random bits, which suit a case-insensitive filesystem.
func uniqueName() string { return strings.ToLower(rand.Text()[:12]) }

// stage writes a durable file in the work folder and returns its name.
func (s *store) stage(data []byte) (name string, err error) {
	name = path.Join(workDir, stagedPrefix+uniqueName())
	var f *os.File
	if err := s.do("create", func() (err error) {
		f, err = os.OpenFile(s.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	}); err != nil {
		return "", err
	}
	err = s.do("write", func() error {
		_, err := f.Write(data)
		return err
	})
	if err == nil {
		err = s.do("sync", f.Sync)
	}
	if err == nil {
		err = s.do("close", f.Close)
	}
	if err != nil {
		_ = f.Close()
		s.discard([]move{{From: name}})
		return "", err
	}
	return name, nil
}

// discard removes the staged files of a change that is given up. Any that
// remain are hidden, and sweep removes them later.
func (s *store) discard(moves []move) {
	for _, m := range moves {
		if path.Dir(m.From) == workDir {
			_ = s.apply(move{From: m.From})
		}
	}
}

// sweep removes what killed processes have staged. It needs the lock.
func (s *store) sweep() {
	names, _ := s.list(workDir) // litter does no harm
	for _, name := range names {
		info, err := os.Stat(s.path(workDir, name))
		if err == nil && strings.HasPrefix(name, stagedPrefix) && time.Since(info.ModTime()) > time.Hour {
			s.discard([]move{{From: path.Join(workDir, name)}})
		}
	}
}

// locked runs an action under the dataset's lock, after finishing any change
// that was interrupted.
func (s *store) locked(action func() error) error {
	var unlock func()
	if err := s.do("lock", func() (err error) {
		unlock, err = filelock.Lock(s.path(lockName))
		return err
	}); err != nil {
		return err
	}
	defer unlock()
	if err := s.replayJournal(); err != nil {
		return err
	}
	return action()
}

// reading is like locked, but also serves datasets that cannot be locked, such
// as read-only ones and copies without the work folder.
func (s *store) reading(action func() error) error {
	started := false
	err := s.locked(func() error {
		started = true
		return action()
	})
	if started {
		return err
	}
	if _, noJournal := os.Stat(s.path(journalName)); noJournal == nil {
		return fmt.Errorf("%s has an interrupted change that cannot be finished: %w", s.dir, err)
	}
	return action()
}

func (s *store) apply(m move) error {
	if m.To == "" {
		return s.do("remove", func() error { return os.Remove(s.path(m.From)) })
	}
	return s.do("rename", func() error { return os.Rename(s.path(m.From), s.path(m.To)) })
}

// syncFolders makes moves durable.
func (s *store) syncFolders(moves []move) error {
	synced := map[string]bool{workDir: true}
	for _, m := range moves {
		for _, name := range []string{m.From, m.To} {
			if folder := path.Dir(name); name != "" && !synced[folder] {
				synced[folder] = true
				if err := s.syncFolder(folder); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *store) syncFolder(name string) error {
	return s.do("sync folder", func() error {
		if runtime.GOOS == "windows" {
			return nil // folders cannot be synced there
		}
		f, err := os.Open(s.path(name))
		if err != nil {
			return err
		}
		if err = f.Sync(); errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
			err = nil // nor on some network filesystems
		}
		return errors.Join(err, f.Close())
	})
}
