// Package qubit holds the form in which gates reach the state vectors: a 2×2
// matrix on one qubit, under at most two controls.
package qubit

import "math"

// Matrix acts on one qubit, and is held row by row.
type Matrix [4]complex128

// Identity does nothing, and Flip is the X gate.
var (
	Identity = Matrix{1, 0, 0, 1}
	Flip     = Matrix{0, 1, 1, 0}
)

// roundoff is the size of an entry that is rounding error and nothing else.
const roundoff = 4e-15

// Then returns the matrix that applies m and then next.
func (m *Matrix) Then(next *Matrix) Matrix {
	return Matrix{
		next[0]*m[0] + next[1]*m[2], next[0]*m[1] + next[1]*m[3],
		next[2]*m[0] + next[3]*m[2], next[2]*m[1] + next[3]*m[3],
	}
}

// Tidy removes from a long product the rounding error that would make its norm
// drift, or hide that it is diagonal or antidiagonal.
func (m *Matrix) Tidy() {
	switch {
	case Weight(m[1]) < roundoff*roundoff:
		m[1], m[2] = 0, 0
	case Weight(m[0]) < roundoff*roundoff:
		m[0], m[3] = 0, 0
	}
	for column := range 2 {
		scale := complex(1/math.Sqrt(Weight(m[column])+Weight(m[column+2])), 0)
		m[column] *= scale
		m[column+2] *= scale
	}
}

// IsDiagonal reports whether the matrix only changes phases.
func (m *Matrix) IsDiagonal() bool { return m[1] == 0 && m[2] == 0 }

// IsAntidiagonal reports whether the matrix is a flip with phases.
func (m *Matrix) IsAntidiagonal() bool { return m[0] == 0 && m[3] == 0 }

// Mixes reports whether the matrix takes a basis state to two.
func (m *Matrix) Mixes() bool { return !m.IsDiagonal() && !m.IsAntidiagonal() }

// Weight returns |z|².
func Weight(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Gate applies Matrix to Target where every control is 1.
type Gate struct {
	Matrix      Matrix
	Target      int
	Control     [2]int
	NumControls int
}

// Projection returns the gate that keeps the part of a state in which q has the
// given value, times scale.
func Projection(q int, one bool, scale float64) *Gate {
	if one {
		return &Gate{Matrix: Matrix{0, 0, 0, complex(scale, 0)}, Target: q}
	}
	return &Gate{Matrix: Matrix{complex(scale, 0), 0, 0, 0}, Target: q}
}

// Controls returns the controls that are in use.
func (g *Gate) Controls() []int { return g.Control[:g.NumControls] }
