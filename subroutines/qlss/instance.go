package qlss

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

const (
	// maxInstanceDim keeps the classical bound on κ to seconds.
	maxInstanceDim     = 1024
	defaultInstanceDim = 3
	defaultEncoding    = "multiplexed"
)

// instance is the linear system of a request, with what its contracts need.
type instance struct {
	spec.Request
	matrix   *mat.Dense
	encoding string
	// scaled is the matrix over its normalisation, rhs a unit vector, and
	// solution is scaled⁻¹·rhs.
	scaled        *mat.Dense
	rhs, solution []float64
	kappa         float64
}

func newInstance(request spec.Request) (*instance, error) {
	matrix, vector, err := readSystem(request)
	if err != nil {
		return nil, err
	}
	p := &instance{Request: request, matrix: matrix, encoding: cmp.Or(request.Values["encoding"], defaultEncoding)}
	alpha, err := blockenc.Alpha(matrix, p.encoding)
	if err != nil {
		return nil, err
	}
	p.scaled = &mat.Dense{}
	p.scaled.Scale(1/alpha, matrix)
	p.rhs = floats.ScaleTo(make([]float64, len(vector)), 1/floats.Norm(vector, 2), vector)

	var svd mat.SVD
	if !svd.Factorize(p.scaled, mat.SVDThin) || !(slices.Min(svd.Values(nil))*MaxKappa > 1) {
		return nil, errors.New("the matrix is singular to working precision")
	}
	var solution mat.VecDense
	svd.SolveVecTo(&solution, mat.NewVecDense(len(vector), p.rhs), len(vector))
	p.solution = solution.RawVector().Data

	condition := 1 / slices.Min(svd.Values(nil))
	if p.kappa, err = p.number("kappa", max(condition, 2)); err == nil && p.kappa < condition {
		err = fmt.Errorf("--kappa %g is below the matrix's α/σ_min, which is %g", p.kappa, condition)
	}
	return p, err
}

// readSystem returns the request's system. One that it makes up is well conditioned.
func readSystem(request spec.Request) (*mat.Dense, []float64, error) {
	matrix, vector := request.Matrices["matrix"], request.Vectors["vector"]
	n := cmp.Or(len(vector), request.Size, defaultInstanceDim)
	if matrix != nil {
		var cols int
		if n, cols = matrix.Dims(); n != cols {
			return nil, nil, fmt.Errorf("the matrix is %d×%d, and a linear system needs a square one", n, cols)
		}
	}
	if n < 1 || n > maxInstanceDim {
		return nil, nil, fmt.Errorf("a system of %d unknowns is not between 1 and %d", n, maxInstanceDim)
	}
	if matrix == nil {
		random := rand.New(rand.NewPCG(request.Seed, 0))
		matrix = mat.NewDense(n, n, nil)
		matrix.Apply(func(int, int, float64) float64 { return random.NormFloat64() / math.Sqrt(float64(n)) }, matrix)
		for i := range n {
			matrix.Set(i, i, matrix.At(i, i)+3)
		}
	}
	if vector == nil {
		vector = slices.Repeat([]float64{1}, n)
	}
	switch {
	case len(vector) != n:
		return nil, nil, fmt.Errorf("the vector has %d entries and the matrix %d rows", len(vector), n)
	case floats.Norm(vector, 2) == 0:
		return nil, nil, errors.New("the vector is zero, and so is not a state")
	}
	return matrix, vector, nil
}

func (p *instance) number(name string, otherwise float64) (float64, error) {
	text := p.Values[name]
	if text == "" {
		return otherwise, nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("--%s %q is not a number", name, text)
	}
	return x, nil
}

// load builds the encoding and the preparation to a budget.
func (p *instance) load(budget Budget) (spec.BlockEncoding, spec.StatePrep, error) {
	if min(budget.Encoding, budget.Preparation) < spec.MinEps {
		return spec.BlockEncoding{}, spec.StatePrep{},
			fmt.Errorf("the error %g leaves each of the solver's calls less than %g", p.Eps, spec.MinEps)
	}
	a, err := blockenc.New(p.matrix, p.encoding, p.WithEps(budget.Encoding))
	if err != nil {
		return a, spec.StatePrep{}, err
	}
	b, err := stateprep.New(p.rhs, PreparationStyle(p.encoding), p.WithEps(budget.Preparation))
	return a, b, err
}

// PreparationStyle returns the style of state preparation that goes with a
// style of block-encoding.
func PreparationStyle(encoding string) string {
	if slices.Contains(stateprep.Styles(), encoding) {
		return encoding
	}
	return "lookup"
}

// direction returns the solution as a vector of the given length.
func (p *instance) direction(length float64) []float64 {
	return floats.ScaleTo(make([]float64, len(p.solution)), length/floats.Norm(p.solution, 2), p.solution)
}
