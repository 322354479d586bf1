package backend

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
)

// Hessian holds the factors of the matrix A·(W ⊗ W)·Aᵀ.
type Hessian struct {
	Constraints, Inverse *linalg.Sparse
}

// hessianCalls is how often the composition calls the encodings of its factors.
const hessianCalls = 4

func (s *System) composedAlpha() (float64, error) {
	outer, err := blockenc.Alpha(s.matrix.Factors.Constraints, s.backend.Encoding)
	if err != nil {
		return 0, err
	}
	inner, err := blockenc.Alpha(s.matrix.Factors.Inverse, s.backend.Encoding)
	return outer * outer * inner * inner, err
}

// composedEncoding builds the system's encoding from its factors, or with generic
// from dense matrices of their shapes.
func (s *System) composedEncoding(eps float64, generic bool) (spec.BlockEncoding, error) {
	b, factors := s.backend, s.matrix.Factors
	rows, _ := factors.Constraints.Dims()
	bordered := s.Dim > rows
	if bordered {
		eps /= 2
	}
	outer, err := b.encodeMatrix(factors.Constraints, eps/hessianCalls, generic)
	if err != nil {
		return outer, err
	}
	inner, err := b.encodeMatrix(factors.Inverse, eps/hessianCalls, generic)
	if err != nil {
		return inner, err
	}
	hessian, err := blockenc.Hessian(outer, inner)
	if err != nil || !bordered {
		return hessian, err
	}
	// The adiabatic solver's gauge has added one unknown.
	border, err := blockenc.New(mat.NewDense(1, 1, []float64{s.entries.At(rows, rows)}), "multiplexed", b.options(eps))
	if err != nil {
		return border, err
	}
	return blockenc.DirectSum([]spec.BlockEncoding{hessian, border}, b.options(eps))
}

// secondsPerAmplitude is about how long the fused simulator spends on each
// amplitude of its state in one call of a composed encoding.
const secondsPerAmplitude = 4e-7

func (s *System) secondsPerComposedCall() float64 {
	side, _ := s.matrix.Factors.Inverse.Dims()
	outer := spec.IndexQubits(max(s.Dim, side*side))
	// An index, an ancilla for each of the four calls, and the solver's own qubits.
	const solverQubits = 3
	qubits := 3*outer + 2*spec.IndexQubits(side) + solverQubits
	return secondsPerAmplitude * math.Exp2(float64(qubits))
}
