package driver

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"qcompile/passes"
	"qcompile/subroutines/spec"
)

// candidate is a circuit in one style, or why that style cannot be built.
type candidate struct {
	circuit *Circuit
	cost    passes.Resources
	refusal error
}

// buildCheapest compiles and counts each style. The count is the quick one, which
// samples a long family of rotations, so a hopeless style costs little time. A
// style that refuses the input is passed over, unless all do.
func buildCheapest(ctx context.Context, generator spec.Generator, request spec.Request, variant Variant) (*Circuit, error) {
	candidates := make([]candidate, len(generator.Styles))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, style := range generator.Styles {
		c, styled := &candidates[i], request
		styled.Style = style
		group.Go(func() (err error) {
			if c.circuit, c.refusal = Build(ctx, generator, styled, variant); c.refusal == nil {
				c.cost, err = passes.QuickCount(ctx, c.circuit.Routine)
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	refusal := candidates[0].refusal
	if candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.refusal != nil }); len(candidates) == 0 {
		return nil, refusal
	}
	return slices.MinFunc(candidates, func(a, b candidate) int { return compareCosts(a.cost, b.cost, request.Minimize) }).circuit, nil
}

// compareCosts orders two costs by the objective, then by T-count, qubits and T-depth.
func compareCosts(a, b passes.Resources, objective spec.Objective) int {
	byDepth, byQubits := a.TDepth.Cmp(b.TDepth), cmp.Compare(a.Qubits, b.Qubits)
	first := map[spec.Objective]int{spec.TDepth: byDepth, spec.Qubits: byQubits}[objective]
	return cmp.Or(first, a.TCount.Cmp(b.TCount), byQubits, byDepth)
}
