package simulate

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate/internal/fused"
)

// segmentKind says what a segment holds.
type segmentKind uint8

const (
	// gateRun is unguarded gates, words and phases.
	gateRun segmentKind = iota
	// loneCall is one call.
	loneCall
	// scope has ancillas, erasures or the gradient in use, but only within itself.
	scope
	// measurement is not unitary on the ports.
	measurement
)

// segment is a run of a routine's operations, from to to−1, across whose ends no
// ancilla, erasure bit or use of the gradient reaches.
type segment struct {
	kind     segmentKind
	from, to int
	// wires lists the ports that it touches, the gradient aside, or more than
	// fused.MaxWires of them.
	wires []int
	// ancillas is the most of the routine's own that are in scope at once.
	ancillas int
	// gradient is whether its own operations touch the gradient.
	gradient bool
}

// A run of gates is cut before it touches more wires than maxRunWires, or puts
// more than maxRunMixed of them in superposition.
const (
	maxRunWires = 12
	maxRunMixed = 3
)

// segmentsOf cuts a routine as finely as it can, and joins the runs of gates.
func segmentsOf(r *ir.Routine) []segment {
	ops, reach := r.Ops(), reachOf(r)
	var segments []segment
	var mixed []int
	for from := 0; from < len(ops); {
		if last := len(segments) - 1; last >= 0 && reach[from] == from && segments[last].absorb(r, &mixed) {
			from++
			continue
		}
		s := segmentAt(r, from, reach)
		mixed = appendMixed(mixed[:0], &ops[from])
		segments, from = append(segments, s), s.to
	}
	return segments
}

// reachOf returns for each operation the last that cannot be parted from it for
// the sake of a bit or of the gradient.
func reachOf(r *ir.Routine) []int {
	ops, catalyst := r.Ops(), catalystOf(r)
	reach, writer := make([]int, len(ops)), slices.Repeat([]int{-1}, r.NumOwnBits())
	firstTouch := -1
	for i := range ops {
		op := &ops[i]
		reach[i] = i
		if op.Guard != nil {
			for _, w := range writer[op.If:][:op.Guard.Width] {
				if w >= 0 {
					reach[w] = max(reach[w], i)
				}
			}
		}
		// A guarded measurement may leave the bit as an earlier operation wrote it.
		if op.Measures() && op.Bit >= outputBits(r) && (op.Guard == nil || writer[op.Bit] < 0) {
			writer[op.Bit] = i
		}
		if catalyst.Len > 0 && touches(op, catalyst) {
			if firstTouch < 0 {
				firstTouch = i
			}
			reach[firstTouch] = max(reach[firstTouch], i)
		}
	}
	return reach
}

func segmentAt(r *ir.Routine, from int, reach []int) segment {
	ops, catalyst := r.Ops(), catalystOf(r)
	s := segment{kind: scope, from: from, to: from}
	for live, last := 0, from; s.to < len(ops) && (s.to <= last || live > 0); s.to++ {
		op := &ops[s.to]
		switch op.Kind {
		case ir.OpAllocate:
			live += op.Wide.Count()
		case ir.OpRelease:
			live -= op.Wide.Count()
		}
		if observes(r, op) {
			s.kind = measurement
		}
		last, s.ancillas = max(last, reach[s.to]), max(s.ancillas, live)
		s.gradient = s.gradient || catalyst.Len > 0 && touches(op, catalyst)
		s.wires = appendPorts(s.wires, r, op)
	}
	switch op := &ops[from]; {
	case s.to > from+1 || s.gradient || s.kind == measurement:
	case isPlain(op):
		s.kind = gateRun
	case op.Kind == ir.OpCall:
		s.kind = loneCall
	default:
		s.kind = measurement
	}
	return s
}

// absorb extends a run of gates by the next operation, if that is one and fits.
func (s *segment) absorb(r *ir.Routine, mixed *[]int) bool {
	op := &r.Ops()[s.to]
	if s.kind != gateRun || !isPlain(op) || r.NeedsGradient() && touches(op, catalystOf(r)) {
		return false
	}
	wires := appendPorts(s.wires, r, op)
	if *mixed = appendMixed(*mixed, op); len(wires) > maxRunWires || len(*mixed) > maxRunMixed {
		return false
	}
	s.wires, s.to = wires, s.to+1
	return true
}

// isPlain reports whether an operation is unitary on any state, and calls
// nothing but a word.
func isPlain(op *ir.Op) bool {
	switch op.Kind {
	case ir.OpGate:
		return op.Guard == nil && op.Gate != gates.And && op.Gate != gates.Unand
	case ir.OpCall:
		return op.Call.Count == 1 && wordOf(op.Call.Callee(0)) != nil
	}
	return op.Kind == ir.OpFanout || op.Kind == ir.OpPhase
}

// observes reports whether an operation measures anything but an ancilla that it
// erases, or uses a bit of an output.
func observes(r *ir.Routine, op *ir.Op) bool {
	if op.Kind == ir.OpErase {
		return int(op.Qubits[0]) < r.NumPortQubits() || op.Bit < outputBits(r)
	}
	return op.Measures() || op.Kind == ir.OpReset || op.Guard != nil && op.If < outputBits(r)
}

// outputBits returns the number of bits in r's outputs, which come first.
func outputBits(r *ir.Routine) ir.Bit {
	var n ir.Bit
	for _, output := range r.Outputs() {
		n += ir.Bit(output.Len)
	}
	return n
}

// appendMixed adds the wire, if any, that a plain operation may put in superposition.
func appendMixed(mixed []int, op *ir.Op) []int {
	switch {
	case op.Kind == ir.OpCall && op.Call.Count == 1 && len(op.Call.Args) == 1 && op.Call.Args[0].Len() == 1:
		return appendNew(mixed, int(op.Call.Args[0].At(0)))
	case op.Kind == ir.OpGate && (op.Gate == gates.H || op.Gate == gates.CH || op.Gate == gates.Rx || op.Gate == gates.Ry):
		return appendNew(mixed, int(op.Qubits[op.Gate.Arity()-1]))
	}
	return mixed
}

// appendPorts adds the port wires that an operation touches, the gradient aside,
// and stops once there are too many to fuse.
func appendPorts(wires []int, r *ir.Routine, op *ir.Op) []int {
	end := ir.Qubit(r.NumPortQubits() - catalystOf(r).Len)
	add := func(q ir.Qubit) {
		if q < end && len(wires) <= fused.MaxWires {
			wires = appendNew(wires, int(q))
		}
	}
	for _, q := range op.Operands() {
		add(q)
	}
	switch op.Kind {
	case ir.OpFanout:
		for q := range op.Wide.All() {
			add(q)
		}
	case ir.OpCall:
		for _, arg := range op.Call.Args {
			for _, q := range arg.All() {
				add(q)
			}
		}
	}
	return wires
}

func appendNew(list []int, value int) []int {
	if slices.Contains(list, value) {
		return list
	}
	return append(list, value)
}

// flatLength estimates the operations that from to to−1 of r come to. A word is one.
func flatLength(r *ir.Routine, from, to int) float64 {
	length := float64(to - from)
	for i := from; i < to; i++ {
		switch op := &r.Ops()[i]; {
		case op.Kind == ir.OpFanout:
			length += float64(op.Wide.Count() - 1)
		case op.Kind == ir.OpCall && wordOf(op.Call.Callee(0)) == nil:
			length += float64(op.Call.Count) * lengthOf(op.Call.Callee(0))
		}
	}
	return length
}

type lengthKey struct{}

func lengthOf(r *ir.Routine) float64 {
	return ir.Memo(r, lengthKey{}, func() float64 { return flatLength(r, 0, len(r.Ops())) })
}
