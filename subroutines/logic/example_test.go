package logic_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/simulate"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
)

func ExampleUniform() {
	p, err := logic.Uniform(6, spec.Options{Eps: 1e-9})
	if err != nil {
		log.Fatal(err)
	}
	state, err := simulate.Run(context.Background(), p.Routine, nil, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", state.Probabilities(spec.DataPort))
	// Output: [0.167 0.167 0.167 0.167 0.167 0.167 0.000 0.000]
}
