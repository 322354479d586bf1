package ring

import "math"

// Omega is the number A + B·ω + C·ω² + D·ω³.
type Omega struct{ A, B, C, D Int }

// NewOmega returns a + b·ω + c·ω² + d·ω³.
func NewOmega(a, b, c, d int64) Omega { return Omega{NewInt(a), NewInt(b), NewInt(c), NewInt(d)} }

// Add returns x + y.
func (x Omega) Add(y Omega) Omega {
	return Omega{x.A.Add(y.A), x.B.Add(y.B), x.C.Add(y.C), x.D.Add(y.D)}
}

// Sub returns x − y.
func (x Omega) Sub(y Omega) Omega {
	return Omega{x.A.Sub(y.A), x.B.Sub(y.B), x.C.Sub(y.C), x.D.Sub(y.D)}
}

// Mul returns x·y.
func (x Omega) Mul(y Omega) Omega {
	return Omega{
		x.A.Mul(y.A).Sub(x.B.Mul(y.D)).Sub(x.C.Mul(y.C)).Sub(x.D.Mul(y.B)),
		x.A.Mul(y.B).Add(x.B.Mul(y.A)).Sub(x.C.Mul(y.D)).Sub(x.D.Mul(y.C)),
		x.A.Mul(y.C).Add(x.B.Mul(y.B)).Add(x.C.Mul(y.A)).Sub(x.D.Mul(y.D)),
		x.A.Mul(y.D).Add(x.B.Mul(y.C)).Add(x.C.Mul(y.B)).Add(x.D.Mul(y.A)),
	}
}

// Scale returns x·y for a real y.
func (x Omega) Scale(y Root2) Omega {
	return Omega{
		x.A.Mul(y.A).Add(x.B.Sub(x.D).Mul(y.B)),
		x.B.Mul(y.A).Add(x.A.Add(x.C).Mul(y.B)),
		x.C.Mul(y.A).Add(x.B.Add(x.D).Mul(y.B)),
		x.D.Mul(y.A).Add(x.C.Sub(x.A).Mul(y.B)),
	}
}

// Turn returns x·ω^n.
func (x Omega) Turn(n int) Omega {
	for ; n > 0; n-- {
		x = Omega{x.D.Neg(), x.A, x.B, x.C}
	}
	for ; n < 0; n++ {
		x = Omega{x.B, x.C, x.D, x.A.Neg()}
	}
	return x
}

// Half returns x/2, for x divisible by 2.
func (x Omega) Half() Omega { return Omega{x.A.Rsh(1), x.B.Rsh(1), x.C.Rsh(1), x.D.Rsh(1)} }

// Twin returns the image of x under ω → −ω.
func (x Omega) Twin() Omega { return Omega{x.A, x.B.Neg(), x.C, x.D.Neg()} }

// AbsSquared returns |x|².
func (x Omega) AbsSquared() Root2 {
	return Root2{
		x.A.Mul(x.A).Add(x.B.Mul(x.B)).Add(x.C.Mul(x.C)).Add(x.D.Mul(x.D)),
		x.B.Mul(x.A.Add(x.C)).Add(x.D.Mul(x.C.Sub(x.A))),
	}
}

// IsZero reports whether x is 0.
func (x Omega) IsZero() bool { return x == Omega{} }

// Parities returns the lowest bits of A, B, C and D as bits 0 to 3.
func (x Omega) Parities() uint8 {
	return x.A.Low()&1 | x.B.Low()&1<<1 | x.C.Low()&1<<2 | x.D.Low()&1<<3
}

// DivisibleByRoot2 reports whether √2 divides x.
func (x Omega) DivisibleByRoot2() bool {
	p := x.Parities()
	return p&3 == p>>2
}

// Floats returns x and its twin, as accurately as [Root2.Floats] does.
func (x Omega) Floats() (value, twin complex128) {
	const invSqrt2 = 1 / math.Sqrt2
	re, twinRe := Root2{x.B.Sub(x.D), x.A}.Floats()
	im, twinIm := Root2{x.B.Add(x.D), x.C}.Floats()
	return complex(re*invSqrt2, im*invSqrt2), complex(-twinRe*invSqrt2, -twinIm*invSqrt2)
}

// GCD returns a greatest common divisor of x and y. Quotients are estimated in
// floating point: a poor one costs an extra step and cannot change the ideal.
func (x Omega) GCD(y Omega) Omega {
	value, twin := x.Floats()
	for !y.IsZero() {
		yValue, yTwin := y.Floats()
		x, y = y, x.Sub(y.Mul(nearestOmega(value/yValue, twin/yTwin)))
		value, twin = yValue, yTwin
	}
	return x
}

func nearestOmega(value, twin complex128) Omega {
	even := (value + twin) * 0.5                                     // A + C·i
	odd := (value - twin) * complex(0.5/math.Sqrt2, -0.5/math.Sqrt2) // B + D·i
	return Omega{Round(real(even)), Round(real(odd)), Round(imag(even)), Round(imag(odd))}
}
