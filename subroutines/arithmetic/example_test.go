package arithmetic_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/arithmetic"
)

func ExampleAdd() {
	b := ir.NewBuilder("sum")
	arithmetic.Add(b, b.Port("x", 3), b.Port("y", 3))
	state, err := simulate.Run(context.Background(), b.Build(), simulate.Values{"x": 6, "y": 5}, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", state.Probabilities("y"))
	// Output: [0 0 0 1 0 0 0 0]
}
