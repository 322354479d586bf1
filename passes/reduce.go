package passes

import (
	"context"
	"math/rand/v2"
	"slices"

	"qcompile/ir"
	"qcompile/passes/internal/network"
	"qcompile/passes/internal/phasepoly"
	"qcompile/passes/internal/region"
	"qcompile/passes/internal/work"
)

// Work limits, in steps of a few word operations.
const (
	descentSteps = 5e9
	searchSteps  = 14e9
	// With ancillas the gadgets get most, and the other strategies each a little.
	gadgetSteps, rivalSearchSteps = 14e9, 1.5e9
	// A callee gets steps in proportion to its length.
	calleeSteps, calleeStepsPerOp = 1e5, 100
)

// sweeps is how many seeded sweeps the search compares.
const sweeps = 16

// budget returns the work that a pass may do on r, given what it may do on the
// outermost routine.
func (o Options) budget(ctx context.Context, r *ir.Routine, steps int64) *work.Budget {
	if o.callee {
		steps = min(steps, calleeSteps+calleeStepsPerOp*int64(len(r.Ops())))
	}
	return work.NewBudget(ctx, steps)
}

// reduce shortens the phase polynomials of commuting T gates.
func reduce(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	greedy, err := reduceWith(ctx, r, options, phasepoly.Reduce, descentSteps)
	if err != nil || options.Effort < searchEffort || options.strategy == hadamardGadgets {
		return greedy, err
	}
	steps := int64(searchSteps)
	if options.mayMeasure() {
		steps = rivalSearchSteps
	}
	// A circuit of many small polynomials gains from other sweeps, as each
	// reduction changes the next. One of a few large ones gains from a search.
	swept, err := lowerTCount(ctx, r, options, steps/4, bestOfSweeps)
	if err != nil {
		return nil, err
	}
	searched, err := reduceWith(ctx, r, options, searchOnHalf, steps)
	if err != nil {
		return nil, err
	}
	// The search may have run out of steps before the end of the circuit.
	if searched, err = reduceWith(ctx, searched, options, phasepoly.Reduce, descentSteps); err != nil {
		return nil, err
	}
	return cheapest(ctx, options, greedy, swept, searched)
}

func bestOfSweeps(c network.Circuit, rng *rand.Rand, budget *work.Budget) network.Circuit {
	results := work.Parallel(budget, rng, sweeps, func(_ int, part *work.Budget, rng *rand.Rand) network.Circuit {
		return network.Reduce(c, phasepoly.Reduce, rng, part)
	})
	return slices.MinFunc(results, func(a, b network.Circuit) int { return a.TCount() - b.TCount() })
}

func reduceWith(ctx context.Context, r *ir.Routine, options Options, reducer network.Reducer, steps int64) (*ir.Routine, error) {
	return lowerTCount(ctx, r, options, steps, func(c network.Circuit, rng *rand.Rand, budget *work.Budget) network.Circuit {
		return network.Reduce(c, reducer, rng, budget)
	})
}

// searchOnHalf leaves half the budget for the polynomials to come.
func searchOnHalf(parities []phasepoly.Parity, variables int, rng *rand.Rand, budget *work.Budget) (reduced []phasepoly.Parity) {
	budget.Within(budget.Left()/2, func(half *work.Budget) { reduced = phasepoly.Search(parities, variables, rng, half) })
	return reduced
}

// gadgetize trades Hadamard gates for measured ancillas, and shortens the long
// phase polynomials that result.
func gadgetize(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	if options.strategy != hadamardGadgets {
		return r, nil
	}
	return lowerTCount(ctx, r, options, gadgetSteps, func(c network.Circuit, rng *rand.Rand, budget *work.Budget) network.Circuit {
		return network.Gadgetize(c, options.spareQubits(r), phasepoly.Search, rng, budget)
	})
}

// lowerTCount replaces each region of r that rewrite finds fewer T gates for.
func lowerTCount(ctx context.Context, r *ir.Routine, options Options, steps int64,
	rewrite func(network.Circuit, *rand.Rand, *work.Budget) network.Circuit,
) (*ir.Routine, error) {
	rng := rand.New(rand.NewPCG(options.Seed, 0))
	reduced := region.Rewrite(r, phasepoly.MinReducible, options.budget(ctx, r, steps),
		func(c network.Circuit, budget *work.Budget) (network.Circuit, bool) {
			rewritten := rewrite(c, rng, budget)
			return rewritten, rewritten.TCount() < c.TCount()
		})
	if reduced == r {
		return r, ctx.Err()
	}
	reduced, err := merge(ctx, reduced, options)
	if err != nil || !options.MinimizeDepth {
		return reduced, err
	}
	// Fewer T gates may take more layers, which shows only once both are scheduled.
	if reduced, err = schedule(ctx, reduced, options); err != nil {
		return nil, err
	}
	if r, err = schedule(ctx, r, options); err != nil {
		return nil, err
	}
	return cheapest(ctx, options, r, reduced)
}
