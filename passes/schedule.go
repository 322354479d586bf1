package passes

import (
	"context"

	"qcompile/ir"
	"qcompile/passes/internal/fold"
	"qcompile/passes/internal/network"
	"qcompile/passes/internal/region"
	"qcompile/passes/internal/work"
)

// scheduleSteps is the scheduler's work limit.
const scheduleSteps = 3e9

// schedule gathers T gates into fewer layers, if depth is the objective.
func schedule(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	if !options.MinimizeDepth {
		return r, nil
	}
	scheduled := region.Rewrite(r, 2, options.budget(ctx, r, scheduleSteps),
		func(c network.Circuit, budget *work.Budget) (network.Circuit, bool) {
			layered := network.Schedule(c, options.spareQubits(r), budget)
			return layered, layered.TDepth() < c.TDepth()
		})
	if scheduled == r {
		return r, ctx.Err()
	}
	// Shallower regions may still overlap one another less than they did.
	return cheapest(ctx, options, r, fold.Cancel(scheduled))
}
