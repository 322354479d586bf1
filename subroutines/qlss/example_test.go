package qlss_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"qcompile/simulate"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

// The solution of this system is (1, −2).
func Example() {
	solver, _ := qlss.NewKernelReflection(4, 2, 1e-6)
	budget := qlss.Split(solver, 1e-6)
	a, _ := blockenc.New(mat.NewDense(2, 2, []float64{3, 1, 1, 2}), "multiplexed", spec.Options{Eps: budget.Encoding})
	b, _ := stateprep.New([]float64{1, -3}, "multiplexed", spec.Options{Eps: budget.Preparation})

	state, _ := simulate.Run(context.Background(), solver.Build(a, b, budget.Rotations).Routine, nil, simulate.Options{})
	w := state.Amplitudes(spec.DataPort)
	scale := solver.Guess * b.Norm / a.Alpha / (1 + real(w[2]))
	fmt.Printf("%.3f %.3f\n", scale*real(w[0]), scale*real(w[1]))
	// Output: 1.000 -2.000
}
