package barrier

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// form is a linear system whose solution starts with H⁻¹·rhs.
type form interface {
	matrix() backend.Matrix
	// lift returns the system's right-hand side.
	lift(rhs []float64) []float64
	// length returns a step's norm in H.
	length(step []float64) float64
	// errors returns the error of a refinement's step in the norm of H, from the
	// measured length of its error, and the part of rhs that it leaves unmet.
	errors(r *backend.Refinement) (step float64, unmet []float64)
	// leastEigenvalue bounds that of H from below, given the system's least singular value.
	leastEigenvalue(singularValue float64) float64
	// exactSolver factorises the system classically. It is nil if that fails.
	exactSolver() func(lifted []float64) []float64
}

// normalForm is H itself, plus a ridge on its diagonal.
type normalForm struct {
	h     *mat.SymDense
	ridge float64
	// factors, if set, are what H is composed from.
	factors *backend.Hessian
}

func (f *normalForm) matrix() backend.Matrix { return backend.Matrix{Entries: f.h, Factors: f.factors} }

func (f *normalForm) lift(rhs []float64) []float64 { return rhs }

func (f *normalForm) length(step []float64) float64 {
	x := mat.NewVecDense(len(step), step)
	return math.Sqrt(max(0, mat.Inner(x, f.h, x)))
}

// errors uses that eᵀ·H·e is at most ‖e‖ times the length of the residual.
func (f *normalForm) errors(r *backend.Refinement) (float64, []float64) {
	return math.Sqrt(r.Error * norm(r.Residual)), r.Residual
}

func (f *normalForm) leastEigenvalue(singularValue float64) float64 { return singularValue }

func (f *normalForm) exactSolver() func([]float64) []float64 {
	var factors mat.Cholesky
	if !factors.Factorize(f.h) {
		return nil
	}
	return func(rhs []float64) []float64 {
		var x mat.VecDense
		_ = factors.SolveVecTo(&x, mat.NewVecDense(len(rhs), rhs)) // The only error is a warning of a large condition number.
		return x.RawVector().Data
	}
}

// equilibrate scales H to a unit diagonal, and returns the factors on its rows.
func (f *normalForm) equilibrate() []float64 {
	scales := linalg.Ones(f.h.SymmetricDim())
	for i := range scales {
		if entry := f.h.At(i, i); entry > 0 {
			scales[i] = 1 / math.Sqrt(entry)
		}
	}
	for i, left := range scales {
		for j := i; j < len(scales); j++ {
			f.h.SetSym(i, j, left*f.h.At(i, j)*scales[j])
		}
	}
	return scales
}

func (f *normalForm) setRidge(ridge float64) {
	for i := range f.h.SymmetricDim() {
		f.h.SetSym(i, i, f.h.At(i, i)+ridge-f.ridge)
	}
	f.ridge = ridge
}

// rootForm is the augmented system of H = B·Bᵀ, where row i of B is A_i in the
// frame where S is the identity. After the step, its solution lists −1/γ times the
// step's change of S in that frame.
type rootForm struct {
	linalg.Saddle
	// packing takes a slice of blocks to a row of B.
	packing *linalg.Sparse
}

// maxRootEntries bounds the entries of B, which is dense.
const maxRootEntries = 1 << 22

func (p *program) rootFormFits() bool { return len(p.b)*(p.length+p.side)/2 <= maxRootEntries }

// newRootForm also returns the factors that give the rows of B a length of 1.
func (p *program) newRootForm(ctx context.Context, s *slack, gamma float64) (*rootForm, []float64, error) {
	f := &rootForm{packing: p.packing(func(int) bool { return true })}
	cols, _ := f.packing.Dims()
	f.Saddle = linalg.Saddle{B: mat.NewDense(len(p.b), cols, nil), Gamma: gamma}
	scales, constraint := linalg.Ones(len(p.b)), make([]float64, p.length)
	for i := range scales {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		clear(constraint)
		indices, values := p.a.Row(i)
		for k, index := range indices {
			constraint[index] = values[k]
		}
		if row := f.packing.Times(s.relative(constraint)); norm(row) > 0 {
			scales[i] = 1 / norm(row)
			floats.ScaleTo(f.B.RawRowView(i), scales[i], row)
		}
	}
	return f, scales, nil
}

func (f *rootForm) matrix() backend.Matrix {
	return backend.Matrix{Entries: f.Sparse(), Saddle: &f.Saddle}
}

func (f *rootForm) lift(rhs []float64) []float64 {
	_, cols := f.B.Dims()
	return append(linalg.Scaled(-1/f.Gamma, rhs), make([]float64, cols)...)
}

func (f *rootForm) length(step []float64) float64 {
	var change mat.VecDense
	change.MulVec(f.B.T(), mat.NewVecDense(len(step), step))
	return change.Norm(2)
}

func (f *rootForm) errors(r *backend.Refinement) (float64, []float64) {
	rows, _ := f.B.Dims()
	return norm(r.Residual[rows:]) + f.Gamma*r.Error, linalg.Scaled(f.Gamma, r.Residual[:rows])
}

func (f *rootForm) leastEigenvalue(singularValue float64) float64 {
	return singularValue * (singularValue + f.Gamma)
}

func (f *rootForm) exactSolver() func([]float64) []float64 {
	factors, err := f.Factorize()
	if err != nil {
		return nil
	}
	return factors.Solve
}

// change returns the step's relative change of S, from the system's solution.
func (f *rootForm) change(solution []float64) []float64 {
	rows, _ := f.B.Dims()
	return linalg.Scaled(-f.Gamma, f.packing.TransposeTimes(solution[rows:]))
}
