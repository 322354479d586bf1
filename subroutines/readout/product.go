package readout

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/internal/operand"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

func productGenerator() spec.Generator {
	options := spec.Options{Eps: 1e-4}
	wide := map[string]*mat.Dense{"matrix": mat.NewDense(2, 3, []float64{1, -0.5, 0.2, 0.3, 0.9, -0.7})}
	return spec.Generator{
		Name: "product-tomography", Summary: "the sign circuit that reads out a matrix times a vector",
		Map: "Takes zero to (u + w)/2 beside `branch` 0 and (u − w)/2 beside `branch` 1, where u is uniform over all of `data`. " +
			"If `matrix-vector` succeeds with amplitude sin θ, w is its state at the length sin (2·steps + 1)θ.",
		Ancillas: "The run has succeeded if the port \"block\" ends in zero.", Source: "Huang et al., arXiv:2207.11154",
		Inputs: []spec.Input{
			{Name: "matrix", Kind: spec.MatrixFile, Help: "the matrix A"},
			{Name: "vector", Kind: spec.VectorFile, Help: "the vector v"},
			operand.StepsInput, operand.EncodingInput,
		},
		Build: buildProduct, CostSizes: []int{4, 16},
		Checks: []spec.Request{{Options: options, Size: 2}, {Options: options, Matrices: wide, Values: map[string]string{"steps": "2"}}},
	}
}

func buildProduct(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	a, steps := r.Matrix("matrix"), r.Steps()
	calls := float64(2*steps + 1)
	e, err := r.Encode(a, 0.5/calls)
	if err != nil {
		return spec.Circuit{}, err
	}
	v := r.Vector("vector", e.Cols)
	preparation, err := stateprep.New(v, "multiplexed", r.Share(0.5/calls))
	if err != nil {
		return spec.Circuit{}, err
	}
	state, err := qsvt.Apply(e, preparation)
	if err != nil {
		return spec.Circuit{}, err
	}
	column := func(int) []spec.Amplitude {
		var w mat.VecDense
		if w.MulVec(a, mat.NewVecDense(len(v), v)); w.Norm(2) > 0 {
			w.ScaleVec(math.Sin(calls*math.Asin(min(1, w.Norm(2)/state.Alpha)))/w.Norm(2), &w)
		}
		return spec.RealAmplitudes(w.RawVector().Data)
	}
	amplified := amplitude.Amplify(state, steps)
	return againstUniform(spec.Circuit{Routine: amplified.Routine, Contract: spec.Contract{Column: column, Eps: amplified.Eps}}, request.Options)
}
