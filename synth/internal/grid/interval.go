package grid

import (
	"iter"
	"math"

	"qcompile/synth/internal/ring"
)

// interval is the set of numbers within radius of center.
type interval struct{ center, radius float64 }

func between(low, high float64) interval { return interval{(low + high) / 2, (high - low) / 2} }

func (i interval) times(factor float64) interval {
	return interval{i.center * factor, i.radius * math.Abs(factor)}
}

// usable is false for an empty interval and for one that is not finite.
func (i interval) usable() bool { return i.radius > 0 && math.Abs(i.center)+i.radius < math.MaxFloat64 }

// maxRadius limits a one-dimensional problem to about 200 points. Near special
// angles a single line holds astronomically many, and any few of them serve.
const maxRadius = 12

// around returns the interval as seen from a nearby origin, cut to maxRadius.
func (i interval) around(origin float64) (low, high float64) {
	const farthestOrigin = 2 // beyond it the difference is only rounding noise
	center, radius := i.center-origin, min(i.radius, maxRadius)
	if math.Abs(center) > farthestOrigin {
		center = 0
	}
	return center - radius, center + radius
}

// pointsIn yields the numbers of Z[√2] that lie in one interval while their
// twins lie in another; of very many, only those nearest the middle.
func pointsIn(values, twins interval) iter.Seq[ring.Root2] {
	return func(yield func(ring.Root2) bool) {
		if !values.usable() || !twins.usable() {
			return
		}
		power := ring.BalancingPower(values.radius, twins.radius)
		values := values.times(math.Pow(ring.Lambda, float64(power)))
		twins := twins.times(math.Pow(-ring.Lambda, float64(-power)))

		origin := ring.NearestRoot2(values.center, twins.center)
		originValue, originTwin := origin.Floats()
		low, high := values.around(originValue)
		twinLow, twinHigh := twins.around(originTwin)
		for b := math.Ceil((low - twinHigh) / (2 * math.Sqrt2)); b*2*math.Sqrt2 <= high-twinLow; b++ {
			shift := b * math.Sqrt2
			for a := math.Ceil(max(low-shift, twinLow+shift)); a <= min(high-shift, twinHigh+shift); a++ {
				if !yield(origin.Add(ring.NewRoot2(int64(a), int64(b))).Mul(ring.Unit(-power))) {
					return
				}
			}
		}
	}
}

// whereNegative returns the t with a·t² + 2b·t + c ≤ 0, for a > 0. If there
// are none, the bounds are NaN.
func whereNegative(a, b, c float64) (low, high float64) {
	q := -(b + math.Copysign(math.Sqrt(b*b-a*c), b))
	return min(q/a, c/q), max(q/a, c/q)
}
