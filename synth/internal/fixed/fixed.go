// Package fixed evaluates constants and trigonometric functions in binary
// fixed point: the integer x at precision p stands for x/2^p.
package fixed

import (
	"math"
	"math/big"
	"sync"
)

// MaxPrecision is the number of bits to which the constants are known. It is
// enough to reduce the largest float64 modulo π and keep 500 bits.
const MaxPrecision = 1664

type constants struct{ pi, sqrt2, sqrt2PlusSqrt2 *big.Int }

var known = sync.OnceValue(func() constants {
	// Machin's formula: π = 16·atan(1/5) − 4·atan(1/239).
	const guard = 32
	pi := arctanOfInverse(5, MaxPrecision+guard+4)
	pi.Sub(pi, arctanOfInverse(239, MaxPrecision+guard+2))

	sqrt := func(x *big.Int) *big.Int { return new(big.Int).Sqrt(new(big.Int).Lsh(x, MaxPrecision)) }
	two := One(MaxPrecision + 1)
	sqrt2 := sqrt(two)
	return constants{pi.Rsh(pi, guard), sqrt2, sqrt(two.Add(two, sqrt2))}
})

func arctanOfInverse(n int64, precision uint) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	power := new(big.Int).Quo(One(precision), big.NewInt(n))
	for k := int64(1); power.Sign() != 0; k += 2 {
		sum.Add(sum, term.Quo(power, big.NewInt(k)))
		power.Quo(power, big.NewInt(-n*n))
	}
	return sum
}

func truncate(x *big.Int, precision uint) *big.Int {
	return new(big.Int).Rsh(x, MaxPrecision-precision)
}

// One returns 1.
func One(precision uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), precision) }

// Pi returns π.
func Pi(precision uint) *big.Int { return truncate(known().pi, precision) }

// Sqrt2 returns √2.
func Sqrt2(precision uint) *big.Int { return truncate(known().sqrt2, precision) }

// Sqrt2PlusSqrt2 returns √(2+√2), which is |1 + e^(iπ/4)|.
func Sqrt2PlusSqrt2(precision uint) *big.Int { return truncate(known().sqrt2PlusSqrt2, precision) }

// FromFloat returns x, which must be finite.
func FromFloat(x float64, precision uint) *big.Int {
	const mantissaBits = 53
	fraction, exponent := math.Frexp(x)
	z := big.NewInt(int64(fraction * (1 << mantissaBits)))
	shift := exponent - mantissaBits + int(precision)
	if shift < 0 {
		return z.Rsh(z, uint(-shift))
	}
	return z.Lsh(z, uint(shift))
}

// Mul returns x·y.
func Mul(x, y *big.Int, precision uint) *big.Int {
	z := new(big.Int).Mul(x, y)
	return z.Rsh(z, precision)
}

// SinCos returns the sine and cosine of x, for |x| ≤ 1, with at most the last
// eight bits wrong.
func SinCos(x *big.Int, precision uint) (sin, cos *big.Int) {
	sin, cos = new(big.Int), One(precision)
	size, term := new(big.Int).Abs(x), One(precision)
	var product, divisor, remainder big.Int
	for k := int64(1); term.Sign() != 0; k++ {
		product.Rsh(product.Mul(term, size), precision)
		term.QuoRem(&product, divisor.SetInt64(k), &remainder)
		switch k % 4 {
		case 0:
			cos.Add(cos, term)
		case 1:
			sin.Add(sin, term)
		case 2:
			cos.Sub(cos, term)
		case 3:
			sin.Sub(sin, term)
		}
	}
	if x.Sign() < 0 {
		sin.Neg(sin)
	}
	return sin, cos
}
