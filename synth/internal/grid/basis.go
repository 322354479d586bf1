package grid

import (
	"math"
	"math/big"

	"qcompile/synth/internal/fixed"
	"qcompile/synth/internal/ring"
)

// frame gives coordinates in which the cap's axis is the real axis.
type frame struct {
	precision uint
	// along and across hold the coordinates of 1, ω, ω² and ω³.
	along, across [4]*big.Int
	// stretch multiplies the first coordinate to make the cap about round.
	stretch float64

	x, y, product, scratch big.Int
}

func newFrame(direction *big.Int, precision uint, stretch float64) *frame {
	sin, cos := fixed.SinCos(direction, precision)
	invSqrt2 := fixed.Sqrt2(precision - 1)
	sum := fixed.Mul(new(big.Int).Add(cos, sin), invSqrt2, precision)
	difference := fixed.Mul(new(big.Int).Sub(sin, cos), invSqrt2, precision)
	return &frame{
		precision: precision,
		along:     [4]*big.Int{cos, sum, sin, difference},
		across:    [4]*big.Int{new(big.Int).Neg(sin), new(big.Int).Neg(difference), cos, sum},
		stretch:   stretch,
	}
}

// vector is a lattice point with its stretched position and its plain twin.
type vector struct {
	exact       ring.Omega
	value, twin complex128
}

var zero = new(big.Int)

// locate measures u from the point at distance tip along the axis.
func (f *frame) locate(u ring.Omega, tip *big.Int) vector {
	f.x.Neg(tip)
	f.y.SetInt64(0)
	for i, coefficient := range [...]ring.Int{u.A, u.B, u.C, u.D} {
		c := coefficient.Big(&f.scratch)
		f.x.Add(&f.x, f.product.Mul(c, f.along[i]))
		f.y.Add(&f.y, f.product.Mul(c, f.across[i]))
	}
	_, twin := u.Floats()
	return vector{u, complex(f.stretch*ring.BigFloat(&f.x, f.precision), ring.BigFloat(&f.y, f.precision)), twin}
}

func dot(a, b complex128) float64   { return real(a)*real(b) + imag(a)*imag(b) }
func cross(a, b complex128) float64 { return real(a)*imag(b) - imag(a)*real(b) }

// size is a measure of length that multiplying by a unit does not change.
func (v vector) size() float64 { return dot(v.value, v.value) * dot(v.twin, v.twin) }

// balancingPower is the power of the unit that makes |twin| about ratio·|value|.
func (v vector) balancingPower(ratio float64) int {
	return ring.BalancingPower(ratio*math.Sqrt(dot(v.value, v.value)), math.Sqrt(dot(v.twin, v.twin)))
}

func (v vector) timesUnit(power int) vector {
	if power == 0 {
		return v
	}
	unit := ring.Unit(power)
	value, twin := unit.Floats()
	return vector{v.exact.Scale(unit), v.value * complex(value, 0), v.twin * complex(twin, 0)}
}

// reducedBasis returns a basis of Z[ω] over Z[√2] whose first vector is nearly
// the shortest, and whose second is nearly orthogonal to it.
func (f *frame) reducedBasis() (first, second vector) {
	const (
		progress      = 0.9     // a swap must shrink the first vector by this factor
		exactQuotient = 1 << 30 // a larger quotient is only approximate, and is taken again
	)
	// The basis spans an area stretch times that of its twin. Keeping lengths
	// in the root of that ratio balances what is left of the second vector too.
	ratio := 1 / math.Sqrt(f.stretch)
	first, second = f.locate(ring.NewOmega(1, 0, 0, 0), zero), f.locate(ring.NewOmega(0, 1, 0, 0), zero)
	for range f.precision {
		power := first.balancingPower(ratio)
		first, second = first.timesUnit(power), second.timesUnit(-power)
		quotient := dot(first.value, second.value) / dot(first.value, first.value)
		twinQuotient := dot(first.twin, second.twin) / dot(first.twin, first.twin)
		second = f.locate(second.exact.Sub(first.exact.Scale(ring.NearestRoot2(quotient, twinQuotient))), zero)
		if second.size() < progress*first.size() {
			first, second = second, first
		} else if math.Abs(quotient)+math.Abs(twinQuotient) < exactQuotient {
			break
		}
	}
	return first, second
}
