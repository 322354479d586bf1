package ring

import (
	"math/big"
	"math/bits"
)

// MulMod returns x·y modulo m, for x and y in [0, m).
func (x Int) MulMod(y, m Int) Int {
	if m.large == nil {
		high, low := bits.Mul64(uint64(x.small), uint64(y.small))
		_, remainder := bits.Div64(high, low, uint64(m.small))
		return Int{small: int64(remainder)}
	}
	z := new(big.Int).Mul(x.big(), y.big())
	return FromBig(z.Rem(z, m.large))
}

// PowMod returns x^n modulo m, for x in [0, m), n ≥ 0 and m > 1.
func (x Int) PowMod(n, m Int) Int {
	if m.large != nil || n.large != nil {
		return FromBig(new(big.Int).Exp(x.big(), n.big(), m.big()))
	}
	power := Int{small: 1}
	for e := n.small; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = power.MulMod(x, m)
		}
		x = x.MulMod(x, m)
	}
	return power
}

// DivisibleBy reports whether the positive number d divides x.
func (x Int) DivisibleBy(d int32) bool {
	if x.large == nil {
		return x.small%int64(d) == 0
	}
	var remainder uint
	words := x.large.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		_, remainder = bits.Div(remainder, uint(words[i]), uint(d))
	}
	return remainder == 0
}

// GCD returns the greatest common divisor of x and y, neither of them negative.
func (x Int) GCD(y Int) Int {
	if x.large != nil || y.large != nil {
		return FromBig(new(big.Int).GCD(nil, nil, x.big(), y.big()))
	}
	a, b := x.small, y.small
	for b != 0 {
		a, b = b, a%b
	}
	return Int{small: a}
}
