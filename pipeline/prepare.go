package pipeline

import (
	"errors"
	"fmt"
)

// Prepare does what Run does before it computes: it creates or checks the
// dataset and records the campaign in it.
func Prepare(dir string, c Campaign) error {
	c, err := c.Resolve()
	if err == nil {
		_, err = (&store{dir: dir}).prepare(c)
	}
	return err
}

func (s *store) prepare(c Campaign) (*inventory, error) {
	if err := s.admit(c); err != nil {
		return nil, err
	}
	return s.soundInventory()
}

// admit creates the dataset if need be, and records a campaign in its manifest.
func (s *store) admit(c Campaign) error {
	if s.dir == "" {
		return errors.New("the name of the dataset's folder is empty")
	}
	if err := s.makeDir(workDir); err != nil {
		return err
	}
	return s.locked(func() error {
		m, err := s.readManifest()
		if errors.Is(err, errNoDataset) {
			m, err = s.firstManifest(c.Settings)
		} else if err == nil && !m.onDisk {
			err = s.inferRequests(&m)
		}
		if err != nil {
			return err
		}
		if err := m.admit(c); err != nil {
			return fmt.Errorf("cannot extend %s: %w; match its settings or choose another folder", s.dir, err)
		}
		for _, folder := range m.folders() {
			if err := s.makeDir(folder); err != nil {
				return err
			}
		}
		s.sweep()
		if m.onDisk {
			return nil
		}
		return s.writeManifest(m)
	})
}
