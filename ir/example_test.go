package ir_test

import (
	"fmt"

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
