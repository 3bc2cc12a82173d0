package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
)

// mergedWriter stands in a file's name where a run would put its shard.
const mergedWriter = "merged"

// maxMergedPoints bounds the points of the paths in a merged file.
const maxMergedPoints = 1 << 22

// errChanged says that another process replaced or removed a file meanwhile.
var errChanged = errors.New("the files changed")

// Compact merges the small files of each series, and returns how many files of
// samples it removed and wrote. It is safe to kill, and to call while runs are
// writing: files that those replace meanwhile are left alone.
func Compact(dir string) (removed, written int, err error) {
	s, err := openStore(dir)
	if err != nil {
		return 0, 0, err
	}
	return s.compact()
}

func (s *store) compact() (removed, written int, err error) {
	if err := s.makeDir(workDir); err != nil {
		return 0, 0, err
	}
	inv, err := s.soundInventory()
	if err != nil {
		return 0, 0, err
	}
	for _, group := range mergeGroups(inv.files) {
		switch err := s.merge(&inv.manifest, group); {
		case err == nil:
			removed, written = removed+len(group), written+1
		case !errors.Is(err, errChanged):
			return removed, written, s.advise(err)
		}
	}
	return removed, written, s.locked(func() error {
		s.sweep()
		return nil
	})
}

// mergeGroups packs files, sorted by series, into groups that fit in one file.
func mergeGroups(files []dataFile) (groups [][]dataFile) {
	var group []dataFile
	var rows, points int
	closeGroup := func() {
		if len(group) > 1 {
			groups = append(groups, group)
		}
		group, rows, points = nil, 0, 0
	}
	for _, f := range files {
		if f.Rows > maxFileRows/2 || f.Points > maxMergedPoints/2 {
			continue
		}
		if len(group) > 0 && (f.key != group[0].key || rows+f.Rows > maxFileRows || points+f.Points > maxMergedPoints) {
			closeGroup()
		}
		group, rows, points = append(group, f), rows+f.Rows, points+f.Points
	}
	closeGroup()
	return groups
}

func (s *store) merge(m *manifest, group []dataFile) error {
	merged := newHeader(m, group[0].key)
	merged.Versions = nil
	var all []result
	var removals []move
	for _, f := range group {
		h, rows, err := s.readWhole(f.name)
		if err != nil || !slices.Equal(h.Samples, f.Samples) {
			if changed := s.locked(func() error { return s.checkUnchanged(group) }); changed != nil {
				return changed
			}
		}
		if err != nil {
			return err
		}
		all = append(all, rows...)
		merged.Versions = mergeVersions(merged.Versions, h.Versions)
		merged.SecondsPerSample += h.SecondsPerSample * float64(h.Rows)
		removals = append(removals, move{From: path.Join(samplesDir, f.name)})
		if m.Geometry {
			removals = append(removals, move{From: path.Join(wallsDir, f.name)})
		}
	}
	merged.SecondsPerSample /= float64(len(all))
	name := fmt.Sprintf("%s%s-%s.%s", merged.key.filePrefix(), mergedWriter, uniqueName(), m.Format)
	additions, err := s.stageRows(&merged, all, name)
	if err != nil {
		return err
	}
	// The old files leave first, so no reader ever finds a sample twice.
	return s.commitIf(append(removals, additions...), func() error { return s.checkUnchanged(group) })
}

// checkUnchanged needs the lock.
func (s *store) checkUnchanged(files []dataFile) error {
	for _, f := range files {
		h, err := s.readHeader(samplesDir, f.name)
		if errors.Is(err, fs.ErrNotExist) || (err == nil && !slices.Equal(h.Samples, f.Samples)) {
			return errChanged
		} else if err != nil {
			return err
		}
	}
	return nil
}
