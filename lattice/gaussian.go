package lattice

import (
	"math"
	"math/bits"
)

// Gaussian couplings come from the ziggurat method (Marsaglia and Tsang,
// J. Stat. Softw. 5(8), 2000) with 256 layers of equal area under
// exp(-x^2/2). The layer, the sign and the abscissa use separate bits.
//
// Samples must be identical on every platform. math.Exp and math.Log are not,
// and some compilers fuse a*b+c, so this file has its own exp and log and
// rounds every product with an explicit float64 conversion.
const (
	layers    = 256
	tailStart = 3.6541528853610088
	layerArea = 0.004928673233974658
)

// layer is a rectangle of the ziggurat. Widths are in half steps of the
// coupling, so that the result can be rounded to the nearest step.
type layer struct {
	width, inner uint64  // points left of inner lie wholly under the curve
	floor, roof  float64 // the heights of the rectangle's lower and upper side
}

var ziggurat = buildZiggurat()

func buildZiggurat() (z [layers]layer) {
	halfSteps := func(x float64) uint64 { return uint64(x * (2 * fineScale)) }
	x, height := float64(tailStart), bell(tailStart)
	z[0] = layer{width: halfSteps(layerArea / height), inner: halfSteps(x), roof: height}
	for i := 1; i < layers; i++ {
		inner, roof := 0.0, 1.0
		if i < layers-1 {
			roof = height + layerArea/x
			inner = math.Sqrt(-2 * portableLog(roof))
		}
		z[i] = layer{width: halfSteps(x), inner: halfSteps(inner), floor: height, roof: roof}
		x, height = inner, roof
	}
	return z
}

func fillGaussian(j []int64, mean int64, random stream) stream {
	for rest := j; len(rest) > 0; {
		var filled int
		var word uint64
		filled, word, random = fillFromCore(rest, random)
		if rest = rest[filled:]; len(rest) == 0 {
			break
		}
		x, accepted, after := outsideCore(word%layers, abscissa(word), random)
		if random = after; accepted {
			rest[0], rest = signed(word, x), rest[1:]
		}
	}
	for i := 0; mean != 0 && i < len(j); i++ {
		j[i] += mean
	}
	return random
}

// fillFromCore fills j until a draw needs a closer look, and returns that draw.
// Having no calls, its loop keeps the generator in registers.
func fillFromCore(j []int64, random stream) (filled int, word uint64, _ stream) {
	for i := range j {
		word, random = random.next()
		x := abscissa(word)
		if x >= ziggurat[word%layers].inner {
			return i, word, random
		}
		j[i] = signed(word, x)
	}
	return len(j), 0, random
}

func abscissa(word uint64) uint64 {
	x, _ := bits.Mul64(word&^(2*layers-1), ziggurat[word%layers].width)
	return x
}

// signed rounds half steps to steps, and takes the sign from the draw.
func signed(word, x uint64) int64 {
	sign := int64(word<<55) >> 63
	return (int64(x+1)>>1 ^ sign) - sign
}

// outsideCore decides the 1.5% of draws that fall in the tail or in a wedge.
func outsideCore(index, x uint64, random stream) (uint64, bool, stream) {
	unit := func() float64 { // uniform on (0, 1]
		var word uint64
		word, random = random.next()
		return float64(word>>11+1) / (1 << 53)
	}
	for index == 0 {
		excess := -portableLog(unit()) / tailStart
		if -2*portableLog(unit()) > float64(excess*excess) {
			return uint64((tailStart + excess) * (2 * fineScale)), true, random
		}
	}
	box := &ziggurat[index]
	height := box.floor + float64(unit()*(box.roof-box.floor))
	return x, height < bell(float64(x)/(2*fineScale)), random
}

// bell returns exp(-x^2/2) for |x| < 4, as the 64th power of a Taylor series.
func bell(x float64) float64 {
	t := float64(x*x) / -128
	sum := 0.0
	for _, c := range [...]float64{1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1} {
		sum = float64(sum*t) + c
	}
	for range 6 {
		sum = float64(sum * sum)
	}
	return sum
}

// portableLog returns ln x for x > 0, from the series of 2 artanh((m-1)/(m+1)).
func portableLog(x float64) float64 {
	mantissa, exponent := math.Frexp(x)
	t := (mantissa - 1) / (mantissa + 1)
	square, sum := float64(t*t), 0.0
	for k := 37.0; k > 0; k -= 2 {
		sum = float64(sum*square) + 1/k
	}
	return float64(2*t*sum) + float64(float64(exponent)*math.Ln2)
}
