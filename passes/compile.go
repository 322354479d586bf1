package passes

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"qcompile/internal/interrupt"
	"qcompile/ir"
)

// Lower returns the routine in Clifford+T with no optimisation. eps is shared by
// the rotations that have no error of their own.
func Lower(ctx context.Context, r *ir.Routine, eps float64) (*ir.Routine, error) {
	return Compile(ctx, r, Options{Eps: eps})
}

// Compile returns the routine in Clifford+T, optimised as the options ask, with
// the same ports and global phase. Derive adjoints and controls before it.
func Compile(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	options.maxQubits = r.NumQubits() + min(options.Ancillas, ir.MaxQubits-r.NumQubits())
	return interrupt.Await(ctx, func() (*ir.Routine, error) { return runBestStrategy(ctx, r, options) })
}

// runTable runs the passes over r and the routines that it calls.
func runTable(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	end := len(table)
	if options.StopAfter != "" {
		end = slices.Index(Names(), options.StopAfter) + 1
	}
	cut := min(end, slices.Index(Names(), synthesisPass))
	eps := options.Eps
	options.Eps, options.StopAfter = 0, ""
	r, err := stage{0, cut, options}.rewrite(ctx, r)
	if err != nil {
		return nil, err
	}
	if n := rotationsWithoutError(r); n > 0 {
		options.Eps = eps / n
	}
	return stage{cut, end, options}.rewrite(ctx, r)
}

// stage is a run of the table's passes. It is the key under which a routine
// remembers what it was rewritten to.
type stage struct {
	from, to int
	options  Options
}

type rewritten struct {
	routine *ir.Routine
	err     error
}

func (s stage) rewrite(ctx context.Context, r *ir.Routine) (*ir.Routine, error) {
	if s.options.Unitary && s.from == 0 {
		r = r.Undeclared()
	}
	source := originOf(r)
	r, err := s.rewriteCallees(ctx, r)
	if err != nil {
		return nil, err
	}
	for _, p := range table[s.from:s.to] {
		switch p.name {
		case expansionPass:
			source.toffolis += countToffolis(r)
		case synthesisPass:
			source.rotations += countSynthesized(r)
		}
		if p.effort > s.options.Effort {
			continue
		}
		if r, err = p.run(ctx, r, s.options); err != nil {
			return nil, err
		}
	}
	return withOrigin(r, source), nil
}

func (s stage) rewriteCallees(ctx context.Context, r *ir.Routine) (*ir.Routine, error) {
	// A callee's result is remembered, so it must not be cut short.
	lasting := context.WithoutCancel(ctx)
	s.options = s.options.forCallees()
	rewrite := func(callee *ir.Routine) rewritten {
		return ir.Memo(callee, s, func() rewritten {
			routine, err := s.rewrite(lasting, callee)
			return rewritten{routine, err}
		})
	}
	ops := ownCalls(r)
	for i := range ops {
		if ops[i].Kind != ir.OpCall {
			continue
		}
		if err := cmp.Or(ctx.Err(), rewrite(ops[i].Call.Callee(0)).err); err != nil {
			return nil, err
		}
		ops[i].Call = ops[i].Call.Map(func(member *ir.Routine) *ir.Routine {
			result := rewrite(member)
			if result.err != nil {
				panic(fmt.Sprintf("passes: a family's first member compiles, and a later one does not: %v", result.err))
			}
			return result.routine
		})
	}
	return r.WithOps(ops), nil
}

// ownCalls returns r's operations for a new routine. They are copied only if
// there is a call among them, as nothing else is changed in place.
func ownCalls(r *ir.Routine) []ir.Op {
	ops := r.Ops()
	for i := range ops {
		if ops[i].Kind == ir.OpCall {
			return slices.Clone(ops)
		}
	}
	return ops
}
