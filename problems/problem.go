package problems

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/textfile"
)

// Problem is a *ConeProgram, an *SDP or a *LinearSystem.
type Problem interface {
	// String gives the problem's name, kind and size in one line.
	fmt.Stringer
	// Validate reports mismatched sizes and numbers that are not finite.
	Validate() error
	isProblem()
}

func (*ConeProgram) isProblem()  {}
func (*SDP) isProblem()          {}
func (*LinearSystem) isProblem() {}

// LinearSystem is the square system A·x = B.
type LinearSystem struct {
	Name string
	A    *mat.Dense
	B    []float64
}

// singularCondition is the condition number from which double precision cannot
// tell a matrix from a singular one.
const singularCondition = 1e15

func (s *LinearSystem) String() string {
	return fmt.Sprintf("%s: linear system of dimension %d", s.Name, len(s.B))
}

// Validate also refuses a singular matrix and a zero right-hand side, which has
// no quantum state.
func (s *LinearSystem) Validate() error {
	if s.A == nil || s.A.IsEmpty() {
		return invalid(s.Name, "the matrix is empty")
	}
	switch rows, columns := s.A.Dims(); {
	case rows != columns:
		return invalid(s.Name, "the matrix is %d by %d, and a linear system needs a square one", rows, columns)
	case len(s.B) != rows:
		return invalid(s.Name, "the matrix has %d rows, but the vector has %d entries", rows, len(s.B))
	case !finiteMatrix(s.A) || !finite(s.B...):
		return invalid(s.Name, notFinite)
	case mat.Norm(mat.NewVecDense(rows, s.B), 1) == 0:
		return invalid(s.Name, "the right-hand side is zero")
	}
	var factors mat.LU
	factors.Factorize(s.A)
	if !(factors.Cond() < singularCondition) {
		return invalid(s.Name, "the matrix is singular to working precision")
	}
	return nil
}

const notFinite = "the data hold a NaN or an infinity, or overflow"

// invalid returns an input error that belongs to no one line.
func invalid(name, format string, args ...any) error {
	return textfile.Errorf(name, 0, format, args...)
}

func finite(values ...float64) bool {
	for _, value := range values {
		if value*0 != 0 {
			return false
		}
	}
	return true
}

func finiteMatrix(matrix *mat.Dense) bool {
	for i := range matrix.RawMatrix().Rows {
		if !finite(matrix.RawRowView(i)...) {
			return false
		}
	}
	return true
}
