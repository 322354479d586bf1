package simulate

import (
	"qcompile/ir"
	"qcompile/simulate/internal/fused"
	"qcompile/simulate/internal/sparse"
)

const (
	// maxLiveQubits bounds the qubits of a fused run's state.
	maxLiveQubits = 22
	// maxOpenAncillas bounds the ancillas of one unfused scope that join that state.
	maxOpenAncillas = 6
	// callsBeforeMerging is how often a run calls a routine before it pays for the
	// merged plan. Counting within the run keeps its result free of earlier runs.
	callsBeforeMerging = 3
	// maxCountedRoutines keeps the counts from holding on to a family's members.
	maxCountedRoutines = 4096
)

// fusedRoom returns how many ancillas fit beside r's ports in a fused run's
// state. If that is negative the run must be sparse.
func fusedRoom(r *ir.Routine, maxBytes int64) int {
	const bytesPerAmplitude = 32 // An operator writes to a second copy.
	qubits := maxLiveQubits
	for qubits > 0 && bytesPerAmplitude<<qubits > maxBytes {
		qubits--
	}
	if gradientSupplyOf(r) != nil {
		_, r, _ = ir.SplitGradient(r)
	}
	return qubits - (r.NumPortQubits() - catalystOf(r).Len)
}

// planned runs a routine by its plan.
func (m *machine) planned(r *ir.Routine, at frame) error {
	if len(m.calls) == maxCountedRoutines {
		clear(m.calls)
	}
	plan := quickPlan
	if m.calls[r]++; m.calls[r] > callsBeforeMerging {
		plan = mergedPlan
	}
	steps, err := plan(m.ctx, r)
	for i := 0; i < len(steps) && err == nil && m.halt == nil; i++ {
		switch s := &steps[i]; {
		case s.Operator != nil:
			m.transform(s.Placed, at)
		case !s.segment.gradient && s.segment.ancillas <= min(m.room, maxOpenAncillas):
			m.room -= s.segment.ancillas
			err = m.gateByGate(r, s.segment, at)
			m.room += s.segment.ancillas
		default:
			err = m.sparsely(r, s.segment, at)
		}
	}
	return err
}

func (m *machine) transform(operator fused.Placed, at frame) {
	base := len(m.stack)
	for _, q := range operator.Wires {
		wire := at.wire(ir.Qubit(q))
		m.settle(wire)
		m.stack = append(m.stack, wire)
	}
	m.vector.(*fused.Vector).Transform(operator.Operator, m.stack[base:])
	m.stack = m.stack[:base]
	m.spend(m.vector.Len())
}

// sparsely runs a segment that can neither be fused nor fit in the state, on a
// sparse copy of the state.
func (m *machine) sparsely(r *ir.Routine, s *segment, at frame) error {
	terms := sparse.Collect(m.qubits, m.vector.All())
	m.vector = terms
	if err := m.gateByGate(r, s, at); err != nil {
		return err
	}
	m.vector = fused.NewVector(m.qubits, terms.All())
	return nil
}
