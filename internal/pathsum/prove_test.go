package pathsum_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/gates"
	"qcompile/internal/pathsum"
	"qcompile/ir"
)

const width = 3

func routine(ops ...ir.Op) *ir.Routine {
	b := ir.NewBuilder("test")
	b.Port("q", width)
	for _, op := range ops {
		b.Append(op)
	}
	return b.Build()
}

func randomGate(rng *rand.Rand) ir.Op {
	gate, order := gates.Kind(rng.IntN(int(gates.CZ)+1)), rng.Perm(width)
	return ir.GateOp(gate, []ir.Qubit{ir.Qubit(order[0]), ir.Qubit(order[1])}[:gate.Arity()]...)
}

func TestProvesEqualAndNeverUnequalCircuits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		ops := make([]ir.Op, 1+rng.IntN(40))
		for i := range ops {
			ops[i] = randomGate(rng)
		}
		reference, at := routine(ops...), rng.IntN(len(ops))
		insert := func(extra ...ir.Op) error {
			return pathsum.Prove(t.Context(), reference, routine(slices.Insert(slices.Clone(ops), at, extra...)...), nil)
		}
		// (S·H)³ is e^(iπ/4), and X·Y·Z in time order is −i.
		s, h := ir.GateOp(gates.S, 1), ir.GateOp(gates.H, 1)
		x, y, z := ir.GateOp(gates.X, 0), ir.GateOp(gates.Y, 0), ir.GateOp(gates.Z, 0)
		if err := insert(s, h, s, h, s, h, x, y, z, ir.PhaseOp(gates.PiTimes(1, 4))); err != nil {
			t.Fatal(err)
		}
		for _, fault := range []ir.Op{randomGate(rng), ir.PhaseOp(gates.PiTimes(1+rng.Int64N(15), 8))} {
			if err := insert(fault); !errors.Is(err, pathsum.ErrNotProved) {
				t.Fatalf("with the extra operation %+v: %v", fault, err)
			}
		}
	}
}

func TestErasureNeedsItsFix(t *testing.T) {
	for _, fixed := range []bool{true, false} {
		b := ir.NewBuilder("copy and erase")
		q, copied := b.Port("q", width).At(0), b.Allocate(1)
		b.CX(q, copied.At(0))
		if bit := b.Erase(copied.At(0)); fixed {
			b.If(bit, gates.Z, q)
		}
		b.Release(copied)
		r := b.Build()
		for _, outcome := range []bool{false, true} {
			err := pathsum.Prove(t.Context(), routine(), r, func() bool { return outcome })
			if (err == nil) != (fixed || !outcome) {
				t.Errorf("fixed %v, outcome %v: %v", fixed, outcome, err)
			}
		}
	}
}
