package gates

import (
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
)

// Angle is an exact fraction of π plus a number of radians. Keeping the two
// apart makes π/4 exact at any precision, and lets global phases add up over
// any number of gates without drift. The fraction is held modulo 4π, the
// period of a rotation. The zero value is the angle 0, and angles are comparable.
type Angle struct {
	// The fraction is num/den in lowest terms, in (−2, 2]; den is 0 when num is.
	num, den int64
	radians  float64
}

// maxDenominator keeps the products in Add within 64 bits.
const maxDenominator = 1 << 60

// Radians returns the angle whose value is exactly x.
func Radians(x float64) Angle { return Angle{radians: x + 0} }

// PiTimes returns the angle π·num/den. It panics if den is not positive.
func PiTimes(num, den int64) Angle {
	if den <= 0 {
		panic("gates: the denominator of an angle must be positive")
	}
	g := gcd(num%den, den)
	num, den = num/g, den/g
	if den > maxDenominator {
		return Radians(math.Pi * float64(num) / float64(den))
	}
	switch num %= 4 * den; {
	case num > 2*den:
		num -= 4 * den
	case num <= -2*den:
		num += 4 * den
	}
	if num == 0 {
		return Angle{}
	}
	return Angle{num: num, den: den}
}

// Parts returns the angle as π·num/den + radians, with den positive.
func (a Angle) Parts() (num, den int64, radians float64) {
	return a.num, max(a.den, 1), a.radians
}

// Float returns the angle in radians, rounded.
func (a Angle) Float() float64 {
	num, den, radians := a.Parts()
	return math.Pi*float64(num)/float64(den) + radians
}

// IsZero reports whether the angle is exactly 0.
func (a Angle) IsZero() bool { return a.num == 0 && a.radians == 0 }

// Neg returns −a.
func (a Angle) Neg() Angle {
	num, den, radians := a.Parts()
	return PiTimes(-num, den).plus(-radians)
}

// Half returns a/2.
func (a Angle) Half() Angle {
	num, den, radians := a.Parts()
	return PiTimes(num, 2*den).plus(radians / 2)
}

// Add returns a + b. The radians are rounded to a float64, and so are
// fractions with no common denominator under 2^60.
func (a Angle) Add(b Angle) Angle {
	an, ad, _ := a.Parts()
	bn, bd, _ := b.Parts()
	g := gcd(ad, bd)
	if ad/g > maxDenominator/bd {
		return a.plus(b.Float())
	}
	return PiTimes(an*(bd/g)+bn*(ad/g), ad/g*bd).plus(a.radians + b.radians)
}

// Times returns n·a. It panics if n is negative.
func (a Angle) Times(n int64) Angle {
	if n < 0 {
		panic("gates: an angle's multiplier must not be negative")
	}
	var sum Angle
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			sum = sum.Add(a)
		}
		a = a.Add(a)
	}
	return sum
}

// Exp returns e^(ia).
func (a Angle) Exp() complex128 {
	num, den, radians := a.Parts()
	if den <= 2 {
		quarterTurns := [4]complex128{1, 1i, -1, -1i}
		return quarterTurns[(num*2/den)&3] * cmplx.Rect(1, radians)
	}
	return cmplx.Rect(1, math.Pi*float64(num)/float64(den)) * cmplx.Rect(1, radians)
}

// String returns the angle in the form "3*pi/8+0.25".
func (a Angle) String() string {
	radians := strconv.FormatFloat(a.radians, 'g', -1, 64)
	if a.num == 0 {
		return radians
	}
	text := fmt.Sprintf("%d*pi", a.num)
	switch a.num {
	case 1:
		text = "pi"
	case -1:
		text = "-pi"
	}
	if a.den > 1 {
		text += fmt.Sprintf("/%d", a.den)
	}
	switch {
	case a.radians > 0:
		text += "+" + radians
	case a.radians < 0:
		text += radians
	}
	return text
}

func (a Angle) plus(radians float64) Angle {
	a.radians += radians
	return a
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
