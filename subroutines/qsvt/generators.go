package qsvt

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/internal/operand"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
	"qcompile/synth"
)

const (
	source = "Gilyén, Su, Low and Wiebe, arXiv:1806.01838"
	// maxCheckedSide is the largest matrix against which a given κ is checked. Giving
	// it for a larger one is how to avoid a slow decomposition.
	maxCheckedSide = 512
	blockAncillas  = "The block is where the port \"block\" is zero before and after. Its last qubit carries the phases."
)

var matrixInput = spec.Input{Name: "matrix", Kind: spec.MatrixFile, Help: "the matrix A"}

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	at := func(eps float64) spec.Options { return spec.Options{Eps: eps} }
	wide := map[string]*mat.Dense{"matrix": mat.NewDense(2, 3, []float64{1, -0.5, 0.2, 0.3, 0.9, -0.7})}
	return []spec.Generator{{
		Name: "qsvt", Summary: "a polynomial of a matrix's singular values",
		Map:      "Block-encodes p(A/α), for an even or odd polynomial p that acts on the singular values.",
		Ancillas: blockAncillas, Source: source,
		Inputs: []spec.Input{
			matrixInput,
			{Name: "polynomial", Kind: spec.VectorFile, Help: "the Chebyshev coefficients of p, from degree 0 on"},
			{Name: "degree", Kind: spec.Text, Help: "the degree of a seeded random p, if none is given (5)"},
			operand.EncodingInput, operand.PhasesInput,
		},
		Build: buildPolynomial, CostSizes: []int{4, 16, 64},
		Checks: []spec.Request{
			{Options: at(1e-4), Size: 2},
			{Options: at(1e-4), Size: 3, Values: map[string]string{"degree": "4"}},
			{Options: at(1e-4), Matrices: wide, Vectors: map[string][]float64{"polynomial": {0, 0, 1}}},
		},
	}, {
		Name: "smooth-function", Summary: "a smooth function of a symmetric matrix",
		Map:      "Block-encodes e^(−H/2), or √(I + H/2α), as the sum of an even and an odd polynomial.",
		Ancillas: "The block is where the port \"block\" is zero before and after.", Source: source,
		Inputs: []spec.Input{
			{Name: "matrix", Kind: spec.MatrixFile, Help: "the symmetric H"},
			{Name: "function", Kind: spec.Text, Help: "exp or sqrt (exp)"},
			operand.EncodingInput, operand.PhasesInput,
		},
		Build: buildSmooth, CostSizes: []int{4, 16, 64},
		Checks: []spec.Request{{Options: at(1e-3), Size: 2}, {Options: at(1e-3), Size: 3, Values: map[string]string{"function": "sqrt"}}},
	}, {
		Name: "inverse", Summary: "the inverse of a matrix, by QSVT",
		Map:      "Block-encodes the inverse, or pseudo-inverse, of A.",
		Ancillas: blockAncillas, Source: source + "; the polynomial of Gribling, Kerenidis and Szilágyi, arXiv:2109.04248",
		Inputs: []spec.Input{
			matrixInput,
			{Name: "kappa", Kind: spec.Text, Help: "a bound on α over the least singular value that is not 0 (computed)"},
			operand.EncodingInput, operand.PhasesInput,
		},
		Build: buildInverse, CostSizes: []int{4, 16, 64},
		Checks: []spec.Request{{Options: at(1e-2), Size: 2}, {Options: at(1e-2), Matrices: wide}},
	}, {
		Name: "matrix-vector", Summary: "the product of a matrix and a vector",
		Map:      "Takes zero to A·v/α, for α the encoding's normalisation times ‖v‖.",
		Ancillas: "The run has succeeded if the port \"block\" ends in zero.", Source: source,
		Inputs: []spec.Input{matrixInput, {Name: "vector", Kind: spec.VectorFile, Help: "the vector v"}, operand.EncodingInput},
		Build:  buildProduct, CostSizes: []int{4, 16, 64},
		Checks: []spec.Request{{Options: at(1e-4), Size: 4}, {Options: at(1e-4), Matrices: wide}},
	}}
}

func buildPolynomial(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	a, p, countingOnly := r.Matrix("matrix"), readPolynomial(r), r.CountingOnly()
	e, err := r.Encode(a, 0.5/float64(max(p.Degree(), 1)))
	if err != nil {
		return spec.Circuit{}, err
	}
	// A little of the error is left for that of the phases.
	result, err := Polynomial(context.Background(), e, p, Options{Eps: r.Share(0.49).Eps, CountingOnly: countingOnly})
	if err != nil {
		return spec.Circuit{}, err
	}
	return operand.Claim(result, func() mat.Matrix {
		return operand.SingularFunction(a, func(x float64) float64 { return p.At(x / e.Alpha) }, p.Degree()%2 == 0)
	}), nil
}

func readPolynomial(r *operand.Reader) synth.Chebyshev {
	if given := synth.Chebyshev(r.Vectors["polynomial"]); len(given) > 0 {
		return given[:given.Degree()+1]
	}
	degree := int(r.Integer("degree", 5, 0, synth.MaxPhaseDegree))
	p := r.Vector("polynomial", degree+1)
	for k := degree - 1; k >= 0; k -= 2 {
		p[k] = 0
	}
	floats.Scale(0.5/floats.Norm(p, 2), p)
	return p
}

func buildSmooth(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	h, countingOnly := r.Symmetric("matrix", r.Size), r.CountingOnly()
	alpha := r.Alpha(h)
	f := func(energy float64) float64 { return math.Exp(-energy / 2) }
	switch name := r.Text("function", "exp"); name {
	case "exp":
	case "sqrt":
		f = func(energy float64) float64 { return math.Sqrt(1 + energy/(2*alpha)) }
	default:
		r.Fail("--function is %q: choose exp or sqrt", name)
	}
	if r.Err != nil {
		return spec.Circuit{}, r.Err
	}
	third := r.Share(0.33).Eps
	// Both functions are monotonic, so no grid can miss a feature of them.
	smooth, err := NewSmooth(context.Background(), func(x float64) float64 { return f(alpha * x) }, 1, third)
	if err != nil {
		return spec.Circuit{}, err
	}
	e, err := r.Encode(h, 0.33/float64(max(smooth.Calls(), 1)))
	if err != nil {
		return spec.Circuit{}, err
	}
	result, err := smooth.Apply(context.Background(), e, Options{Eps: third, CountingOnly: countingOnly})
	if err != nil {
		return spec.Circuit{}, err
	}
	return operand.Claim(result, func() mat.Matrix { return operand.Function(h, f) }), nil
}

func buildInverse(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	a, countingOnly := r.Matrix("matrix"), r.CountingOnly()
	alpha := r.Alpha(a)
	if r.Err != nil {
		return spec.Circuit{}, r.Err
	}
	isZero := func(x float64) bool { return x <= operand.RankTolerance*alpha }
	condition := sync.OnceValue(func() float64 {
		smallest := alpha
		for _, value := range operand.SingularValues(a) {
			if !isZero(value) {
				smallest = math.Min(smallest, value)
			}
		}
		return alpha / smallest
	})
	kappa := r.Number("kappa", condition)
	if max(a.RawMatrix().Rows, a.RawMatrix().Cols) <= maxCheckedSide && kappa < condition()*(1-operand.RankTolerance) {
		r.Fail("--kappa is %g, but α over the least singular value is %.15g", kappa, condition())
	}
	opts := Options{Eps: r.Share(0.66).Eps, CountingOnly: countingOnly}
	reciprocal, err := NewReciprocal(kappa, opts.Eps)
	if err != nil {
		return spec.Circuit{}, err
	}
	e, err := r.Encode(a, 0.33/float64(reciprocal.Calls))
	if err != nil {
		return spec.Circuit{}, err
	}
	inverse, err := Inverse(context.Background(), e, kappa, opts)
	if err != nil {
		return spec.Circuit{}, err
	}
	return operand.Claim(inverse, func() mat.Matrix {
		return operand.SingularFunction(a.T(), func(x float64) float64 {
			if isZero(x) {
				return 0
			}
			return 1 / x
		}, false)
	}), nil
}

func buildProduct(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	a := r.Matrix("matrix")
	e, err := r.Encode(a, 0.5)
	if err != nil {
		return spec.Circuit{}, err
	}
	v := r.Vector("vector", e.Cols)
	preparation, err := stateprep.New(v, "multiplexed", r.Share(0.5))
	if err != nil {
		return spec.Circuit{}, err
	}
	state, err := Apply(e, preparation)
	if err != nil {
		return spec.Circuit{}, err
	}
	column := spec.BlockEncoding{Routine: state.Routine, Rows: e.Rows, Cols: 1, Alpha: state.Alpha, Eps: state.Eps}
	return operand.Claim(column, func() mat.Matrix {
		var product mat.VecDense
		product.MulVec(a, mat.NewVecDense(len(v), v))
		return &product
	}), nil
}
