package pipeline

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"spinwall/internal/version"
	"spinwall/lattice"
	"spinwall/pipeline/internal/sampleset"
	"spinwall/pipeline/internal/table"
)

// maxFileRows bounds the rows of a file, which is always read whole.
const maxFileRows = 1 << 18

// header is the metadata of a file. A file holds samples of one series in
// increasing order, and its header lists them, so that learning what a dataset
// holds needs no rows to be read.
type header struct {
	FormatVersion int            `json:"format_version"`
	Versions      []string       `json:"spinwall_versions"` // the builds that computed the rows
	Settings      storedSettings `json:"settings"`
	storedSeries
	Rows             int            `json:"rows"`
	Samples          sampleset.Runs `json:"samples"`
	Points           int            `json:"path_points"`
	SecondsPerSample float64        `json:"seconds_per_sample"`

	// The decoded forms of the fields above.
	settings Settings
	key      seriesKey
}

func newHeader(m *manifest, key seriesKey) header {
	return header{
		FormatVersion: formatVersion, Versions: []string{version.String()},
		Settings: m.stored, storedSeries: key.stored(), settings: m.Settings, key: key,
	}
}

// filePrefix starts the names of a series' files, as in "64x16-pm_0.1-".
func (k seriesKey) filePrefix() string {
	couplings := strings.NewReplacer(":", "_", "+", "_").Replace(k.couplings.String())
	return fmt.Sprintf("%dx%d-%.60s-", k.shape.LX, k.shape.LY, couplings)
}

// folders lists the folders of a dataset in the order in which files enter
// them: no row appears before its path.
func (s Settings) folders() []string {
	if s.Geometry {
		return []string{wallsDir, samplesDir}
	}
	return []string{samplesDir}
}

// stageRows sorts the rows, completes their header and stages their files. It
// returns the moves that would publish them under a name.
func (s *store) stageRows(h *header, rows []result, name string) (moves []move, err error) {
	bySample := func(a, b result) int { return cmp.Compare(a.sample, b.sample) }
	if !slices.IsSortedFunc(rows, bySample) {
		slices.SortFunc(rows, bySample)
	}
	h.Rows, h.Samples, h.Points = len(rows), nil, 0
	for i := range rows {
		h.Samples = h.Samples.Append(rows[i].sample)
		h.Points += len(rows[i].path)
	}
	for _, folder := range h.settings.folders() {
		staged, err := s.stageFile(h, folder, rows)
		if err != nil {
			s.discard(moves)
			return nil, err
		}
		moves = append(moves, move{staged, path.Join(folder, name)})
	}
	return moves, nil
}

func (s *store) stageFile(h *header, folder string, rows []result) (string, error) {
	metadata, err := json.Marshal(h)
	if err != nil {
		return "", err
	}
	data, err := table.Encode(h.settings.Format == Arrow, h.columns(folder, rows), len(rows), string(metadata))
	if err != nil {
		return "", err
	}
	return s.stage(data)
}

// badFile says that the content of a file keeps it from belonging to a dataset.
// A file that cannot be read at all, for want of permission say, is not bad.
type badFile struct {
	path  string
	cause error
}

func (b badFile) Error() string { return fmt.Sprintf("%s: %v", b.path, b.cause) }

func isBad(err error) bool { return errors.As(err, new(badFile)) }

// readFile decodes the header of a file, and goes on to its content if there
// is a function for that.
func (s *store) readFile(folder, name string, content func(*header, table.Reader) error) (h header, err error) {
	location := s.path(folder, name)
	format := Format(strings.TrimPrefix(path.Ext(name), "."))
	if info, err := os.Stat(location); err != nil {
		if _, linkErr := os.Lstat(location); linkErr == nil && errors.Is(err, fs.ErrNotExist) {
			return h, badFile{location, errors.New("it is a link to nothing")}
		}
		return h, err
	} else if !info.Mode().IsRegular() || (format != Parquet && format != Arrow) {
		return h, badFile{location, errors.New("it is not a Parquet or Arrow file")}
	}
	f, err := os.Open(location)
	if err != nil {
		return h, err
	}
	defer func() { _ = f.Close() }() // it was only read
	info, err := f.Stat()            // the name may stand for a longer file by now
	if err != nil {
		return h, err
	}
	reader, err := table.Open(format == Arrow, f, info.Size())
	if err == nil {
		h, err = decodeHeader(reader.Metadata)
	}
	if err == nil && content != nil {
		err = content(&h, reader)
	}
	switch {
	case errors.As(err, new(*fs.PathError)):
		return h, err
	case errors.Is(err, errNewerFormat):
		return h, fmt.Errorf("%s: %w", location, err)
	case err != nil:
		return h, badFile{location, err}
	}
	return h, nil
}

func decodeHeader(metadata string) (h header, err error) {
	err = decodeVersioned([]byte(metadata), &h)
	if err == nil {
		h.settings, _, err = h.Settings.settings()
	}
	if err == nil {
		h.key, err = h.storedSeries.key(h.settings.Boundary)
	}
	if err == nil && (h.Rows < 1 || h.Rows > maxFileRows || !h.Samples.Valid(int64(h.Rows), lattice.MaxSeed)) {
		err = errors.New("the list of samples is wrong")
	}
	if err != nil && !errors.Is(err, errNewerFormat) {
		err = fmt.Errorf("its metadata is damaged (%w)", err)
	}
	return h, err
}

func (s *store) readHeader(folder, name string) (header, error) { return s.readFile(folder, name, nil) }

// readRows reads and checks a whole file, reusing the memory of rows.
func (s *store) readRows(folder, name string, rows []result) (header, []result, error) {
	h, err := s.readFile(folder, name, func(h *header, reader table.Reader) error {
		rows = slices.Grow(rows[:0], h.Rows)[:h.Rows]
		clear(rows)
		return reader.Read(h.columns(folder, rows), h.Rows)
	})
	return h, rows, err
}

// readWhole reads a file of samples together with its paths.
func (s *store) readWhole(name string) (header, []result, error) {
	h, rows, err := s.readRows(samplesDir, name, nil)
	if err != nil || !h.settings.Geometry {
		return h, rows, err
	}
	walls, paths, err := s.readRows(wallsDir, name, nil)
	if err == nil {
		err = s.checkTwins(name, &h, &walls)
	}
	if err != nil {
		return h, nil, err
	}
	for i := range rows {
		rows[i].path = paths[i].path
	}
	return h, rows, nil
}

// checkTwins compares the headers of the two files that share a name.
func (s *store) checkTwins(name string, samples, walls *header) error {
	if walls.key != samples.key || !slices.Equal(walls.Samples, samples.Samples) || samples.settings.differences(walls.settings) != "" {
		return badFile{s.path(wallsDir, name), fmt.Errorf("it does not hold the walls of %s", s.path(samplesDir, name))}
	}
	return nil
}
