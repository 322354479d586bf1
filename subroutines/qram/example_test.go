package qram_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/simulate"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

func ExampleLookup() {
	lookup, err := qram.Lookup(qram.Table{Words: []uint64{3, 1, 2, 0, 1}}, "select-swap", spec.TCount)
	if err != nil {
		log.Fatal(err)
	}
	state, err := simulate.Run(context.Background(), lookup, simulate.Values{spec.AddressPort: 2}, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", state.Probabilities(spec.DataPort))
	// Output: [0 0 1 0]
}
