package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"qcompile/ir"
	"qcompile/simulate/internal/fused"
	"qcompile/simulate/internal/sparse"
)

// maxFusingBytes bounds the memory that finding one operator may take.
const maxFusingBytes = 256 << 20

// erasureBranches are the outcomes under which a result must come out the
// same: all 1, all 0, and random.
var erasureBranches = [][]bool{{true}, {false}, nil}

var (
	errBranchesDiffer = errors.New("the result depends on the outcomes of erasures, or on the phase gradient")
	errNotUnitary     = errors.New("a routine that acts on the phase gradient cannot also measure")
)

// fuse finds a segment's operator by running its gates on all its basis states
// at once, each tagged with its own index on extra wires. It returns nil if the
// segment is too large, or fails a check on some basis state: that state may
// never occur, so the segment is left to run, and be checked, on those that do.
func fuse(ctx context.Context, r *ir.Routine, s *segment) (*fused.Operator, error) {
	tags := r.NumQubits()
	var first *sparse.Vector
	for branch, erasures := range erasureBranches {
		columns := taggedIdentity(s.wires, tags)
		options := Options{Method: Sparse, Seed: uint64(branch), Erasures: erasures, MaxBytes: maxFusingBytes}
		m := newMachine(ctx, columns, tags, r.NumBits(), options)
		m.unitaryOnly, m.fusing = true, true
		if m.gateByGate(r, s, frame{}) != nil {
			return nil, ctx.Err()
		}
		// An operator has no place for the error of a gradient that is prepared within it.
		if m.settleAll(); m.halt != nil || m.gradientError > 0 {
			return nil, ctx.Err()
		}
		if first == nil {
			first = columns
		} else if gap := math.Sqrt(first.SquaredDistance(columns) / first.SquaredNorm()); gap > agreementTolerance {
			if hasPrecondition(r) {
				return nil, nil
			}
			return nil, &faultError{r.Label(), s.to - 1, fmt.Errorf("%w: off by %.3g", errBranchesDiffer, gap)}
		}
		if m.erasures == 0 && m.gradientCalls == 0 {
			break
		}
	}
	entries, tagSpan := make([]fused.Entry, 0, first.Len()), ir.Span{First: ir.Qubit(tags), Len: len(s.wires)}
	for ones, value := range first.All() {
		entries = append(entries, fused.Entry{
			Row: int32(extract(ones, s.wires)), Column: int32(Term{Ones: ones}.Value(tagSpan)), Value: value,
		})
	}
	return fused.NewOperator(len(s.wires), entries, fairTolerance), nil
}

// taggedIdentity returns Σ_j |j⟩|j⟩, on the given wires and on those from tags on.
func taggedIdentity(wires []int, tags int) *sparse.Vector {
	columns, ones := sparse.New(tags+len(wires)), ir.NewMask(tags+len(wires))
	columns.Reserve(4 << len(wires))
	tagWires := make([]int, len(wires))
	for k := range tagWires {
		tagWires[k] = tags + k
	}
	for j := range uint64(1) << len(wires) {
		clear(ones)
		deposit(ones, wires, j)
		deposit(ones, tagWires, j)
		columns.Add(ones, 1)
	}
	return columns
}

// hasPrecondition reports whether r is meant for only some states of its ports.
func hasPrecondition(r *ir.Routine) bool {
	return slices.ContainsFunc(r.Ports(), func(port ir.Port) bool { return port.Role == ir.Fresh || port.Role == ir.Spent })
}

// gateByGate runs a segment as it stands.
func (m *machine) gateByGate(r *ir.Routine, s *segment, at frame) error {
	if s.gradient {
		return m.kickBack(r, s.from, s.to, at)
	}
	return m.operations(r, s.from, s.to, at)
}

// Running a call by columns pays from about these sizes on.
const minTermsByColumns, minLengthByColumns = 512, 64

// byColumns runs a call once for each value that its ports hold, and not once for
// each term: a lookup sees few addresses, however many states are being fused. It
// reports false, with nothing done, if that would not pay or fails a check.
func (m *machine) byColumns(callee *ir.Routine, at frame) bool {
	state, ok := m.vector.(*sparse.Vector)
	if !ok || state.Len() < minTermsByColumns || lengthOf(callee) < minLengthByColumns {
		return false
	}
	ports := make(ir.Mask, m.qubits/64+1)
	for _, wire := range at.ports {
		m.settle(wire)
		ports.Set(wire)
	}
	columns := state.Columns(ports)
	if 2*columns.Len() > state.Len() {
		return false
	}
	twin := *m
	twin.vector, twin.pending, twin.closing, twin.phase = columns.Vector, make([]pendingGates, m.qubits), nil, 1
	if twin.routine(callee, at) != nil {
		return false
	}
	if twin.settleAll(); twin.halt != nil || !columns.Spread(fairTolerance, m.maxTerms()) {
		return false
	}
	twin.vector, twin.pending, twin.closing, twin.phase = state, m.pending, m.closing, m.phase
	*m = twin
	return true
}
