package ir

import (
	"errors"
	"fmt"
	"math"

	"qcompile/gates"
)

// validatedMembers is how many members of a family Validate builds, evenly spread.
const validatedMembers = 8

type validKey struct{}

// Validate checks the structure of a routine and of those that it calls. The
// error names the routine and the operation at fault.
func Validate(r *Routine) error {
	return Memo(r, validKey{}, func() error {
		v := validator{routine: r, written: make([]bool, r.ownBits)}
		if err := v.registers(); err != nil {
			return fmt.Errorf("routine %q: %w", r.Label(), err)
		}
		for i := range r.ops {
			if err := v.op(&r.ops[i]); err != nil {
				return fmt.Errorf("routine %q, operation %d: %w", r.Label(), i, err)
			}
		}
		if v.live.top(0) > Qubit(r.portQubits) {
			return fmt.Errorf("routine %q: ancillas are never released", r.Label())
		}
		return nil
	})
}

type validator struct {
	routine *Routine
	// live holds the ports and the ancillas in scope.
	live    wireSet
	written []bool
}

func (v *validator) registers() error {
	names := map[string]bool{}
	for _, port := range v.routine.ports {
		if port.Name == "" || names[port.Name] {
			return fmt.Errorf("the port name %q is empty or used twice", port.Name)
		}
		names[port.Name] = true
	}
	if v.routine.portQubits > 0 {
		v.live.add(Span{0, v.routine.portQubits})
	}
	// Outputs start as zero, so a guard may read them at once.
	for _, output := range v.routine.outputs {
		for i := range output.Len {
			v.written[int(output.First)+i] = true
		}
	}
	return nil
}

func (v *validator) op(op *Op) error {
	if err := checkFields(op); err != nil {
		return err
	}
	if op.Kind == OpAllocate || op.Kind == OpRelease {
		for _, span := range op.Wide.Targets.spans {
			if int(span.First) < v.routine.portQubits {
				return errors.New("a port is allocated or released")
			}
		}
		if !v.live.track(op) {
			return fmt.Errorf("ancillas %v are allocated or released twice", op.Wide.Targets)
		}
		return nil
	}
	if err := v.wires(op); err != nil {
		return err
	}
	if err := v.bits(op); err != nil {
		return err
	}
	if op.Kind == OpCall {
		return checkCall(op.Call)
	}
	return nil
}

func checkFields(op *Op) error {
	wide := op.Kind == OpFanout || op.Kind == OpAllocate || op.Kind == OpRelease
	switch {
	case op.Kind > OpReset || !op.Gate.Valid():
		return errors.New("unknown kind of operation or gate")
	case wide != (op.Wide != nil) || (op.Kind == OpCall) != (op.Call != nil):
		return errors.New("the fields do not match the kind of operation")
	case op.Kind == OpFanout:
		return checkFanout(op)
	}
	return checkRotation(op)
}

func checkFanout(op *Op) error {
	switch op.Gate {
	case gates.X, gates.Z, gates.CX, gates.CZ:
	default:
		return fmt.Errorf("a fan-out of %v", op.Gate)
	}
	if op.Wide.Selected.bound() > op.Wide.Targets.Len() {
		return errors.New("a fan-out selects more targets than it has")
	}
	return nil
}

func checkRotation(op *Op) error {
	if needed := op.Kind == OpPhase || op.Kind == OpGate && op.Gate.IsRotation(); needed != (op.Rotation != nil) {
		return errors.New("an angle is missing or out of place")
	}
	if op.Rotation != nil {
		if x := op.Rotation.Angle.Float(); math.IsNaN(x) || math.IsInf(x, 0) || !(op.Rotation.Eps >= 0) {
			return fmt.Errorf("angle %v with error %v", x, op.Rotation.Eps)
		}
	}
	return nil
}

func (v *validator) wires(op *Op) error {
	lists := []Qubits{List(op.Operands()...)}
	if op.Wide != nil {
		lists = append(lists, op.Wide.Targets)
	}
	if op.Call != nil {
		lists = append(lists, op.Call.Args...)
	}
	var used wireSet
	for _, list := range lists {
		for _, span := range list.spans {
			if !v.live.contains(span) {
				return fmt.Errorf("qubits %v are not all in scope", list)
			}
			if !used.add(span) {
				return fmt.Errorf("one of the qubits %v is used twice", list)
			}
		}
	}
	return nil
}

func (v *validator) bits(op *Op) error {
	if op.Guard != nil {
		if err := v.guard(op); err != nil {
			return err
		}
	}
	if op.Measures() {
		if op.Bit < 0 {
			return errors.New("a negative bit")
		}
		v.written[op.Bit] = true
	}
	return nil
}

func (v *validator) guard(op *Op) error {
	guard := op.Guard
	switch {
	case op.Kind != OpGate && op.Kind != OpMeasure && op.Kind != OpReset:
		return errors.New("only a gate, measurement or reset can be guarded")
	case guard.Parity && (op.Kind != OpGate || op.Gate.Inverse() != op.Gate || op.Rotation != nil):
		return errors.New("a parity guard needs a gate that is its own inverse")
	case op.If < 0 || guard.Width < 1 || int(op.If)+guard.Width > len(v.written) || guard.Pattern.bound() > guard.Width:
		return errors.New("a guard reads bits that do not exist")
	}
	for i := range guard.Width {
		if !v.written[int(op.If)+i] {
			return fmt.Errorf("bit %d is read before it is measured", int(op.If)+i)
		}
	}
	return nil
}

func checkCall(call *Call) error {
	if err := call.checkWidths(); err != nil {
		return err
	}
	if len(call.first.outputs) > 0 {
		return fmt.Errorf("%q has outputs, and cannot be called", call.first.name)
	}
	members := int64(1)
	if call.IsFamily() {
		members = min(call.Count, validatedMembers)
	}
	for k := range members {
		if err := Validate(call.Callee(call.Count / members * k)); err != nil {
			return err
		}
	}
	return nil
}
