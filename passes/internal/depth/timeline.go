package depth

import (
	"slices"

	"qcompile/ir"
)

// maxSeparateWires is the widest routine whose every wire has a time of its own.
// In a wider one, wires that no operation tells apart share a segment.
const maxSeparateWires = 1024

// timeline holds when each segment of a routine's wires is next free.
type timeline struct {
	// cuts holds the first wire of each segment, and then the width. It is nil if
	// each wire is a segment.
	cuts    []ir.Qubit
	free    []Time
	touched []bool
}

func newTimeline(r *ir.Routine) *timeline {
	segments := r.NumQubits()
	var cuts []ir.Qubit
	if segments > maxSeparateWires {
		cuts = cutsOf(r)
		segments = len(cuts) - 1
	}
	return &timeline{cuts: cuts, free: make([]Time, segments), touched: make([]bool, segments)}
}

func cutsOf(r *ir.Routine) []ir.Qubit {
	set := map[ir.Qubit]bool{0: true, ir.Qubit(r.NumQubits()): true}
	cut := func(spans ...ir.Span) {
		for _, span := range spans {
			set[span.First], set[span.End()] = true, true
		}
	}
	for _, port := range r.Ports() {
		cut(port.Qubits)
	}
	for i := range r.Ops() {
		op := &r.Ops()[i]
		for _, q := range op.Operands() {
			cut(ir.Span{First: q, Len: 1})
		}
		switch op.Kind {
		case ir.OpFanout:
			cut(op.Wide.Targets.Spans()...)
		case ir.OpCall:
			for _, arg := range op.Call.Args {
				cut(arg.Spans()...)
			}
			cut(ir.Span{First: op.Work, Len: op.Call.NumWork()})
		}
	}
	cuts := make([]ir.Qubit, 0, len(set))
	for q := range set {
		cuts = append(cuts, q)
	}
	slices.Sort(cuts)
	return cuts
}

// segments returns the range of segments that a span of wires meets.
func (t *timeline) segments(span ir.Span) (from, to int) {
	if t.cuts == nil {
		return int(span.First), int(span.End())
	}
	from, onCut := slices.BinarySearch(t.cuts, span.First)
	if !onCut {
		from--
	}
	if span.End() <= t.cuts[from+1] {
		return from, from + 1
	}
	to, _ = slices.BinarySearch(t.cuts, span.End())
	return from, to
}

func (t *timeline) wires(segment int) ir.Span {
	if t.cuts == nil {
		return ir.Span{First: ir.Qubit(segment), Len: 1}
	}
	return ir.Span{First: t.cuts[segment], Len: int(t.cuts[segment+1] - t.cuts[segment])}
}

// ready returns when all of the span is free.
func (t *timeline) ready(span ir.Span) Time {
	from, to := t.segments(span)
	latest := never
	for _, free := range t.free[from:to] {
		latest = latest.later(free)
	}
	return latest
}

// occupy keeps the span busy until at least end.
func (t *timeline) occupy(span ir.Span, end Time) {
	from, to := t.segments(span)
	for i := from; i < to; i++ {
		t.free[i], t.touched[i] = t.free[i].later(end), true
	}
}
