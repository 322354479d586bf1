package ir

import "slices"

type (
	adjointKey  struct{}
	reversedKey struct{}
)

// Invertible reports whether the routine has an adjoint and a controlled form.
// One that measures has neither, unless it is another's declared inverse.
func (r *Routine) Invertible() bool { return r.reversible || r.forward != nil }

// Adjoint returns the inverse routine. It panics unless r is invertible.
func (r *Routine) Adjoint() *Routine {
	switch {
	case r.forward != nil:
		return r.forward
	case r.declaredInverse == nil:
		return r.reversed()
	}
	return Memo(r, adjointKey{}, func() *Routine {
		inverse := r.declaredInverse()
		if !inverse.hasPortsOf(r) {
			panic("ir: the declared inverse of " + r.name + " has other ports")
		}
		inverse.forward, inverse.controls = r, r.controls
		return inverse
	})
}

// Undeclared returns, for a declared inverse, the plain reversal that it stands
// for; any other routine is returned as it is. Circuits with no measurement use it.
func (r *Routine) Undeclared() *Routine {
	if r.forward == nil {
		return r
	}
	return r.forward.reversed()
}

func (r *Routine) reversed() *Routine {
	if !r.reversible {
		panic("ir: " + r.name + " measures, and has no adjoint")
	}
	return Memo(r, reversedKey{}, func() *Routine {
		h := r.header
		h.adjoint = !h.adjoint
		h.ports = slices.Clone(h.ports)
		for i, port := range h.ports {
			switch port.Role {
			case Fresh:
				h.ports[i].Role = Spent
			case Spent:
				h.ports[i].Role = Fresh
			}
		}
		ops := make([]Op, len(r.ops))
		for i, op := range r.ops {
			ops[len(ops)-1-i] = op.adjoint()
		}
		inverse := newRoutine(h, ops)
		inverse.forward = r
		return inverse
	})
}

func (op *Op) reversible() bool {
	if op.Kind == OpCall {
		return op.Call.first.Invertible()
	}
	return op.Guard == nil && op.Kind != OpReset && !op.Measures()
}

func (op Op) adjoint() Op {
	switch op.Kind {
	case OpGate:
		op.Gate = op.Gate.Inverse()
	case OpCall:
		op.Call = op.Call.adjoint()
	case OpAllocate:
		op.Kind = OpRelease
	case OpRelease:
		op.Kind = OpAllocate
	}
	if op.Rotation != nil {
		op.Rotation = &Rotation{op.Rotation.Angle.Neg(), op.Rotation.Eps}
	}
	return op
}
