package ir_test

import (
	"fmt"
	"os"

	"qcompile/gates"
	"qcompile/ir"
)

// Control touches only the middle of compute, act, uncompute.
func Example() {
	b := ir.NewBuilder("parity phase")
	data := b.Port("data", 2)
	b.Within(func() { b.CX(data.At(0), data.At(1)) }, func() { b.Gate(gates.S, data.At(1)) })

	for op := range ir.Flatten(b.Build().Controlled()) {
		fmt.Println(op.Gate, op.Operands())
	}
	// Output:
	// cx [1 2]
	// cs [0 2]
	// cx [1 2]
}

func ExampleDump() {
	inner := ir.NewBuilder("flip")
	inner.X(inner.Port("target", 1).At(0))
	b := ir.NewBuilder("flip all")
	b.Repeat(3, inner.Build(), b.Port("data", 3))
	_ = ir.Dump(os.Stdout, b.Build())
	// Output:
	// routine #0 "flip all", 3 qubits
	//   port data [0:3] data
	//   call 3 × #1 "flip" [[0:3]]
	// routine #1 "flip", 1 qubits
	//   port target [0] data
	//   x [0]
}
