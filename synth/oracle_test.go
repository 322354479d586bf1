package synth

import (
	"math"
	"math/big"
	"sync"

	"qcompile/gates"
)

// This file multiplies words out in big.Float. It shares no code with the
// synthesis: even π comes from a different algorithm.

const (
	oracleBits    = 320
	reductionBits = 1500 // enough to reduce the largest float64 modulo 2π
)

func bigOf(x float64) *big.Float { return new(big.Float).SetPrec(oracleBits).SetFloat64(x) }

func bigAdd(x, y *big.Float) *big.Float { return new(big.Float).Add(x, y) }
func bigSub(x, y *big.Float) *big.Float { return new(big.Float).Sub(x, y) }
func bigMul(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }
func bigQuo(x, y *big.Float) *big.Float { return new(big.Float).Quo(x, y) }

// oraclePi is the Gauss–Legendre iteration.
var oraclePi = sync.OnceValue(func() *big.Float {
	wide := func(x float64) *big.Float { return bigOf(x).SetPrec(reductionBits) }
	a, b, t := wide(1), new(big.Float).Sqrt(wide(0.5)), wide(0.25)
	for i := range 12 {
		mean := bigMul(bigAdd(a, b), wide(0.5))
		step := bigSub(a, mean)
		a, b = mean, new(big.Float).Sqrt(bigMul(a, b))
		t = bigSub(t, bigMul(bigMul(step, step), wide(math.Ldexp(1, i))))
	}
	return bigQuo(bigMul(a, a), t)
})

type bigComplex struct{ re, im *big.Float }

func (x bigComplex) add(y bigComplex) bigComplex {
	return bigComplex{bigAdd(x.re, y.re), bigAdd(x.im, y.im)}
}

func (x bigComplex) sub(y bigComplex) bigComplex {
	return bigComplex{bigSub(x.re, y.re), bigSub(x.im, y.im)}
}

func (x bigComplex) scale(y *big.Float) bigComplex {
	return bigComplex{bigMul(x.re, y), bigMul(x.im, y)}
}

func (x bigComplex) mul(y bigComplex) bigComplex {
	return bigComplex{bigSub(bigMul(x.re, y.re), bigMul(x.im, y.im)), bigAdd(bigMul(x.re, y.im), bigMul(x.im, y.re))}
}

func bigComplexOf(z complex128) bigComplex { return bigComplex{bigOf(real(z)), bigOf(imag(z))} }

// bigExp returns e^(i·factor·angle).
func bigExp(angle gates.Angle, factor float64) bigComplex {
	num, den, radians := angle.Parts()
	x := bigQuo(bigMul(oraclePi(), new(big.Float).SetInt64(num)), new(big.Float).SetInt64(den))
	x = bigMul(bigAdd(x, bigOf(radians)), bigOf(factor))
	turn := bigMul(oraclePi(), bigOf(2))
	turns, _ := bigQuo(x, turn).Int(nil)
	x = bigSub(x, bigMul(turn, new(big.Float).SetInt(turns))).SetPrec(oracleBits)
	sum, term := bigComplexOf(1), bigComplexOf(1)
	for k := 1.0; k < 110; k++ {
		term = bigComplex{new(big.Float).Neg(term.im), term.re}.scale(bigQuo(x, bigOf(k)))
		sum = sum.add(term)
	}
	return sum
}

// distance returns the operator-norm distance of the word from the rotation.
func distance(word Word, axis gates.Kind, angle gates.Angle) float64 {
	invSqrt2 := new(big.Float).Sqrt(bigOf(0.5))
	phases := map[gates.Kind]bigComplex{
		gates.Z: bigComplexOf(-1), gates.S: bigComplexOf(1i), gates.Sdg: bigComplexOf(-1i),
		gates.T: bigComplexOf(1 + 1i).scale(invSqrt2), gates.Tdg: bigComplexOf(1 - 1i).scale(invSqrt2),
	}
	half, phase := bigExp(angle, 0.5), bigExp(word.Phase, 1)
	pauli := map[gates.Kind]gates.Kind{gates.Rx: gates.X, gates.Ry: gates.Y, gates.Rz: gates.Z}[axis].Matrix(angle)
	var difference matrix
	for column := range 2 {
		state := [2]bigComplex{bigComplexOf(0), bigComplexOf(0)}
		state[column] = phase
		for _, gate := range word.Gates {
			switch gate {
			case gates.H:
				state[0], state[1] = state[0].add(state[1]).scale(invSqrt2), state[0].sub(state[1]).scale(invSqrt2)
			case gates.X:
				state[0], state[1] = state[1], state[0]
			case gates.Y:
				state[0], state[1] = state[1].mul(bigComplexOf(-1i)), state[0].mul(bigComplexOf(1i))
			default:
				state[1] = state[1].mul(phases[gate])
			}
		}
		for row, entry := range state {
			entry = entry.sub(bigComplexOf(-1i * pauli[2*row+column]).scale(half.im))
			if row == column {
				entry.re = bigSub(entry.re, half.re)
			}
			re, _ := entry.re.Float64()
			im, _ := entry.im.Float64()
			difference[2*row+column] = complex(re, im)
		}
	}
	return largestSingularValue(difference)
}

func largestSingularValue(m matrix) float64 {
	square := func(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
	conj := func(z complex128) complex128 { return complex(real(z), -imag(z)) }
	left, right := square(m[0])+square(m[2]), square(m[1])+square(m[3])
	mixed := square(conj(m[0])*m[1] + conj(m[2])*m[3])
	return math.Sqrt((left+right)/2 + math.Sqrt((left-right)*(left-right)/4+mixed))
}
