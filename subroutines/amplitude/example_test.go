package amplitude_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/spec"
)

// Three block qubits in equal superposition are all zero with amplitude 1/√8.
func ExampleEstimate() {
	b := ir.NewBuilder("three coins")
	b.Port(spec.DataPort, 0)
	b.Each(gates.H, b.Port(spec.BlockPort, 3))
	state := amplitude.State{Routine: b.Build(), Alpha: 1}

	ctx, source := context.Background(), rand.NewPCG(1, 1)
	sample := func(steps int64, shots int) (int, error) {
		final, err := simulate.Run(ctx, amplitude.Amplify(state, steps).Routine, nil, simulate.Options{})
		if err != nil {
			return 0, err
		}
		success := final.Probabilities(spec.BlockPort)[0]
		return int(distuv.Binomial{N: float64(shots), P: success, Src: source}.Rand()), nil
	}
	found, err := amplitude.Estimate(ctx, sample, amplitude.Goal{Absolute: 1e-3, Failure: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", found.Value())
	// Output: 0.35
}
