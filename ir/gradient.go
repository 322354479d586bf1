package ir

import "qcompile/gates"

const (
	gradientPort = "gradient"
	// MaxGradient bounds the width of the phase gradient.
	MaxGradient = 60
	// pendingGradient numbers the gradient's wires until Build knows its width.
	pendingGradient Qubit = MaxQubits + 1
)

// Gradient returns n qubits in the phase-gradient state, Σ_k e^(−2πik/2^n)|k⟩
// normalised. Unlike other registers it has its most significant bit first, so
// that a narrower gradient is a prefix of a wider one. Adding a to it modulo
// 2^n multiplies the state by e^(2πia/2^n), and that is its only use.
//
// The routine gains a last port, "gradient", with the role Catalyst.
func (b *Builder) Gradient(n int) Qubits {
	if n < 0 || n > MaxGradient {
		b.fail("a phase gradient of %d qubits", n)
	}
	b.gradient = max(b.gradient, n)
	return Range(pendingGradient, n)
}

// placeGradient moves the gradient's wires in after the other ports.
func (b *Builder) placeGradient() {
	if b.gradient == 0 {
		return
	}
	width := Qubit(b.gradient)
	for i, op := range b.ops {
		b.ops[i] = op.renumbered(b.nextPort, func(q Qubit) Qubit {
			switch {
			case q >= pendingGradient:
				return q - pendingGradient + b.nextPort
			case q >= b.nextPort:
				return q + width
			}
			return q
		})
	}
	b.ports = append(b.ports, Port{gradientPort, Catalyst, Span{b.nextPort, b.gradient}})
}

func (r *Routine) gradientWidth() int {
	if last := len(r.ports) - 1; last >= 0 && r.ports[last].Role == Catalyst {
		return r.ports[last].Qubits.Len
	}
	return 0
}

// NeedsGradient reports whether the routine has a catalyst port.
func (r *Routine) NeedsGradient() bool { return r.gradientWidth() > 0 }

// SupplyGradient returns r between the preparation of its phase gradient and
// the inverse, which together add at most eps of error. The port "gradient" then
// starts in zero, and ends in zero to that error. A routine that needs no
// gradient is returned as it is.
func SupplyGradient(r *Routine, eps float64) *Routine {
	width := r.gradientWidth()
	if width == 0 {
		return r
	}
	prepare := NewBuilder("phase gradient")
	for i, q := range prepare.PortAs(gradientPort, width, Fresh).All() {
		prepare.H(q)
		prepare.Rotate(gates.Rz, q, gates.PiTimes(-1, 1<<i), eps/float64(2*width))
	}

	b := NewBuilder(r.name)
	b.controls, b.adjoint = r.controls, r.adjoint
	args := b.PortsOf(r)
	gradient := b.PortAs(gradientPort, width, Fresh)
	// With no name of its own, r's rows stand beside the gradient's in a table.
	body := r.renamed("")
	b.Within(func() { b.Call(prepare.Build(), gradient) }, func() { b.Call(body, append(args, gradient)...) })
	return b.Build()
}

// renamed returns a routine that shares r's operations.
func (r *Routine) renamed(name string) *Routine {
	h := r.header
	h.name = name
	return &Routine{
		header: h, ops: r.ops, reversible: r.reversible,
		portQubits: r.portQubits, numQubits: r.numQubits, ownBits: r.ownBits, numBits: r.numBits,
	}
}

// SplitGradient takes apart a result of [SupplyGradient], before or after the
// passes. The body has the same wires as r. For any other routine ok is false.
func SplitGradient(r *Routine) (prepare, body *Routine, ok bool) {
	if r.NeedsGradient() || len(r.ops) != 3 {
		return nil, nil, false
	}
	for _, op := range r.ops {
		if op.Kind != OpCall || op.Call.Count != 1 {
			return nil, nil, false
		}
	}
	prepare, body = r.ops[0].Call.first, r.ops[1].Call.first
	if !body.NeedsGradient() || !body.hasPortsOf(r) {
		return nil, nil, false
	}
	return prepare, body, true
}
