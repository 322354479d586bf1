package fold

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes/internal/wires"
)

// edits records changes to a list of operations, which is copied once, at the
// end, and only if there are any. A replacement keeps its operands and its axis.
type edits struct {
	ops   []ir.Op
	index wires.Index
	// fates has an entry for each operation.
	fates   []fate
	angles  map[int]gates.Angle
	deleted int
	phase   gates.Angle
}

// fate is kept, deleted, or replaced plus the gate that takes the operation's place.
type fate uint8

const (
	kept fate = iota
	deleted
	replaced
)

func newEdits(r *ir.Routine) *edits {
	return &edits{ops: r.Ops(), index: wires.New(r.Ops(), r.NumQubits()), fates: make([]fate, len(r.Ops()))}
}

func (e *edits) delete(i int) {
	e.fates[i] = deleted
	e.deleted++
}

func (e *edits) replace(i int, gate gates.Kind) { e.fates[i] = replaced + fate(gate) }

func (e *edits) replaceByRotation(i int, gate gates.Kind, angle gates.Angle) {
	if e.angles == nil {
		e.angles = map[int]gates.Angle{}
	}
	e.replace(i, gate)
	e.angles[i] = angle
}

func (e *edits) gate(i int) gates.Kind {
	if e.fates[i] >= replaced {
		return gates.Kind(e.fates[i] - replaced)
	}
	return e.ops[i].Gate
}

// apply returns r with the changes made. Every change includes a deletion.
func (e *edits) apply(r *ir.Routine) *ir.Routine {
	if e.deleted == 0 {
		return r
	}
	ops := make([]ir.Op, 0, len(e.ops)-e.deleted+1)
	for i, op := range e.ops {
		if e.fates[i] == deleted {
			continue
		}
		if e.fates[i] != kept {
			op.Gate, op.Rotation = e.gate(i), nil
			if op.Gate.IsRotation() {
				op.Rotation = &ir.Rotation{Angle: e.angles[i]}
			}
		}
		ops = append(ops, op)
	}
	if !e.phase.IsZero() {
		ops = append(ops, ir.PhaseOp(e.phase))
	}
	return r.WithOps(ops)
}
