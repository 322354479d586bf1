package region_test

import (
	"cmp"
	"math/rand/v2"
	"testing"

	"qcompile/gates"
	"qcompile/internal/pathsum"
	"qcompile/ir"
	"qcompile/passes/internal/network"
	"qcompile/passes/internal/phasepoly"
	"qcompile/passes/internal/region"
	"qcompile/passes/internal/work"
)

// Compile keeps a rewrite only where it wins. Here every one is kept, and checked.
func TestRewrittenRegionsKeepTheOperator(t *testing.T) {
	const width = 5
	rng := rand.New(rand.NewPCG(1, 1))
	mix := []gates.Kind{gates.H, gates.Y, gates.S, gates.CZ, gates.CX, gates.CX, gates.CX, gates.CX, gates.T, gates.T, gates.T, gates.Tdg}
	rewriters := map[string]func(network.Circuit, *work.Budget) network.Circuit{
		"reduce": func(c network.Circuit, b *work.Budget) network.Circuit {
			return network.Reduce(c, phasepoly.Reduce, rng, b)
		},
		"schedule": func(c network.Circuit, b *work.Budget) network.Circuit { return network.Schedule(c, rng.IntN(4), b) },
		"gadgetize": func(c network.Circuit, b *work.Budget) network.Circuit {
			return network.Gadgetize(c, rng.IntN(8), phasepoly.Reduce, rng, b)
		},
	}
	inner := ir.NewBuilder("inner")
	inner.H(inner.Port("q", 1).At(0))
	callee := inner.Build()
	for name, rewrite := range rewriters {
		changed := 0
		for range 40 {
			b := ir.NewBuilder("random")
			b.Port("q", width)
			for range 200 {
				gate, q := mix[rng.IntN(len(mix))], rng.Perm(width)
				if gate == gates.H && rng.IntN(8) == 0 {
					b.Call(callee, ir.List(ir.Qubit(q[0])))
				} else if gate != gates.H || rng.IntN(2) == 0 {
					b.Gate(gate, []ir.Qubit{ir.Qubit(q[0]), ir.Qubit(q[1])}[:gate.Arity()]...)
				}
			}
			r := b.Build()
			out := region.Rewrite(r, 2, work.NewBudget(t.Context(), 1e8), func(c network.Circuit, b *work.Budget) (network.Circuit, bool) {
				rewritten := rewrite(c, b)
				if rewritten.TCount() < c.TCount() || rewritten.TDepth() < c.TDepth() {
					changed++
				}
				return rewritten, true
			})
			if err := cmp.Or(ir.Validate(out), pathsum.Prove(t.Context(), r, out, func() bool { return rng.IntN(2) == 0 })); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
		if changed < 20 {
			t.Errorf("%s improved only %d regions", name, changed)
		}
	}
}
