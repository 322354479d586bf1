package driver

import (
	"context"

	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/spec"
)

// MaxOptimizedGates is the longest circuit that Optimize takes, in Clifford+T.
const MaxOptimizedGates = 30_000_000

// Optimized is a circuit after optimisation, with its costs before and after.
type Optimized struct {
	*Circuit
	// Before is the cost of the input lowered to Clifford+T with no optimisation.
	Before, After passes.Resources

	// input is the circuit that was given.
	input *ir.Routine
}

// Optimize takes any circuit to Clifford+T within options.Eps. It flattens the
// circuit first, so that the passes work across calls.
func Optimize(ctx context.Context, r *ir.Routine, options passes.Options) (Optimized, error) {
	var result Optimized
	lowered, err := Lower(ctx, r, options.Eps, Variant{})
	if err != nil {
		return result, err
	}
	result.input = r
	if result.Before, err = passes.Count(ctx, lowered.Routine); err != nil {
		return result, err
	}
	if err := checkLength(result.Before, MaxOptimizedGates, "optimised"); err != nil {
		return result, err
	}
	options.InlineRotations = true
	if result.Circuit, err = compileWith(ctx, spec.Circuit{Routine: ir.Inline(r), Contract: lowered.Contract}, 0, options); err != nil {
		return result, err
	}
	result.After, err = passes.Count(ctx, result.Routine)
	return result, err
}
