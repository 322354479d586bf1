package passes_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes"
)

// longCircuit returns seeded gates from a mix, on qubits drawn at random.
func longCircuit(mix []gates.Kind, width, length int) *ir.Routine {
	rng := rand.New(rand.NewPCG(uint64(width), 4))
	b := ir.NewBuilder("long")
	b.Port("q", width)
	for range length {
		gate, first := mix[rng.IntN(len(mix))], rng.IntN(width)
		second := (first + 1 + rng.IntN(width-1)) % width
		b.Gate(gate, []ir.Qubit{ir.Qubit(first), ir.Qubit(second)}[:gate.Arity()]...)
	}
	return b.Build()
}

var (
	cliffordT = []gates.Kind{gates.H, gates.S, gates.T, gates.CX}
	cnotT     = []gates.Kind{gates.T, gates.CX}
)

func TestMergingUndoesAnInverseOnManyQubits(t *testing.T) {
	for _, width := range []int{3, 70, 300} {
		forward := longCircuit(cliffordT, width, 5000)
		b := ir.NewBuilder("there and back")
		q := b.Port("q", width)
		b.Call(forward, q)
		// (S·H)³ is a phase, which hides the mirror from gate-by-gate cancellation.
		for _, wire := range q.All() {
			for range 3 {
				b.Gate(gates.S, wire)
				b.H(wire)
			}
		}
		b.Call(forward.Adjoint(), q)
		if tCount, _ := cost(t, compiled(t, ir.Inline(b.Build()), passes.Options{Effort: 1})); tCount != 0 {
			t.Errorf("%d qubits: %d T gates are left", width, tCount)
		}
	}
}

func TestWideCircuitsStayEqual(t *testing.T) {
	// These are wider than one region, and one block of an operator.
	for _, mix := range [][]gates.Kind{cliffordT, cnotT} {
		r := longCircuit(mix, 150, 1500)
		for _, options := range []passes.Options{{Effort: 2}, {Effort: 1, MinimizeDepth: true, Ancillas: 5}} {
			requireEqual(t, r, compiled(t, r, options))
		}
	}
}

func TestMergingCrossesWhatCommutes(t *testing.T) {
	inner := ir.NewBuilder("inner")
	inner.H(inner.Port("q", 1).At(0))
	callee := inner.Build()
	cases := map[string]struct {
		between func(b *ir.Builder)
		merges  bool
	}{
		"a call on another qubit":    {func(b *ir.Builder) { b.Call(callee, ir.List(1)) }, true},
		"a call on the qubit":        {func(b *ir.Builder) { b.Call(callee, ir.List(0)) }, false},
		"a measurement":              {func(b *ir.Builder) { b.Measure(0, 0) }, true},
		"a guarded CZ":               {func(b *ir.Builder) { b.If(0, gates.CZ, 0, 1) }, true},
		"a guarded X":                {func(b *ir.Builder) { b.If(0, gates.X, 0) }, false},
		"a fan-out from the qubit":   {func(b *ir.Builder) { b.Fanout(gates.CX, ir.Range(1, 1000), nil, 0) }, true},
		"a fan-out onto the qubit":   {func(b *ir.Builder) { b.Fanout(gates.X, ir.Range(0, 1000), nil) }, false},
		"a rotation with its own ε":  {func(b *ir.Builder) { b.Rotate(gates.Rz, 0, gates.Radians(1), 1e-3) }, false},
		"the controls of a free AND": {func(b *ir.Builder) { b.Unand(0, 1, b.Allocate(1).At(0)) }, true},
	}
	for name, c := range cases {
		b := ir.NewBuilder("test")
		b.Port("q", 1001)
		b.Output("c", 1)
		b.Gate(gates.T, 0)
		c.between(b)
		b.Gate(gates.T, 0)
		own := 0
		for _, op := range compiled(t, b.Build(), passes.Options{Effort: 1}).Ops() {
			if op.Kind == ir.OpGate && op.Gate.IsT() {
				own++
			}
		}
		if (own == 0) != c.merges {
			t.Errorf("across %s, %d T gates are left", name, own)
		}
	}
}

func TestRotationsMergeBeforeSynthesis(t *testing.T) {
	b := ir.NewBuilder("test")
	b.Port("q", 2)
	// Both turn about Z⊗Z, and add up to a T gate.
	for _, pair := range [][2]ir.Qubit{{0, 1}, {1, 0}} {
		b.Within(func() { b.CX(pair[0], pair[1]); b.H(pair[1]) }, func() { b.Rotate(gates.Rx, pair[1], gates.PiTimes(1, 8), 0) })
	}
	r := b.Build()
	out := compiled(t, r, passes.Options{Effort: 1, Eps: synthesisEps})
	if tCount, _ := cost(t, out); tCount != 1 {
		t.Errorf("%d T gates, want 1", tCount)
	}
	requireSameRun(t, r, out, 1, stateTolerance)
}

func BenchmarkLongCircuits(b *testing.B) {
	for name, mix := range map[string][]gates.Kind{"clifford-t": cliffordT, "cnot-t": cnotT} {
		for _, width := range []int{5, 16, 100, 1000, 100_000} {
			for _, length := range []int{100_000, 1_000_000} {
				b.Run(fmt.Sprintf("%s/qubits=%d/gates=%d", name, width, length), func(b *testing.B) {
					r := longCircuit(mix, width, length)
					b.ReportAllocs()
					for b.Loop() {
						if _, err := passes.Compile(b.Context(), r, passes.Options{Effort: 1}); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
	}
}
