package driver

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"qcompile/internal/contract"
	"qcompile/internal/pathsum"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
)

const (
	sameOperator = "same operator as the input"
	// maxComparedQubits is the width up to which simulation compares whole operators.
	maxComparedQubits = 8
)

// Verify checks that the result is the input's operator, to within the error
// allowed. The error is for a circuit too large to prove or to simulate.
func (o Optimized) Verify(ctx context.Context) (Check, error) {
	// The result is the wider of the two: Hadamard gadgets may have added many ancillas.
	if o.Routine.NumQubits() > maxComparedQubits && o.Before.Rotations.Sign() == 0 {
		switch branches, err := o.prove(ctx); {
		case err == nil:
			return Check{Name: sameOperator, OK: true, Detail: fmt.Sprint("proved as a sum over paths, branches ", branches)}, nil
		case !errors.Is(err, pathsum.ErrNotProved):
			return Check{}, err
		}
	}
	return compareBySimulation(ctx, o.input, o.Routine, o.Contract.Eps, o.Passes.Seed)
}

// prove covers the branches on which every erasure reads 0, or 1, and two at random.
func (o Optimized) prove(ctx context.Context) (branches int, err error) {
	// Keeping the circuit that Before counted would add to the optimiser's memory.
	lowered, err := passes.Lower(ctx, o.input, o.Passes.Eps)
	if err != nil {
		return 0, err
	}
	outcomes := []func() bool{func() bool { return false }}
	if o.Routine.NumBits() > 0 {
		random := rand.New(rand.NewPCG(o.Passes.Seed, 0))
		toss := func() bool { return random.IntN(2) == 1 }
		outcomes = append(outcomes, func() bool { return true }, toss, toss)
	}
	for _, outcome := range outcomes {
		if err := pathsum.Prove(ctx, lowered, o.Routine, outcome); err != nil {
			return 0, err
		}
	}
	return len(outcomes), nil
}

func compareBySimulation(ctx context.Context, input, result *ir.Routine, eps float64, seed uint64) (Check, error) {
	check := Check{Name: sameOperator, Bound: eps + contract.Roundoff}
	comparison, err := simulate.Compare(ctx, input, result, simulate.Options{Seed: seed})
	switch {
	case errors.Is(err, simulate.ErrTooLarge) || err != nil && ctx.Err() != nil:
		return Check{}, err
	case err != nil:
		return faulted(sameOperator, err), nil
	case comparison.Exact:
		check.Detail = fmt.Sprintf("all %d basis states", comparison.States)
	default:
		check.Detail = fmt.Sprintf("%d random states", comparison.States)
	}
	check.Error, check.OK = comparison.Distance, comparison.Distance <= check.Bound
	return check, nil
}
