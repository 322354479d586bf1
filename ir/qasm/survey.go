package qasm

import "qcompile/ir"

// survey decides which routines get a gate definition, and how long the text
// will be, in time proportional to the circuit's description. The first member
// of a family stands for the others.
type survey struct {
	flat bool
	seen map[*ir.Routine]extent
	// defined lists the routines to define, callees first.
	defined []*ir.Routine
}

type extent struct {
	// statements counts the routine's body as it is written.
	statements       float64
	unitary, defined bool
}

func (s *survey) body(r *ir.Routine) extent {
	e := extent{unitary: true}
	for i := range r.Ops() {
		switch op := &r.Ops()[i]; {
		case op.Kind == ir.OpCall:
			callee := s.callee(op.Call.Callee(0), op.Call.IsFamily())
			each := 1.0
			if !callee.defined {
				each = max(each, callee.statements)
			}
			e.statements += float64(op.Call.Count) * each
			e.unitary = e.unitary && callee.unitary
		case op.Kind == ir.OpFanout:
			e.statements += float64(op.Wide.Count())
		case op.Guard != nil && op.Guard.Parity:
			e.statements += float64(op.Guard.Pattern.Count())
			e.unitary = false
		case op.Guard != nil || op.Measures() || op.Kind == ir.OpReset:
			e.statements++
			e.unitary = false
		case op.Kind == ir.OpGate:
			e.statements++
		}
	}
	return e
}

func (s *survey) callee(r *ir.Routine, inFamily bool) extent {
	e, seen := s.seen[r]
	if seen {
		return e
	}
	e = s.body(r)
	// A call names every qubit, which is longer than a body of few gates.
	worthwhile := e.statements > 1 && e.statements >= float64(r.NumQubits()/2) && r.NumQubits() > 0
	if e.defined = !s.flat && !inFamily && e.unitary && r.Name() != "" && worthwhile; e.defined {
		s.defined = append(s.defined, r)
	}
	s.seen[r] = e
	return e
}

// total surveys a whole circuit, and returns its number of statements.
func (s *survey) total(r *ir.Routine) float64 {
	statements := s.body(r).statements
	for _, defined := range s.defined {
		statements += s.seen[defined].statements
	}
	return statements
}
