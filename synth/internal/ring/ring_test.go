package ring

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"
)

// anyBig favours the values next to powers of two, where words overflow.
var anyBig = rapid.Custom(func(t *rapid.T) *big.Int {
	x := big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "top"))
	x.Lsh(x, rapid.SampledFrom([]uint{0, 30, 31, 32, 60, 61, 62, 63, 64, 130}).Draw(t, "shift"))
	return x.Add(x, big.NewInt(rapid.OneOf(rapid.Int64Range(-2, 2), rapid.Int64()).Draw(t, "low")))
})

func anyOmega(limit int64) *rapid.Generator[Omega] {
	return rapid.Custom(func(t *rapid.T) Omega {
		c := rapid.SliceOfN(rapid.Int64Range(-limit, limit), 4, 4).Draw(t, "coefficients")
		return NewOmega(c[0], c[1], c[2], c[3])
	})
}

func TestIntAgreesWithBigInt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, n := anyBig.Draw(t, "a"), anyBig.Draw(t, "b"), rapid.UintRange(0, 70).Draw(t, "n")
		x, y := FromBig(a), FromBig(b)
		z := new(big.Int)
		check := func(operation string, got Int, want *big.Int) {
			if _, small := got.Small(); got.big().Cmp(want) != 0 || small != (want.BitLen() <= smallBits) {
				t.Fatalf("%s: got %v (small: %v), want %v", operation, got, small, want)
			}
		}
		check("sum", x.Add(y), z.Add(a, b))
		check("difference", x.Sub(y), z.Sub(a, b))
		check("product", x.Mul(y), z.Mul(a, b))
		check("negation", x.Neg(), z.Neg(a))
		check("left shift", x.Lsh(n), z.Lsh(a, n))
		check("right shift", x.Rsh(n), z.Rsh(a, n))
		check("low byte", NewInt(int64(x.Low())), z.Mod(a, big.NewInt(256)))
		check("comparison", NewInt(int64(x.Cmp(y))), z.SetInt64(int64(a.Cmp(b))))
		if got, want := x.DivisibleBy(7), z.Mod(a, big.NewInt(7)).Sign() == 0; got != want {
			t.Fatalf("divisible by 7: got %v", got)
		}
		if want, _ := a.Float64(); math.Abs(x.Float()-want) > 1e-15*math.Abs(want) {
			t.Fatalf("float: got %v, want %v", x.Float(), want)
		}
		if b.Cmp(big.NewInt(1)) > 0 {
			quotient, remainder := x.QuoRem(y)
			check("quotient", quotient, z.Quo(a, b))
			check("remainder", remainder, z.Rem(a, b))
			r := new(big.Int).Mod(a, b)
			check("modular product", FromBig(r).MulMod(FromBig(r), y), z.Exp(r, big.NewInt(2), b))
			check("modular power", FromBig(r).PowMod(y, y), z.Exp(r, b, b))
			check("gcd", FromBig(r).GCD(y), z.GCD(nil, nil, r, b))
		}
	})
}

func TestOmegaAgreesWithComplexNumbers(t *testing.T) {
	const tolerance = 1e-9 // products reach 1e5, and floats keep 16 digits
	omega := cmplx.Rect(1, math.Pi/4)
	at := func(x Omega, w complex128) complex128 {
		c := func(i Int) complex128 { return complex(i.Float(), 0) }
		return c(x.A) + w*(c(x.B)+w*(c(x.C)+w*c(x.D)))
	}
	rapid.Check(t, func(t *rapid.T) {
		x, y := anyOmega(100).Draw(t, "x"), anyOmega(100).Draw(t, "y")
		value, twin := x.Floats()
		scale := Root2{y.A, y.B}
		for name, pair := range map[string][2]complex128{
			"value":   {value, at(x, omega)},
			"twin":    {twin, at(x, -omega)},
			"Twin":    {at(x.Twin(), omega), twin},
			"product": {at(x.Mul(y), omega), value * at(y, omega)},
			"scaled":  {at(x.Scale(scale), omega), value * at(scale.Omega(), omega)},
			"turned":  {at(x.Turn(3).Turn(-1), omega), value * 1i},
			"square":  {at(x.AbsSquared().Omega(), omega), value * cmplx.Conj(value)},
		} {
			if cmplx.Abs(pair[0]-pair[1]) > tolerance {
				t.Fatalf("%s: got %v, want %v", name, pair[0], pair[1])
			}
		}
	})
}

func TestFloatsSurviveCancellation(t *testing.T) {
	const tolerance = 1e-12
	for n := -200; n <= 200; n++ {
		value, twin := Unit(n).Floats()
		if want := math.Pow(Lambda, float64(n)); math.Abs(value/want-1) > tolerance || math.Abs(math.Abs(twin)*want-1) > tolerance {
			t.Errorf("Unit(%d) is %v with twin %v, want %v", n, value, twin, want)
		}
	}
}

func TestGCDFindsACommonFactor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		factor, x := anyOmega(1<<40).Draw(t, "factor"), anyOmega(1<<40).Draw(t, "x")
		// x and x² + 1 share no factor.
		got := factor.Mul(x).GCD(factor.Mul(x.Mul(x).Add(NewOmega(1, 0, 0, 0))))
		if got.AbsSquared().Norm().Cmp(factor.AbsSquared().Norm()) != 0 {
			t.Fatalf("got %v, want a unit times %v", got, factor)
		}
	})
}
