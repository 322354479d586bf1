package passes

import (
	"cmp"
	"context"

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
		if best, err = cheaper(ctx, cmp.Or(best, compiled), compiled, options); err != nil {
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

// cheaper returns the one of two lowered routines that better meets the
// objective, and the first if they tie.
func cheaper(ctx context.Context, first, second *ir.Routine, options Options) (*ir.Routine, error) {
	if first == second {
		return first, nil
	}
	count := Count
	if options.callee {
		count = QuickCount
	}
	var costs [2]Resources
	for i, r := range []*ir.Routine{first, second} {
		// Counting fixes a routine's origin, which is not yet recorded: so count a copy.
		var err error
		if costs[i], err = count(ctx, r.WithOps(ownCalls(r))); err != nil {
			return nil, err
		}
	}
	byCount, byDepth := costs[0].TCount.Cmp(costs[1].TCount), costs[0].TDepth.Cmp(costs[1].TDepth)
	byQubits := cmp.Compare(costs[0].Qubits, costs[1].Qubits)
	order := cmp.Or(byCount, byQubits, byDepth)
	if options.MinimizeDepth {
		order = cmp.Or(byDepth, byCount, byQubits)
	}
	if order > 0 {
		return second, nil
	}
	return first, nil
}
