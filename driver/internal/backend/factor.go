package backend

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func factorize(matrix Matrix) (Factorization, error) {
	if matrix.Factor != nil {
		return matrix.Factor()
	}
	var factors denseLU
	factors.lu.Factorize(matrix.Entries)
	if !(factors.lu.Cond() < mat.ConditionTolerance) {
		return nil, ErrSingular
	}
	return &factors, nil
}

type denseLU struct{ lu mat.LU }

func (d *denseLU) Solve(rhs []float64, transposed bool) []float64 {
	x := mat.NewVecDense(len(rhs), nil)
	// The only error is a condition number that factorize has already refused.
	_ = d.lu.SolveVecTo(x, transposed, mat.NewVecDense(len(rhs), rhs))
	return x.RawVector().Data
}

const (
	maxInverseIterations      = 200
	inverseIterationTolerance = 1e-4
)

// smallestSingularValue runs the power method on (GᵀG)⁻¹.
func smallestSingularValue(factors Factorization, dim int) float64 {
	random := rand.New(rand.NewPCG(1, 1))
	v := make([]float64, dim)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	growth := 0.0
	for range maxInverseIterations {
		floats.Scale(1/floats.Norm(v, 2), v)
		v = factors.Solve(factors.Solve(v, true), false)
		previous := growth
		if growth = floats.Norm(v, 2); !(growth-previous > inverseIterationTolerance*growth) {
			break
		}
	}
	return 1 / math.Sqrt(growth)
}
