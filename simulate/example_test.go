package simulate_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

func Example() {
	b := ir.NewBuilder("half adder")
	in, carry := b.Port("in", 2), b.Port("carry", 1)
	b.H(in.At(1))
	b.Toffoli(in.At(0), in.At(1), carry.At(0))

	state, err := simulate.Run(context.Background(), b.Build(), simulate.Values{"in": 1}, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", state.Probabilities("carry"))
	fmt.Printf("%.3f\n", state.Amplitude(simulate.Values{"in": 3, "carry": 1}))
	// Output:
	// [0.50 0.50]
	// (0.707+0.000i)
}

func ExampleCompare() {
	gate, rotation := ir.NewBuilder("T"), ir.NewBuilder("Rz")
	gate.Gate(gates.T, gate.Port("q", 1).At(0))
	rotation.Rotate(gates.Rz, rotation.Port("q", 1).At(0), gates.PiTimes(1, 4), 0)

	c, err := simulate.Compare(context.Background(), gate.Build(), rotation.Build(), simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("distance %.3f; %.3f up to a phase of %.3f\n", c.Distance, c.UpToPhase, c.Phase)
	// Output: distance 0.390; 0.000 up to a phase of -0.393
}
