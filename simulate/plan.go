package simulate

import (
	"context"
	"math"
	"slices"
	"sync"

	"qcompile/ir"
	"qcompile/simulate/internal/fused"
)

// step is one item of a plan: an operator or, if that is nil, a segment to be
// run as it stands.
type step struct {
	fused.Placed
	segment *segment
}

// plans are the two ways to run a routine with fused operators. They are kept
// with the routine, so later runs find them made.
type plans struct {
	// quick suits a routine that runs once, such as a member of a family. It fuses
	// scopes and long runs of gates, and leaves calls as they are.
	quick lazyPlan
	// merged takes in the callees' operators, and multiplies neighbours together
	// wherever the product is cheaper to apply.
	merged lazyPlan
}

// lazyPlan is made on first use. Unlike ir.Memo it does not remember a failure,
// which may be no more than a cancelled context.
type lazyPlan struct {
	mutex sync.Mutex
	steps []step
	made  bool
}

func (p *lazyPlan) get(build func() ([]step, error)) ([]step, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !p.made {
		steps, err := build()
		if err != nil {
			return nil, err
		}
		p.steps, p.made = steps, true
	}
	return p.steps, nil
}

type plansKey struct{}

func plansOf(r *ir.Routine) *plans { return ir.Memo(r, plansKey{}, func() *plans { return &plans{} }) }

const (
	// minQuickRun is the shortest run of gates that a quick plan fuses.
	minQuickRun = 8
	// Fusing a scope may take 2^fusingWorkBits updates of a term, four times as
	// many for each ancilla that it keeps out of the state, and at most 2^maxFusingWorkBits.
	fusingWorkBits    = 16
	maxFusingWorkBits = 32
	// These bound the instances of a call that a merged plan takes in, and its steps.
	maxMergedRepeats = 64
	maxMergedMembers = 4096
	maxMergedSteps   = 1024
)

func quickPlan(ctx context.Context, r *ir.Routine) ([]step, error) {
	return plansOf(r).quick.get(func() ([]step, error) {
		segments := segmentsOf(r)
		steps := make([]step, len(segments))
		for i := range segments {
			s := &segments[i]
			steps[i] = step{fused.Placed{Wires: s.wires}, s}
			if worthFusing(r, s) {
				operator, err := fuseFromTemplate(ctx, r, s)
				if operator == nil && err == nil {
					operator, err = fuse(ctx, r, s)
				}
				if err != nil {
					return nil, err
				}
				steps[i].Operator = operator
			}
		}
		return steps, nil
	})
}

func worthFusing(r *ir.Routine, s *segment) bool {
	if len(s.wires) > fused.MaxWires {
		return false
	}
	if s.kind != scope {
		return s.kind == gateRun && s.to-s.from >= minQuickRun
	}
	allowed := min(fusingWorkBits+2*s.ancillas, maxFusingWorkBits)
	if s.gradient {
		allowed = maxFusingWorkBits
	}
	return math.Ldexp(flatLength(r, s.from, s.to), len(s.wires)) <= math.Ldexp(1, allowed)
}

func mergedPlan(ctx context.Context, r *ir.Routine) ([]step, error) {
	return plansOf(r).merged.get(func() ([]step, error) {
		quick, err := quickPlan(ctx, r)
		if err != nil {
			return nil, err
		}
		var steps []step
		for _, next := range quick {
			var parts []step
			switch s := next.segment; {
			case next.Operator != nil || len(s.wires) > fused.MaxWires:
			case s.kind == gateRun:
				next.Operator, err = fuse(ctx, r, s)
			case s.kind == loneCall:
				parts, err = calleeSteps(ctx, r.Ops()[s.from].Call)
			}
			if err != nil {
				return nil, err
			}
			if parts == nil {
				parts = []step{next}
			}
			for _, part := range parts {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				steps = appendMerging(steps, part)
			}
		}
		return steps, nil
	})
}

// calleeSteps returns the operators of a call on the caller's wires, or nil if
// it does not come to a short list of operators.
func calleeSteps(ctx context.Context, call *ir.Call) ([]step, error) {
	if call.Count > maxMergedMembers || call.Count > maxMergedRepeats && !call.IsFamily() {
		return nil, nil
	}
	steps := []step{}
	for i := range call.Count {
		callee := call.Callee(i)
		if gradientSupplyOf(callee) != nil {
			return nil, nil
		}
		inner, err := mergedPlan(ctx, callee)
		if err != nil || len(steps)+len(inner) > maxMergedSteps || slices.ContainsFunc(inner, isUnfused) {
			return nil, err
		}
		ports := appendArguments(nil, call, i, frame{})
		for _, s := range inner {
			s.Wires = slices.Clone(s.Wires)
			for k, wire := range s.Wires {
				s.Wires[k] = ports[wire]
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			steps = appendMerging(steps, s)
		}
	}
	return steps, nil
}

func isUnfused(s step) bool { return s.Operator == nil }

// appendMerging adds a step, and multiplies it into those before it while that pays.
func appendMerging(steps []step, next step) []step {
	for len(steps) > 0 && !isUnfused(next) && !isUnfused(steps[len(steps)-1]) {
		product, cheaper := steps[len(steps)-1].Then(next.Placed)
		if !cheaper {
			break
		}
		steps, next = steps[:len(steps)-1], step{Placed: product}
	}
	return append(steps, next)
}
