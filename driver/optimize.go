package driver

import (
	"context"
	"fmt"
	"math/big"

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
}

// Optimize takes any circuit to Clifford+T within options.Eps. It flattens the
// circuit first, so that the passes work across calls.
func Optimize(ctx context.Context, r *ir.Routine, options passes.Options) (Optimized, error) {
	var result Optimized
	lowered, err := Lower(ctx, r, options.Eps, Variant{})
	if err != nil {
		return result, err
	}
	if result.Before, err = passes.Count(ctx, lowered.Routine); err != nil {
		return result, err
	}
	if length := gateCount(result.Before); length.Cmp(big.NewInt(MaxOptimizedGates)) > 0 {
		return result, fmt.Errorf("the circuit has about %.3g gates in Clifford+T, and at most %d can be optimised", new(big.Float).SetInt(length), MaxOptimizedGates)
	}
	options.InlineRotations = true
	if result.Circuit, err = compileWith(ctx, spec.Circuit{Routine: ir.Inline(r), Contract: lowered.Contract}, 0, options); err != nil {
		return result, err
	}
	result.After, err = passes.Count(ctx, result.Routine)
	return result, err
}

// VerifyEquivalent compares two circuits by simulation.
func VerifyEquivalent(context.Context, *ir.Routine, *ir.Routine, float64, uint64) (Check, error) {
	return Check{}, fmt.Errorf("circuits cannot be compared yet")
}
