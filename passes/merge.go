package passes

import (
	"context"
	"slices"

	"qcompile/ir"
	"qcompile/passes/internal/fold"
)

// simplify cancels gates while Toffoli gates are still whole.
func simplify(_ context.Context, r *ir.Routine, _ Options) (*ir.Routine, error) {
	return fold.Cancel(r), nil
}

// mergeRotations leaves fewer rotations to synthesise, and so more error for each.
func mergeRotations(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	if !slices.ContainsFunc(r.Ops(), func(op ir.Op) bool { return needsApproximation(&op) && op.Rotation.Eps == 0 }) {
		return r, nil
	}
	return merge(ctx, r, options)
}

// merge joins rotations about one axis, and cancels the gates that this frees.
func merge(ctx context.Context, r *ir.Routine, _ Options) (*ir.Routine, error) {
	return fold.Merge(r), ctx.Err()
}
