package analysis

import (
	"math"
	"math/rand/v2"

	"spinwall/pipeline"
)

// quantity is something measured on each sample.
type quantity int

const (
	energyPerSpin quantity = iota
	deltaE
	signedDeltaE
	zeroWall // 1 if deltaE is zero
	wallLength
	wallWidth
	roughness
	quantities

	// These are functions of a whole size, not means.
	signedWidth = quantities     // the standard deviation of signedDeltaE
	stiffness   = quantities + 1 // its mean over that
	statistics  = quantities + 2
)

const (
	// The bootstrap draws blocks of samples, chosen by sample number. Samples are
	// independent, so that equals drawing samples, and needs no memory for each.
	blocks    = 256
	resamples = 1000
	// maxValues limits the values that a size keeps for its distributions.
	maxValues = 1 << 20
)

// moments holds the sums of the powers of a quantity less its first value,
// which keeps a small spread round a large mean accurate.
type moments struct {
	n, origin float64
	sums      [4]float64
}

func (m *moments) add(value float64) (shifted float64) {
	if m.n == 0 {
		m.origin = value
	}
	m.n++
	d := value - m.origin
	m.sums[0] += d
	m.sums[1] += d * d
	m.sums[2] += d * d * d
	m.sums[3] += d * d * d * d
	return d
}

// central returns the second, third and fourth central moments.
func (m *moments) central() (m2, m3, m4 float64) {
	a, b, c, d := m.sums[0]/m.n, m.sums[1]/m.n, m.sums[2]/m.n, m.sums[3]/m.n
	return max(0, b-a*a), c - 3*a*b + 2*a*a*a, d - 4*a*c + 6*a*a*b - 3*a*a*a*a
}

func (m *moments) deviation() float64 {
	m2, _, _ := m.central()
	return math.Sqrt(m2 * m.n / max(1, m.n-1))
}

func (m *moments) mean() Estimate {
	return Estimate{m.origin + m.sums[0]/m.n, m.deviation() / math.Sqrt(m.n)}
}

func (m *moments) width() Estimate {
	m2, _, m4 := m.central()
	if m2 == 0 {
		return Estimate{}
	}
	return Estimate{m.deviation(), math.Sqrt(max(0, m4-m2*m2) / (4 * m2 * m.n))}
}

// block sums the shifted quantities of some samples, and then the square of
// the shifted signed difference and the count.
type block [quantities + 2]float64

// tally is what is kept of the rows of one size.
type tally struct {
	lx, ly            int
	seed, sample      int64 // of the row with the lowest sample number
	hasWalls          bool
	unproven, checked int64
	moments           [quantities]moments
	blocks            [blocks]block

	keepValues      bool
	deltaEs, length []float64
}

func (t *tally) count() int64 { return int64(t.moments[0].n) }

func (t *tally) add(row *pipeline.Row) {
	if t.count() == 0 || row.Sample < t.sample {
		t.lx, t.ly, t.seed, t.sample, t.hasWalls = row.LX, row.LY, row.Seed, row.Sample, row.HasWall
	}
	if !row.Exact {
		t.unproven++
	}
	if row.Proven {
		t.checked++
	}
	values := [quantities]float64{
		energyPerSpin: row.Energy / float64(row.LX*row.LY),
		deltaE:        row.DeltaE,
		signedDeltaE:  math.Copysign(row.DeltaE, row.EnergyFlipped-row.Energy),
		wallLength:    float64(row.WallLength),
		wallWidth:     float64(row.WallWidth),
		roughness:     row.WallRoughness,
	}
	if row.DeltaE == 0 {
		values[zeroWall] = 1
	}
	// The seed spreads datasets that each hold the same few numbers.
	b := &t.blocks[(row.Sample+row.Sample/blocks+97*row.Seed)%blocks]
	for q, value := range values {
		shifted := t.moments[q].add(value)
		b[q] += shifted
		if quantity(q) == signedDeltaE {
			b[quantities] += shifted * shifted
		}
	}
	b[quantities+1]++
	if t.keepValues && row.HasWall && len(t.deltaEs) < maxValues {
		t.deltaEs, t.length = append(t.deltaEs, row.DeltaE), append(t.length, values[wallLength])
	}
}

// statistic is every quantity of one size, for the data or for one resample.
type statistic [statistics]float64

func (t *tally) statisticOf(sum *block) (s statistic) {
	n := sum[quantities+1]
	for q := range quantities {
		s[q] = t.moments[q].origin + sum[q]/n
	}
	shift := sum[signedDeltaE] / n
	s[signedWidth] = math.Sqrt(max(0, sum[quantities]/n-shift*shift) * n / max(1, n-1))
	s[stiffness] = s[signedDeltaE] / s[signedWidth]
	return s
}

// resample returns the bootstrap replicas. The stream keeps different sizes
// and series independent.
func (t *tally) resample(stream uint64) []statistic {
	var filled []*block
	for i := range t.blocks {
		if t.blocks[i][quantities+1] > 0 {
			filled = append(filled, &t.blocks[i])
		}
	}
	random := rand.New(rand.NewPCG(stream, uint64(t.ly)))
	replicas := make([]statistic, resamples)
	for i := range replicas {
		var sum block
		for range filled {
			drawn := filled[random.IntN(len(filled))]
			for q := range sum {
				sum[q] += drawn[q]
			}
		}
		replicas[i] = t.statisticOf(&sum)
	}
	return replicas
}
