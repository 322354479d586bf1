package simulate

import (
	"qcompile/simulate/internal/qubit"
	"qcompile/simulate/internal/sparse"
)

// pendingGates is the product of the one-qubit gates that a wire is waiting for.
type pendingGates struct {
	product qubit.Matrix
	count   int32
	// open is whether a gate on this wire has added terms that none has taken away.
	open bool
}

// postpone adds a one-qubit gate to those that a wire is waiting for.
func (m *machine) postpone(wire int, matrix *qubit.Matrix) {
	p := &m.pending[wire]
	if p.count++; p.count > 1 {
		p.product = p.product.Then(matrix)
		return
	}
	if p.product = *matrix; p.open {
		m.closing = append(m.closing, wire)
	}
}

// settle applies the gates that a wire is waiting for.
func (m *machine) settle(wire int) {
	p := &m.pending[wire]
	if p.count == 0 {
		return
	}
	if p.count > 1 {
		p.product.Tidy()
	}
	if p.count = 0; p.product == qubit.Identity {
		return
	}
	if p.product.Mixes() && !p.open {
		m.closeWires()
	}
	before := m.vector.Len()
	m.scratch = qubit.Gate{Matrix: p.product, Target: wire}
	m.apply(&m.scratch)
	if _, isSparse := m.vector.(*sparse.Vector); !isSparse {
		p.open = false
	} else if m.vector.Len() != before {
		p.open = m.vector.Len() > before
	}
	if len(m.closing) > 2*len(m.pending) {
		m.closeWires()
	}
}

// closeWires settles the open wires before another is opened. Otherwise n Toffoli
// gates, each waiting for its last Hadamard gate, would take 2^n terms.
func (m *machine) closeWires() {
	for len(m.closing) > 0 {
		last := len(m.closing) - 1
		wire := m.closing[last]
		if m.closing = m.closing[:last]; m.pending[wire].open {
			m.settle(wire)
		}
	}
}

// settleAll brings the vector up to date.
func (m *machine) settleAll() {
	m.closeWires()
	m.refuseEarly()
	for wire := range m.pending {
		m.settle(wire)
	}
	if m.phase != 1 {
		m.vector.Scale(m.phase)
		m.phase = 1
	}
}
