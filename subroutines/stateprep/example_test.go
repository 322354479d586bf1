package stateprep_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/simulate"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

func ExampleNew() {
	p, err := stateprep.New([]float64{1, -2, 2}, "lookup", spec.Options{Eps: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	state, err := simulate.Run(context.Background(), p.Routine, nil, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, amplitude := range state.Amplitudes(spec.DataPort)[:p.Dim] {
		fmt.Printf("%.4f\n", real(amplitude)*p.Norm)
	}
	// Output:
	// 1.0000
	// -2.0000
	// 2.0000
}
