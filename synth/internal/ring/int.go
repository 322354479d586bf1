package ring

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Int is an integer of any size. The zero value is 0.
type Int struct {
	small int64
	large *big.Int // nil exactly when the magnitude is below 2^smallBits
}

// smallBits leaves room to add two small values without overflow.
const smallBits = 62

func isSmall(x int64) bool { return uint64(x+(1<<smallBits-1)) < 1<<(smallBits+1)-1 }

// NewInt returns x as an Int.
func NewInt(x int64) Int {
	if isSmall(x) {
		return Int{small: x}
	}
	return Int{large: big.NewInt(x)}
}

// FromBig returns x as an Int. The caller must not change x afterwards.
func FromBig(x *big.Int) Int {
	if x.BitLen() <= smallBits {
		return Int{small: x.Int64()}
	}
	return Int{large: x}
}

// Round returns the integer nearest to x, which must be finite.
func Round(x float64) Int {
	if math.Abs(x) < 1<<smallBits {
		return Int{small: int64(math.RoundToEven(x))}
	}
	z, _ := big.NewFloat(x).Int(nil)
	return Int{large: z}
}

// Big returns x, held in scratch if it is small. The result must not be changed.
func (x Int) Big(scratch *big.Int) *big.Int {
	if x.large != nil {
		return x.large
	}
	return scratch.SetInt64(x.small)
}

// Small returns x and true if x lives in a machine word.
func (x Int) Small() (int64, bool) { return x.small, x.large == nil }

func (x Int) big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return big.NewInt(x.small)
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if sum := x.small + y.small; x.large == nil && y.large == nil && isSmall(sum) {
		return Int{small: sum}
	}
	return FromBig(new(big.Int).Add(x.big(), y.big()))
}

// Sub returns x − y.
func (x Int) Sub(y Int) Int {
	if difference := x.small - y.small; x.large == nil && y.large == nil && isSmall(difference) {
		return Int{small: difference}
	}
	return FromBig(new(big.Int).Sub(x.big(), y.big()))
}

// Neg returns −x.
func (x Int) Neg() Int {
	if x.large == nil {
		return Int{small: -x.small}
	}
	return Int{large: new(big.Int).Neg(x.large)}
}

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	if x.large == nil && y.large == nil {
		high, low := bits.Mul64(uint64(max(x.small, -x.small)), uint64(max(y.small, -y.small)))
		if high == 0 && low < 1<<smallBits {
			return Int{small: x.small * y.small}
		}
	}
	return FromBig(new(big.Int).Mul(x.big(), y.big()))
}

// QuoRem returns x/y, rounded toward zero, and the remainder.
func (x Int) QuoRem(y Int) (quotient, remainder Int) {
	if x.large == nil && y.large == nil {
		return Int{small: x.small / y.small}, Int{small: x.small % y.small}
	}
	q, r := new(big.Int).QuoRem(x.big(), y.big(), new(big.Int))
	return FromBig(q), FromBig(r)
}

// Lsh returns x·2^n.
func (x Int) Lsh(n uint) Int {
	if n < smallBits {
		return x.Mul(Int{small: 1 << n})
	}
	return FromBig(new(big.Int).Lsh(x.big(), n))
}

// Rsh returns x/2^n, rounded down.
func (x Int) Rsh(n uint) Int {
	if x.large == nil {
		return Int{small: x.small >> n}
	}
	return FromBig(new(big.Int).Rsh(x.large, n))
}

// Low returns x modulo 256.
func (x Int) Low() uint8 {
	if x.large == nil {
		return uint8(x.small)
	}
	return uint8(x.large.Bits()[0]) * uint8(x.large.Sign())
}

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x == Int{} }

// Cmp returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	if x.large == nil && y.large == nil {
		return cmp.Compare(x.small, y.small)
	}
	return x.big().Cmp(y.big())
}

// Float returns x, rounded.
func (x Int) Float() float64 {
	if x.large == nil {
		return float64(x.small)
	}
	return BigFloat(x.large, 0)
}

// String returns x in decimal.
func (x Int) String() string { return x.big().String() }

// BigFloat returns x/2^shift to within a few roundings, without allocating.
func BigFloat(x *big.Int, shift uint) float64 {
	const wordsKept = 1 + 64/bits.UintSize
	words := x.Bits()
	dropped := max(0, len(words)-wordsKept)
	var top float64
	for i := len(words) - 1; i >= dropped; i-- {
		top = top*(1<<bits.UintSize) + float64(words[i])
	}
	return math.Ldexp(top*float64(x.Sign()), dropped*bits.UintSize-int(shift))
}
