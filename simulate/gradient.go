package simulate

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate/internal/qubit"
	"qcompile/simulate/internal/sparse"
)

// agreementTolerance is how far rounding may part two runs that should agree,
// relative to the state's norm.
const agreementTolerance = 1e-11

// catalystOf returns the wires of r's phase gradient, most significant first.
func catalystOf(r *ir.Routine) ir.Span {
	if !r.NeedsGradient() {
		return ir.Span{}
	}
	return r.Ports()[len(r.Ports())-1].Qubits
}

type (
	usesKey    struct{}
	touchesKey struct{}
)

// usesGradient reports whether r, or a routine that it calls, has a gradient.
func usesGradient(r *ir.Routine) bool {
	return r.NeedsGradient() || r.NumQubits() > 1 && ir.Memo(r, usesKey{}, func() bool {
		return slices.ContainsFunc(r.Ops(), func(op ir.Op) bool { return op.Call != nil && usesGradient(op.Call.Callee(0)) })
	})
}

// touchesGradient reports whether r does more with its gradient than pass it on.
func touchesGradient(r *ir.Routine) bool {
	return r.NeedsGradient() && ir.Memo(r, touchesKey{}, func() bool {
		catalyst := catalystOf(r)
		return slices.ContainsFunc(r.Ops(), func(op ir.Op) bool { return touches(&op, catalyst) })
	})
}

// touches reports whether an operation uses the catalyst's wires, other than by
// handing a prefix of them to a callee as its own catalyst.
func touches(op *ir.Op, catalyst ir.Span) bool {
	lists := wiresUsedBy(op)
	if op.Call != nil {
		if own := catalystOf(op.Call.Callee(0)); own.Len > 0 {
			last := len(lists) - 1
			if !slices.Equal(lists[last].Spans(), []ir.Span{{First: catalyst.First, Len: own.Len}}) {
				return true
			}
			lists = lists[:last]
		}
	}
	for _, list := range lists {
		for _, span := range list.Spans() {
			if span.First < catalyst.End() && catalyst.First < span.End() {
				return true
			}
		}
	}
	return false
}

// kickBack runs operations that act on the gradient, without storing it. They
// run from two of its basis states, which must give one result: a value and its
// complement. The value is in turn random and zero, which has the longest carries.
func (m *machine) kickBack(r *ir.Routine, from, to int, at frame) error {
	state, ok := m.vector.(*sparse.Vector)
	if !ok {
		return errors.New("only a sparse state can leave the phase gradient out")
	}
	m.settleAll()
	weight := state.SquaredNorm()
	var start uint64
	if m.gradientCalls++; (m.options.Seed+m.gradientCalls)%2 == 1 {
		start = m.gradientDraws.Uint64()
	}

	copied, twin := state.Clone(), *m
	twin.closing = nil
	// A chooser keeps a record, so it cannot be asked about one measurement twice.
	twin.unitaryOnly = m.unitaryOnly || m.choose != nil
	twin.vector, twin.bits, twin.pending = copied, slices.Clone(m.bits), slices.Clone(m.pending)
	if err := twin.fromGradientValue(^start, copied, r, from, to, at); err != nil {
		m.halt = twin.halt
		return err
	}
	if err := m.fromGradientValue(start, state, r, from, to, at); err != nil || m.success == 0 {
		return err
	}
	gap := max(math.Sqrt(state.SquaredDistance(copied)/weight), math.Abs(state.SquaredNorm()/weight-1))
	if gap > agreementTolerance {
		return m.locate(fmt.Errorf("the phase gradient is not left as it was: off by %.3g", gap), r, to-1)
	}
	return nil
}

// fromGradientValue runs operations with the gradient's wires set to start, and
// turns what they add to it into a phase.
func (m *machine) fromGradientValue(start uint64, state *sparse.Vector, r *ir.Routine, from, to int, at frame) error {
	catalyst := catalystOf(r)
	register := make([]int, catalyst.Len)
	for k := range register {
		if register[k] = at.wire(catalyst.End() - 1 - ir.Qubit(k)); start>>k&1 == 1 {
			m.postpone(register[k], &qubit.Flip)
		}
	}
	m.gradientStored = true
	err := m.operations(r, from, to, at)
	m.gradientStored = false
	if err != nil {
		return err
	}
	m.settleAll()
	state.Absorb(register, func(end uint64) complex128 {
		turns := float64(int64((end-start)<<(64-catalyst.Len))) / (1 << 64)
		return cmplx.Rect(1, 2*math.Pi*turns)
	})
	return m.halt
}

// gradientQubit returns the amplitudes of qubit k of the exact gradient.
func gradientQubit(k int) (zero, one complex128) {
	return math.Sqrt2 / 2, math.Sqrt2 / 2 * gates.PiTimes(-1, 1<<k).Exp()
}

// turnGradient takes a register from zero to the exact gradient, or back.
func (m *machine) turnGradient(catalyst ir.Span, back bool) {
	for k := range catalyst.Len {
		zero, one := gradientQubit(k)
		matrix := qubit.Matrix{zero, zero, one, -one}
		if back {
			matrix = qubit.Matrix{zero, cmplx.Conj(one), zero, -cmplx.Conj(one)}
		}
		m.postpone(int(catalyst.First)+k, &matrix)
	}
}

// gradientSupply is what the preparation of a gradient and its inverse come to.
type gradientSupply struct {
	phase complex128
	// distance bounds the error in taking both as exact, with that phase.
	distance float64
}

type supplyKey struct{}

// gradientSupplyOf simulates the first and last operations of a result of
// ir.SupplyGradient, one qubit at a time. It returns nil for any other routine.
func gradientSupplyOf(r *ir.Routine) *gradientSupply {
	prepare, body, ok := ir.SplitGradient(r)
	if !ok {
		return nil
	}
	return ir.Memo(r, supplyKey{}, func() *gradientSupply {
		catalyst, ops := catalystOf(body), r.Ops()
		for _, args := range [][]ir.Qubits{ops[0].Call.Args, ops[1].Call.Args[len(body.Ports())-1:], ops[2].Call.Args} {
			if len(args) != 1 || !slices.Equal(args[0].Spans(), []ir.Span{catalyst}) {
				return nil
			}
		}
		before, phaseBefore := productForm(prepare)
		after, phaseAfter := productForm(ops[2].Call.Callee(0))
		if before == nil || after == nil {
			return nil
		}
		// Each qubit's overlap with the exact state gives a phase, and what lies
		// across that state gives the error.
		phase, acrossBefore, acrossAfter := phaseBefore*phaseAfter, 0.0, 0.0
		for k := range catalyst.Len {
			zero, one := gradientQubit(k)
			u, v := &before[k], &after[k]
			overlap := (zero*u[0] + cmplx.Conj(one)*u[2]) * (v[0]*zero + v[1]*one)
			phase *= cmplx.Rect(1, cmplx.Phase(overlap))
			acrossBefore += qubit.Weight(zero*u[2] - one*u[0])
			acrossAfter += qubit.Weight(v[2]*zero + v[3]*one)
		}
		return &gradientSupply{phase, chord(acrossBefore) + chord(acrossAfter)}
	})
}

// chord returns the distance between unit vectors whose angle has this squared sine.
func chord(squaredSine float64) float64 {
	return 2 * math.Sin(math.Asin(math.Sqrt(min(squaredSine, 1)))/2)
}

// productForm returns the matrix that r applies to each of its qubits, and its
// phase. The matrices are nil unless r has only one-qubit gates.
func productForm(r *ir.Routine) ([]qubit.Matrix, complex128) {
	matrices := slices.Repeat([]qubit.Matrix{qubit.Identity}, r.NumQubits())
	for op := range ir.Flatten(r) {
		switch {
		case op.Kind == ir.OpPhase:
		case op.Kind == ir.OpGate && op.Gate.Arity() == 1 && op.Guard == nil && int(op.Qubits[0]) < r.NumPortQubits():
			matrices[op.Qubits[0]] = matrices[op.Qubits[0]].Then(targetMatrix(op))
		default:
			return nil, 0
		}
	}
	return matrices, r.GlobalPhase().Exp()
}
