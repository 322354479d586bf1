package passes_test

import (
	"context"
	"fmt"

	"qcompile/ir"
	"qcompile/passes"
)

// A trillion Toffoli gates are counted as quickly as one.
func Example() {
	inner := ir.NewBuilder("toffoli")
	q := inner.Port("data", 3)
	inner.Toffoli(q.At(0), q.At(1), q.At(2))

	b := ir.NewBuilder("loop")
	b.Repeat(1e12, inner.Build(), b.Port("data", 3))

	compiled, _ := passes.Compile(context.Background(), b.Build(), passes.Options{Effort: 1})
	cost, _ := passes.Count(context.Background(), compiled)
	fmt.Println(cost.TCount, "T gates on", cost.Qubits, "qubits, in", cost.Children[0].Calls, "calls of", cost.Children[0].Name)
	// Output: 4000000000000 T gates on 4 qubits, in 1000000000000 calls of toffoli
}
