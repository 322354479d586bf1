package fold

import (
	"math"

	"qcompile/gates"
	"qcompile/ir"
)

// maxMergedRadians keeps the rounding error of a sum of two angles under 3e-14.
const maxMergedRadians = 256

var rotationGates = [...]gates.Kind{axisX: gates.Rx, axisY: gates.Ry, axisZ: gates.Rz}

// Merge joins T gates and rotations that turn about the same Pauli operator,
// seen through the Clifford gates between them, when everything else between
// them commutes with it (Zhang and Chen, arXiv:1903.12456). It then does what
// Cancel does. Only a circuit that had rotations has any afterwards.
func Merge(r *ir.Routine) *ir.Routine {
	e := newEdits(r)
	e.merge()
	e.cancel()
	return e.apply(r)
}

func (e *edits) merge() {
	ops, index, turns := e.ops, e.index, 0
	for i := 0; i < len(ops) && turns < 2; i++ {
		if isTurn(&ops[i]) {
			turns++
		}
	}
	if turns < 2 {
		return
	}
	m := merger{edits: e, frame: newFrame(index.Len())}
	for i := range ops {
		switch op := &ops[i]; {
		case isTurn(op):
			m.turn(i)
		case !isPlainGate(op) || !op.Gate.IsClifford():
			m.obstacle(op)
		case op.Gate.Arity() == 1:
			m.frame.single(op.Gate, index.Of(op.Qubits[0]))
		default:
			m.frame.pair(op.Gate, index.Of(op.Qubits[0]), index.Of(op.Qubits[1]))
		}
	}
}

// isTurn reports whether op is a rotation that may be merged.
func isTurn(op *ir.Op) bool {
	return isPlainGate(op) && (op.Gate.IsT() || op.Rotation != nil && op.Rotation.Eps == 0)
}

type merger struct {
	*edits
	frame   frame
	history history
}

// obstacle lets pass only the rotations that commute with op.
func (m *merger) obstacle(op *ir.Op) {
	for k, q := range op.Operands() {
		switch w, along := m.index.Of(q), commutingAxis(op, k); {
		case along == noAxis:
			m.frame.cut(w, w+1)
		case m.frame.known[w]:
			m.history.add(m.frame.image(along, w), -1)
		}
	}
	m.index.Registers(op, m.frame.cut)
}

// turn merges into rotation i the earlier one about its axis, if there is one.
func (m *merger) turn(i int) {
	w, along := m.index.Of(m.ops[i].Qubits[0]), commutingAxis(&m.ops[i], 0)
	image := m.frame.image(along, w)
	angle, phase := m.asRotation(i)
	// A Clifford rotation belongs in the frame, where it obstructs nothing.
	if eighths, exact := inEighths(angle); exact && eighths%2 == 0 {
		m.frame.turn(along, w, eighths/2)
		return
	}
	id, found := m.history.partner(image)
	if !found {
		m.history.add(image, i)
		return
	}
	earlier := m.history.entries[id]
	earlierAngle, earlierPhase := m.asRotation(int(earlier.op))
	if earlier.phase != image.Phase {
		earlierAngle = earlierAngle.Neg()
	}
	angle = angle.Add(earlierAngle)
	if _, _, radians := angle.Parts(); math.Abs(radians) > maxMergedRadians {
		m.history.add(image, i)
		return
	}
	m.history.remove(id)
	m.delete(int(earlier.op))
	m.phase = m.phase.Add(phase.Add(earlierPhase))
	m.setRotation(i, along, angle)
	if eighths, exact := inEighths(angle); exact && eighths%2 == 0 {
		m.frame.turn(along, w, eighths/2)
	} else {
		m.history.add(image, i)
	}
}

var (
	tAngle, tPhase     = gates.PiTimes(1, 4), gates.PiTimes(1, 8)
	tdgAngle, tdgPhase = tAngle.Neg(), tPhase.Neg()
)

// asRotation returns gate i as e^(i·phase) times a rotation by angle.
func (m *merger) asRotation(i int) (angle, phase gates.Angle) {
	switch gate := m.gate(i); {
	case gate == gates.T:
		return tAngle, tPhase
	case gate == gates.Tdg:
		return tdgAngle, tdgPhase
	case m.fates[i] == kept:
		return m.ops[i].Rotation.Angle, gates.Angle{}
	default:
		return m.angles[i], gates.Angle{}
	}
}

// setRotation makes gate i a rotation, spelled as a phase gate or as nothing if it can be.
func (m *merger) setRotation(i int, along axis, angle gates.Angle) {
	eighths, exact := inEighths(angle)
	switch gate, single := phaseGate(eighths); {
	case exact && eighths%8 == 0:
		m.delete(i)
	case exact && single && along == axisZ:
		m.replace(i, gate)
	default:
		m.replaceByRotation(i, rotationGates[along], angle)
		return
	}
	m.phase = m.phase.Add(gates.PiTimes(int64(-eighths), 8))
}

// inEighths returns the angle in units of π/4, if it is a whole number of them.
func inEighths(angle gates.Angle) (eighths int, exact bool) {
	num, den, radians := angle.Parts()
	if radians != 0 || 4%den != 0 {
		return 0, false
	}
	return int(num * (4 / den)), true
}
