package qasm

import (
	"math"

	"qcompile/gates"
)

// value is the number π·turns + rest. The fraction stays exact through the four
// operations wherever it can, so that "3*pi/4" and "0.75*pi" cost one T gate at
// any precision.
type value struct {
	turns fraction
	rest  float64
	// integer marks OpenQASM 3's whole numbers, whose division rounds.
	integer bool
}

// fraction is num/den in lowest terms with den positive, or the zero value.
type fraction struct{ num, den int64 }

const (
	// maxTerm bounds a product of two terms, so that a sum of two fits in 64 bits.
	maxTerm = 1 << 61
	// maxGuessedDenominator bounds the fractions that a rounded factor, such as
	// 0.1 or 1/3, is recognised as.
	maxGuessedDenominator = 1_000_000
	// maxSnappedQuarters bounds the multiples of π/4 recognised in decimal form.
	maxSnappedQuarters = 16
)

var pi = value{turns: fraction{1, 1}}

func newFraction(num, den int64) fraction {
	if num == 0 {
		return fraction{}
	}
	a, b := max(num, -num), max(den, -den)
	for b != 0 {
		a, b = b, a%b
	}
	if den < 0 {
		a = -a
	}
	return fraction{num / a, den / a}
}

func productFits(a, b int64) bool { return math.Abs(float64(a)*float64(b)) <= maxTerm }

// asFraction returns a simple fraction that rounds to x, if there is one.
func asFraction(x float64) (fraction, bool) {
	if !(math.Abs(x) <= maxTerm) {
		return fraction{}, false
	}
	if x == math.Trunc(x) {
		return newFraction(int64(x), 1), true
	}
	// Try the convergents of x's continued fraction.
	num, den, lastNum, lastDen := 1.0, 0.0, 0.0, 1.0
	for tail := x; ; {
		whole := math.Floor(tail)
		num, den, lastNum, lastDen = whole*num+lastNum, whole*den+lastDen, num, den
		if !(den <= maxGuessedDenominator && math.Abs(num) <= maxTerm) {
			return fraction{}, false
		}
		if num/den == x {
			return newFraction(int64(num), int64(den)), true
		}
		tail = 1 / (tail - whole)
	}
}

func (v value) float() float64 {
	if v.turns.num == 0 {
		return v.rest
	}
	return math.Pi*float64(v.turns.num)/float64(v.turns.den) + v.rest
}

func (v value) neg() value {
	v.turns.num, v.rest = -v.turns.num, -v.rest
	return v
}

func (v value) add(w value) value {
	a, b := v.turns, w.turns
	sum := value{rest: v.rest + w.rest, integer: v.integer && w.integer}
	switch {
	case a.num == 0:
		sum.turns = b
	case b.num == 0:
		sum.turns = a
	case productFits(a.num, b.den) && productFits(b.num, a.den) && productFits(a.den, b.den):
		sum.turns = newFraction(a.num*b.den+b.num*a.den, a.den*b.den)
	default:
		sum.rest = v.float() + w.float()
	}
	return sum
}

func (v value) mul(w value) value {
	if v.turns.num == 0 {
		v, w = w, v
	}
	if v.turns.num != 0 && w.turns.num == 0 {
		if by, ok := asFraction(w.rest); ok && productFits(v.turns.num, by.num) && productFits(v.turns.den, by.den) {
			return value{turns: newFraction(v.turns.num*by.num, v.turns.den*by.den), rest: v.rest * w.rest}
		}
	}
	return value{rest: v.float() * w.float(), integer: v.integer && w.integer}
}

func (v value) div(w value) value {
	if v.integer && w.integer {
		return value{rest: math.Trunc(v.rest / w.rest), integer: true}
	}
	if v.turns.num != 0 && w.turns.num == 0 && w.rest != 0 {
		if by, ok := asFraction(w.rest); ok && productFits(v.turns.num, by.den) && productFits(v.turns.den, by.num) {
			return value{turns: newFraction(v.turns.num*by.den, v.turns.den*by.num), rest: v.rest / w.rest}
		}
	}
	return value{rest: v.float() / w.float()}
}

func (v value) pow(w value) value {
	return value{rest: math.Pow(v.float(), w.float()), integer: v.integer && w.integer && w.rest >= 0}
}

// angle returns the value as an angle. The float64 nearest to a multiple of π/4
// is taken to mean that multiple, as tools that print decimals intend.
func (v value) angle() gates.Angle {
	rest := gates.Radians(v.rest)
	if quarters := math.Round(v.rest / (math.Pi / 4)); math.Abs(quarters) <= maxSnappedQuarters && quarters*(math.Pi/4) == v.rest {
		rest = gates.PiTimes(int64(quarters), 4)
	}
	if v.turns.num == 0 {
		return rest
	}
	return gates.PiTimes(v.turns.num, v.turns.den).Add(rest)
}
