package passes

import (
	"cmp"
	"context"
	"slices"

	"qcompile/ir"
	"qcompile/passes/internal/toffoli"
)

// strategy is a way to spend ancillas on T gates. The ways spoil one another, so
// the table is run once for each.
type strategy uint8

const (
	noMeasurement strategy = iota
	measuredToffolis
	hadamardGadgets
)

func (o Options) mayMeasure() bool { return o.Effort >= searchEffort && o.Ancillas > 0 && !o.Unitary }

// runBestStrategy returns the cheapest result of the strategies that the options allow.
func runBestStrategy(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	if !options.mayMeasure() {
		return runTable(ctx, r, options)
	}
	var best *ir.Routine
	trial := options
	trial.StopAfter = ""
	for _, trial.strategy = range []strategy{noMeasurement, measuredToffolis, hadamardGadgets} {
		if trial.strategy == measuredToffolis && !toffoli.Any(r) {
			continue
		}
		compiled, err := runTable(ctx, r, trial)
		if err != nil {
			return nil, err
		}
		if best, err = cheapest(ctx, options, cmp.Or(best, compiled), compiled); err != nil {
			return nil, err
		}
		if best == compiled {
			options.strategy = trial.strategy
		}
	}
	if options.StopAfter != "" {
		return runTable(ctx, r, options)
	}
	return best, nil
}

// uncompute has Toffoli gates share ANDs, which are erased by measurement.
func uncompute(_ context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	if options.strategy != measuredToffolis {
		return r, nil
	}
	return toffoli.ThroughAncillas(r, options.spareQubits(r)), nil
}

// spareQubits returns how many qubits a pass may still add to r.
func (o Options) spareQubits(r *ir.Routine) int {
	return min(o.Ancillas, max(o.maxQubits-r.NumQubits(), 0))
}

// cheapest returns the first of the lowered routines that best meet the objective.
func cheapest(ctx context.Context, options Options, candidates ...*ir.Routine) (*ir.Routine, error) {
	if candidates = slices.Compact(candidates); len(candidates) == 1 {
		return candidates[0], nil
	}
	count := Count
	if options.callee {
		count = QuickCount
	}
	var best *ir.Routine
	var least Resources
	for _, r := range candidates {
		// Counting fixes a routine's origin, which is not yet recorded: so count a copy.
		cost, err := count(ctx, r.WithOps(ownCalls(r)))
		if err != nil {
			return nil, err
		}
		if best == nil || options.compareCosts(cost, least) < 0 {
			best, least = r, cost
		}
	}
	return best, nil
}

func (o Options) compareCosts(a, b Resources) int {
	byCount, byDepth, byQubits := a.TCount.Cmp(b.TCount), a.TDepth.Cmp(b.TDepth), cmp.Compare(a.Qubits, b.Qubits)
	if o.MinimizeDepth {
		return cmp.Or(byDepth, byCount, byQubits)
	}
	return cmp.Or(byCount, byQubits, byDepth)
}
