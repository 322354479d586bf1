package gibbs_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/spec"
)

// For H = diag(1, 2) and A = diag(1, −1), Tr(Aρ) is tanh ½.
func ExampleTrace() {
	opts := spec.Options{Eps: 1e-8}
	state, err := gibbs.Diagonal([]float64{1, 2}, "multiplexed", opts)
	if err != nil {
		log.Fatal(err)
	}
	a, err := gibbs.EncodeDiagonal([]float64{1, -1}, "multiplexed", opts)
	if err != nil {
		log.Fatal(err)
	}
	trace, err := gibbs.Trace(state, a)
	if err != nil {
		log.Fatal(err)
	}
	success := func(s amplitude.State) float64 {
		final, err := simulate.Run(context.Background(), s.Routine, nil, simulate.Options{})
		if err != nil {
			log.Fatal(err)
		}
		return final.Probabilities(spec.BlockPort)[0]
	}
	fmt.Printf("%.6f\n", a.Alpha*(2*success(trace)/success(state)-1))
	// Output: 0.462117
}
