package readout_test

import (
	"context"
	"fmt"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/simulate"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/readout"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

func TestSignCircuitMeetsATightContract(t *testing.T) {
	generator := readout.Generators()[0]
	for _, request := range generator.Checks {
		request.Eps = 1e-4
		circuit, err := generator.Build(request)
		if err != nil {
			t.Fatal(err)
		}
		circuittest.Check(t, circuit)
	}
}

// A plain preparation stands for the solver here.
func ExampleInterfere() {
	options := spec.Options{Eps: 1e-6}
	unknown, _ := stateprep.New([]float64{0.6, -0.8}, "multiplexed", options)
	reference, _ := stateprep.New([]float64{0.6, 0.8}, "multiplexed", options)
	circuit := readout.Interfere(qlss.Solution{Routine: unknown.Routine}, reference)

	state, _ := simulate.Run(context.Background(), circuit.Routine, nil, simulate.Options{})
	p := state.Probabilities(spec.DataPort, readout.BranchPort)
	fmt.Printf("%.2f %.2f\n", (p[0]-p[2])/0.6, (p[1]-p[3])/0.8)
	// Output: 0.60 -0.80
}
