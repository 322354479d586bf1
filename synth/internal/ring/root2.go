package ring

import "math"

// Root2 is the number A + B·√2.
type Root2 struct{ A, B Int }

// Lambda is 1 + √2. Its powers and their negatives are the units of Z[√2].
const Lambda = 1 + math.Sqrt2

// NewRoot2 returns a + b·√2.
func NewRoot2(a, b int64) Root2 { return Root2{NewInt(a), NewInt(b)} }

// Unit returns Lambda^n.
func Unit(n int) Root2 {
	power, base := NewRoot2(1, 0), NewRoot2(1, 1)
	if n < 0 {
		n, base = -n, NewRoot2(-1, 1)
	}
	for ; n > 1; n >>= 1 {
		if n&1 == 1 {
			power = power.Mul(base)
		}
		base = base.Mul(base)
	}
	if n == 1 {
		return power.Mul(base)
	}
	return power
}

// BalancingPower returns the n for which multiplying by Unit(n) brings a
// number of the given size closest in size to its twin.
func BalancingPower(size, twinSize float64) int {
	return int(math.Round(math.Log(twinSize/size) / (2 * math.Log(Lambda))))
}

// NearestRoot2 returns a number that is near value and whose twin is near twin.
func NearestRoot2(value, twin float64) Root2 {
	return Root2{Round((value + twin) / 2), Round((value - twin) / (2 * math.Sqrt2))}
}

// Add returns x + y.
func (x Root2) Add(y Root2) Root2 { return Root2{x.A.Add(y.A), x.B.Add(y.B)} }

// Sub returns x − y.
func (x Root2) Sub(y Root2) Root2 { return Root2{x.A.Sub(y.A), x.B.Sub(y.B)} }

// Mul returns x·y.
func (x Root2) Mul(y Root2) Root2 {
	bb := x.B.Mul(y.B)
	return Root2{x.A.Mul(y.A).Add(bb).Add(bb), x.A.Mul(y.B).Add(x.B.Mul(y.A))}
}

// Div returns x/y and true if y divides x.
func (x Root2) Div(y Root2) (Root2, bool) {
	numerator, norm := x.Mul(y.Twin()), y.Norm()
	a, restA := numerator.A.QuoRem(norm)
	b, restB := numerator.B.QuoRem(norm)
	return Root2{a, b}, restA.IsZero() && restB.IsZero()
}

// Twin returns A − B·√2.
func (x Root2) Twin() Root2 { return Root2{x.A, x.B.Neg()} }

// Norm returns x times its twin.
func (x Root2) Norm() Int {
	bb := x.B.Mul(x.B)
	return x.A.Mul(x.A).Sub(bb).Sub(bb)
}

// IsZero reports whether x is 0.
func (x Root2) IsZero() bool { return x.A.IsZero() && x.B.IsZero() }

// Floats returns x and its twin, each to about 13 digits however nearly A and
// B·√2 cancel. Their signs are therefore exact.
func (x Root2) Floats() (value, twin float64) {
	const cancellation = 1.0 / 256
	a, b := x.A.Float(), x.B.Float()*math.Sqrt2
	value, twin = a+b, a-b
	switch {
	case math.Abs(value) < cancellation*math.Abs(twin):
		value = x.Norm().Float() / twin
	case math.Abs(twin) < cancellation*math.Abs(value):
		twin = x.Norm().Float() / value
	}
	return value, twin
}

// Omega returns x as an element of Z[ω], where √2 = ω − ω³.
func (x Root2) Omega() Omega { return Omega{x.A, x.B, Int{}, x.B.Neg()} }
