package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"spinwall/lattice"
)

// formatVersion numbers the layout of a dataset, its columns and its metadata.
const formatVersion = 1

var (
	errNewerFormat = errors.New("upgrade spinwall to open it")
	errNoDataset   = errors.New("not a spinwall dataset")
)

// decodeVersioned reads JSON whose format version it knows.
func decodeVersioned(text []byte, into any) error {
	var probe struct {
		Version int `json:"format_version"`
	}
	switch err := json.Unmarshal(text, &probe); {
	case err != nil:
		return err
	case probe.Version > formatVersion:
		return fmt.Errorf("it has format version %d, and this release knows versions up to %d: %w", probe.Version, formatVersion, errNewerFormat)
	case probe.Version < 1:
		return errors.New("it has no format version")
	}
	return json.Unmarshal(text, into)
}

// storedSeries is the form that a seriesKey has on disk.
type storedSeries struct {
	LX        int    `json:"lx"`
	LY        int    `json:"ly"`
	Couplings string `json:"couplings"`
}

func (k seriesKey) stored() storedSeries {
	return storedSeries{k.shape.LX, k.shape.LY, k.couplings.String()}
}

func (s storedSeries) key(boundary lattice.Boundary) (seriesKey, error) {
	shape := lattice.Shape{LX: s.LX, LY: s.LY, Boundary: boundary}
	couplings, err := lattice.ParseDistribution(s.Couplings)
	if err == nil {
		err = shape.Validate()
	}
	return seriesKey{shape, couplings}, err
}

// manifest says what a dataset was asked to hold.
type manifest struct {
	Settings
	stored    storedSettings
	unknown   []string // see storedSettings.settings
	requested map[seriesKey]int64
	onDisk    bool // the file is up to date
}

type manifestFile struct {
	FormatVersion int            `json:"format_version"`
	Settings      storedSettings `json:"settings"`
	Requests      []request      `json:"series"`
}

type request struct {
	storedSeries
	Samples int64 `json:"samples"`
}

func newManifest(stored storedSettings) (m manifest, err error) {
	m = manifest{stored: stored, requested: map[seriesKey]int64{}}
	m.Settings, m.unknown, err = stored.settings()
	return m, err
}

func (s *store) readManifest() (manifest, error) {
	path := s.path(manifestName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s.inferManifest()
	} else if err != nil {
		return manifest{}, err
	}
	m, err := decodeManifest(text)
	if errors.Is(err, errNewerFormat) {
		return m, fmt.Errorf("%s: %w", s.dir, err)
	} else if err != nil {
		return m, fmt.Errorf("%s is damaged (%w): remove it, and the settings are taken from the files of samples", path, err)
	}
	return m, nil
}

func decodeManifest(text []byte) (manifest, error) {
	var file manifestFile
	if err := decodeVersioned(text, &file); err != nil {
		return manifest{}, err
	}
	m, err := newManifest(file.Settings)
	if err != nil {
		return m, err
	}
	for _, r := range file.Requests {
		key, err := r.key(m.Boundary)
		if err != nil {
			return m, err
		}
		if r.Samples < 1 || r.Samples > lattice.MaxSeed {
			return m, fmt.Errorf("it asks for %d samples", r.Samples)
		}
		m.requested[key] = r.Samples
	}
	m.onDisk = true
	return m, nil
}

// inferManifest opens a dataset that was copied without its manifest, taking
// the settings of its first sound file.
func (s *store) inferManifest() (manifest, error) {
	names, err := s.list(samplesDir)
	if err != nil {
		return manifest{}, err
	}
	for _, name := range names {
		h, err := s.readHeader(samplesDir, name)
		if err == nil {
			return newManifest(h.Settings)
		} else if errors.Is(err, errNewerFormat) {
			return manifest{}, err
		}
	}
	return manifest{}, fmt.Errorf("%s is %w: it has no %s", s.dir, errNoDataset, manifestName)
}

// inferRequests asks for every sample up to the last that each series holds.
// It needs the lock.
func (s *store) inferRequests(m *manifest) error {
	inv, err := s.inventoryUnderLock()
	if err == nil {
		m.requested = inv.requested
	}
	return err
}

// firstManifest starts a dataset, unless its files would mingle with others.
func (s *store) firstManifest(settings Settings) (manifest, error) {
	for _, folder := range settings.folders() {
		if names, err := s.list(folder); err != nil {
			return manifest{}, err
		} else if len(names) > 0 {
			return manifest{}, fmt.Errorf("%s is %w, but has the file %s: choose another folder", s.dir, errNoDataset, s.path(folder, names[0]))
		}
	}
	stored, err := settings.stored()
	if err != nil {
		return manifest{}, err
	}
	return newManifest(stored)
}

func (s *store) writeManifest(m manifest) error {
	file := manifestFile{FormatVersion: formatVersion, Settings: m.stored}
	for _, key := range slices.SortedFunc(maps.Keys(m.requested), seriesKey.compare) {
		file.Requests = append(file.Requests, request{key.stored(), m.requested[key]})
	}
	text, err := json.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	staged, err := s.stage(append(text, '\n'))
	if err != nil {
		return err
	}
	return s.commit([]move{{staged, manifestName}})
}

// admit adds a resolved campaign to the requests, or names the conflict.
func (m *manifest) admit(c Campaign) error {
	if len(m.unknown) > 0 {
		return fmt.Errorf("it uses --%s, which this release does not know", strings.Join(m.unknown, ", --"))
	}
	if differences := m.differences(c.Settings); differences != "" {
		return errors.New(differences)
	}
	// A scan can grow, but a forgotten --couplings must not start a second one.
	var present []lattice.Distribution
	for key := range m.requested {
		present = append(present, key.couplings)
	}
	if len(present) > 0 && !slices.ContainsFunc(present, func(d lattice.Distribution) bool { return slices.Contains(c.Couplings, d) }) {
		slices.SortFunc(present, compareCouplings)
		return fmt.Errorf("--couplings is %s in the dataset, not %s (to extend a scan, list one of its couplings with the new ones)",
			couplingNames(slices.Compact(present)), couplingNames(c.Couplings))
	}
	for _, shape := range c.Sizes {
		for _, couplings := range c.Couplings {
			m.request(seriesKey{shape, couplings}, c.Samples)
		}
	}
	return nil
}

func (m *manifest) request(key seriesKey, samples int64) {
	if m.requested[key] < samples {
		m.requested[key], m.onDisk = samples, false
	}
}

func couplingNames(laws []lattice.Distribution) string {
	names := make([]string, len(laws))
	for i, law := range laws {
		names[i] = law.String()
	}
	return strings.Join(names, ",")
}
