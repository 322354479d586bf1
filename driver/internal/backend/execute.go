package backend

import (
	"context"
	"fmt"

	"qcompile/internal/contract"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

// Compile supplies a routine's phase gradient, to the given error, and lowers and
// optimises it. What it returns is what is both simulated and counted.
func (b *Backend) Compile(ctx context.Context, r *ir.Routine, gradientEps float64) (*ir.Routine, error) {
	if r.NeedsGradient() {
		b.Ledger.Allow("phase gradient", gradientEps)
	}
	return passes.Compile(ctx, ir.SupplyGradient(r, gradientEps), b.PassOptions())
}

// PassOptions returns how every circuit is compiled.
func (b *Backend) PassOptions() passes.Options {
	options := passes.Options{Effort: 1, MinimizeDepth: b.Minimize == spec.TDepth}
	if b.NoOptimize {
		options.Effort = 0
	}
	return options
}

func (b *Backend) simulationMethod() simulate.Method {
	if b.Kind == Circuit {
		return simulate.Fused
	}
	return simulate.Auto
}

// Simulate runs a compiled circuit once from zero. All its shots are drawn from
// the state that results.
func (b *Backend) Simulate(ctx context.Context, compiled *ir.Routine) (*simulate.State, error) {
	// The outcomes of erasures change nothing, so they take no numbers from Random,
	// and every back end draws the same shots.
	b.simulations++
	state, err := simulate.Run(ctx, compiled, nil, simulate.Options{Method: b.simulationMethod(), Seed: b.Seed + b.simulations})
	if err == nil && state.GradientError() > 0 {
		b.Assume("The phase gradient is simulated as an exact eigenstate. The error of its preparation is in the budget, and not in the shots.")
	}
	return state, err
}

// Check compiles an inner routine as it will be within a circuit, simulates it,
// and fails unless it meets its contract.
func (b *Backend) Check(ctx context.Context, inner spec.Circuit) error {
	compiled, err := passes.Compile(ctx, inner.Routine, b.PassOptions())
	if err != nil {
		return err
	}
	result, err := contract.Check(ctx, spec.Circuit{Routine: compiled, Contract: inner.Contract},
		contract.Options{Seed: b.Seed, Branches: 1, Method: b.simulationMethod()})
	if err == nil && !result.OK() {
		err = fmt.Errorf("the circuit %q breaks its contract: %v", inner.Routine.Name(), result)
	}
	return err
}
