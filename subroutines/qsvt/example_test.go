package qsvt_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"qcompile/simulate"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
)

func ExampleInverse() {
	ctx := context.Background()
	encoding, err := blockenc.New(mat.NewDense(2, 2, []float64{2, 1, 1, 3}), "multiplexed", spec.Options{Eps: 1e-9})
	if err != nil {
		log.Fatal(err)
	}
	inverse, err := qsvt.Inverse(ctx, encoding, 3, qsvt.Options{Eps: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	state, err := simulate.Run(ctx, inverse.Routine, nil, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, amplitude := range state.Amplitudes(spec.DataPort) {
		fmt.Printf("%.4f\n", inverse.Alpha*real(amplitude))
	}
	// Output:
	// 0.6000
	// -0.2000
}
