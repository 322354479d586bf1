package logic

import (
	"fmt"
	"math"
	"math/bits"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/spec"
)

// Uniform prepares the equal superposition of 0 to n−1, with no ancilla
// (Shukla and Vedula, arXiv:2306.11747). The range is cut into a run for each
// binary digit 1 of n; rotations choose the run and Hadamard gates fill it. A
// power of two needs no T gate.
func Uniform(n int, opts spec.Options) (spec.StatePrep, error) {
	if err := opts.Check(); err != nil {
		return spec.StatePrep{}, err
	}
	if n < 1 {
		return spec.StatePrep{}, fmt.Errorf("a uniform superposition needs at least one entry, not %d", n)
	}
	b := ir.NewBuilder("uniform superposition")
	data := b.Port(spec.DataPort, spec.IndexQubits(n))
	b.Port(spec.BlockPort, 0)

	// digits[i] is the width of run i. Its qubit is 1 in the runs after it.
	var digits []int
	for rest := n; rest > 0; rest &^= 1 << digits[len(digits)-1] {
		digits = append(digits, bits.Len(uint(rest))-1)
	}
	last := len(digits) - 1
	eps := prepare.Budget(opts.Eps) / float64(max(2*last, 1))
	for i, rest := 0, n; i < last; i++ {
		run, q := 1<<digits[i], data.At(digits[i])
		rest -= run
		half := math.Atan2(math.Sqrt(float64(run)), math.Sqrt(float64(rest)))
		if i == 0 {
			b.Rotate(gates.Ry, q, gates.Radians(math.Pi-2*half), 2*eps)
			continue
		}
		b.Within(func() { b.Rotate(gates.Ry, q, gates.Radians(half), eps) }, func() { b.CX(data.At(digits[i-1]), q) })
	}

	b.Each(gates.H, data.Slice(0, digits[last]))
	for i := last - 1; i >= 0; i-- {
		later := data.At(digits[i])
		b.Within(func() { b.X(later) }, func() {
			for _, q := range data.Slice(digits[i+1], digits[i]).All() {
				b.Gate(gates.CH, later, q)
			}
		})
	}
	return spec.StatePrep{Routine: b.Build(), Dim: n, Norm: math.Sqrt(float64(n)), Eps: prepare.Achieved(opts.Eps)}, nil
}
