package synth

import (
	"math"
	"math/cmplx"
	"slices"

	"qcompile/gates"
)

// Word is a one-qubit Clifford+T circuit. Its operator is e^(i·Phase) times
// the product of its gates.
type Word struct {
	// Gates is in time order, and holds only H, S, Sdg, T, Tdg, X, Y and Z.
	Gates []gates.Kind
	// Phase is an exact multiple of π/8.
	Phase gates.Angle
}

// TCount returns the number of T and T† gates.
func (w Word) TCount() int {
	count := 0
	for _, gate := range w.Gates {
		if gate.IsT() {
			count++
		}
	}
	return count
}

func (w Word) clone() Word { return Word{slices.Clone(w.Gates), w.Phase} }

func (w Word) inverse() Word {
	inverse := Word{slices.Clone(w.Gates), w.Phase.Neg()}
	slices.Reverse(inverse.Gates)
	for i, gate := range inverse.Gates {
		inverse.Gates[i] = gate.Inverse()
	}
	return inverse
}

// matrix is a one-qubit operator, row by row. It is only used to choose among
// a few well separated cases, so float64 is ample at any precision.
type matrix [4]complex128

var matrices = func() (table [gates.Tdg + 1]matrix) {
	for gate := range table {
		table[gate] = matrix(gates.Kind(gate).Matrix(gates.Angle{}))
	}
	return table
}()

func product(list []gates.Kind) matrix {
	a, b, c, d := 1+0i, 0i, 0i, 1+0i
	for _, gate := range list {
		g := &matrices[gate]
		a, b, c, d = g[0]*a+g[1]*c, g[0]*b+g[1]*d, g[2]*a+g[3]*c, g[2]*b+g[3]*d
	}
	return matrix{a, b, c, d}
}

// overlap returns tr(m†·n)/2, which is e^(iφ) when n = e^(iφ)·m.
func (m matrix) overlap(n matrix) complex128 {
	var sum complex128
	for i := range m {
		sum += cmplx.Conj(m[i]) * n[i]
	}
	return sum * 0.5
}

// withPhase returns the word whose phase brings the gates closest to a special
// unitary near them. The overlap of two special unitaries is real, so that
// phase is exactly the one that makes the word's determinant 1.
func withPhase(list []gates.Kind, target matrix) Word {
	sixteenths := math.Round(cmplx.Phase(product(list).overlap(target)) / (math.Pi / 8))
	return Word{list, gates.PiTimes(int64(sixteenths), 8)}
}
