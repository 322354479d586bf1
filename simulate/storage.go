package simulate

import (
	"fmt"
	"math"

	"qcompile/ir"
	"qcompile/simulate/internal/dense"
	"qcompile/simulate/internal/fused"
	"qcompile/simulate/internal/qubit"
	"qcompile/simulate/internal/sparse"
)

// Auto goes dense once a state has minDenseTerms terms and fills 2^−denseFillBits
// of the space: a dense gate costs about that much less for each amplitude.
const (
	minDenseTerms = 256
	denseFillBits = 5
)

// store puts the initial state in the form that the method asks for.
func (m *machine) store(r *ir.Routine) error {
	switch m.options.Method {
	case Auto:
		m.mayGoDense = m.fitsDense() && (m.gradientStored || !usesGradient(r))
	case Sparse:
	case Dense:
		if !m.fitsDense() {
			return fmt.Errorf("%w: a dense state of %d qubits needs %s of memory, and the limit is %s",
				ErrTooLarge, m.qubits, formatPowerOfTwo(m.qubits+4), formatSize(m.options.MaxBytes))
		}
		m.vector, m.gradientStored = dense.New(m.ctx, m.qubits, m.vector.All()), true
	case Fused:
		if m.room = fusedRoom(r, m.options.MaxBytes); m.room >= 0 && !m.gradientStored {
			m.vector, m.calls = fused.NewVector(m.qubits, m.vector.All()), map[*ir.Routine]int{}
		}
	default:
		return fmt.Errorf("there is no simulation method %d", m.options.Method)
	}
	return nil
}

func (m *machine) fitsDense() bool {
	return m.qubits <= dense.MaxQubits && int64(16)<<m.qubits <= m.options.MaxBytes
}

// maxTerms returns the most terms that a sparse state may have.
func (m *machine) maxTerms() int {
	return int(min(m.options.MaxBytes/sparse.BytesPerTerm(m.qubits), sparse.MaxTerms))
}

// makeRoom deals with a sparse state that is about to grow: it goes dense, or
// the run halts if it would outgrow its limit.
func (m *machine) makeRoom(g *qubit.Gate) {
	if _, ok := m.vector.(*sparse.Vector); !ok || !g.Matrix.Mixes() {
		return
	}
	terms := m.vector.Len()
	switch full := 2*terms > m.maxTerms(); {
	case m.mayGoDense && (full || terms >= minDenseTerms && terms<<denseFillBits >= 1<<m.qubits):
		m.vector = dense.New(m.ctx, m.qubits, m.vector.All())
	case full:
		m.refuse()
	}
}

// refuseEarly halts a run whose pending gates are sure to overfill a sparse state.
// A balanced gate on a wire that is zero doubles the terms, and any other at most
// halves them.
func (m *machine) refuseEarly() {
	const balanced = 0.25
	state, ok := m.vector.(*sparse.Vector)
	if !ok || m.mayGoDense || m.halt != nil {
		return
	}
	doublings := 0
	for wire := range m.pending {
		switch p := &m.pending[wire]; {
		case p.count == 0 || !p.product.Mixes():
		case min(qubit.Weight(p.product[0]), qubit.Weight(p.product[2])) >= balanced && state.IsZero(wire):
			doublings++
		default:
			doublings--
		}
	}
	if math.Ldexp(float64(state.Len()), doublings) > float64(m.maxTerms()) {
		m.refuse()
	}
}

func (m *machine) refuse() {
	m.halt = fmt.Errorf("%w: the state of %d qubits outgrows %d terms, and a dense one needs %s of memory",
		ErrTooLarge, m.qubits, m.maxTerms(), formatPowerOfTwo(m.qubits+4))
}

// formatPowerOfTwo spells out 2^exponent bytes.
func formatPowerOfTwo(exponent int) string {
	if exponent >= 70 {
		return fmt.Sprintf("2^%d bytes", exponent)
	}
	return formatSize(math.Ldexp(1, exponent))
}

func formatSize[T int64 | float64](bytes T) string {
	size, units := float64(bytes), []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for size >= 1024 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.4g %s", size, units[0])
}
