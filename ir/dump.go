package ir

import (
	"bufio"
	"fmt"
	"io"
	"slices"
)

// Dump writes the routine, and each that it calls, as text for people to read.
// Of a family it shows the first member.
func Dump(w io.Writer, r *Routine) error {
	d := dumper{numbers: map[*Routine]int{}}
	d.number(r)
	out := bufio.NewWriter(w)
	for len(d.queue) > 0 {
		next := d.queue[0]
		d.queue = d.queue[1:]
		if _, err := out.WriteString(d.routine(next)); err != nil {
			return err
		}
	}
	return out.Flush()
}

type dumper struct {
	numbers map[*Routine]int
	queue   []*Routine
}

func (d *dumper) number(r *Routine) int {
	if _, ok := d.numbers[r]; !ok {
		d.numbers[r] = len(d.numbers)
		d.queue = append(d.queue, r)
	}
	return d.numbers[r]
}

func (d *dumper) routine(r *Routine) string {
	text := fmt.Appendf(nil, "routine #%d %q, %d qubits\n", d.number(r), r.Label(), r.numQubits)
	for _, port := range r.ports {
		text = fmt.Appendf(text, "  port %s %v %v\n", port.Name, Range(port.Qubits.First, port.Qubits.Len), port.Role)
	}
	for i := range r.ops {
		op := &r.ops[i]
		text = fmt.Appendf(text, "  %s%s\n", describeGuard(op), d.describe(op))
	}
	return string(text)
}

func describeGuard(op *Op) string {
	if op.Guard == nil {
		return ""
	}
	test := "ones at"
	if op.Guard.Parity {
		test = "odd at"
	}
	return fmt.Sprintf("if bits %d:%d %s %v: ", op.If, int(op.If)+op.Guard.Width, test, slices.Collect(op.Guard.Pattern.All()))
}

var opNames = [...]string{
	OpAllocate: "allocate", OpRelease: "release", OpErase: "erase", OpHerald: "herald", OpMeasure: "measure",
}

func (d *dumper) describe(op *Op) string {
	switch op.Kind {
	case OpGate:
		if op.Rotation != nil {
			return fmt.Sprintf("%v(%v ± %.3g) %v", op.Gate, op.Rotation.Angle, op.Rotation.Eps, op.Operands())
		}
		return fmt.Sprint(op.Gate, " ", op.Operands())
	case OpFanout:
		return fmt.Sprint("fanout ", op.Gate, " ", op.Operands(), " ", List(slices.Collect(op.Wide.All())...))
	case OpPhase:
		return fmt.Sprint("phase ", op.Rotation.Angle)
	case OpCall:
		verb := "call"
		if op.Call.IsFamily() {
			verb = "family"
		}
		callee := op.Call.first
		return fmt.Sprintf("%s %d × #%d %q %v", verb, op.Call.Count, d.number(callee), callee.Label(), op.Call.Args)
	case OpAllocate, OpRelease:
		return fmt.Sprint(opNames[op.Kind], " ", op.Wide.Targets)
	case OpReset:
		return fmt.Sprint("reset ", op.Operands())
	default:
		return fmt.Sprint(opNames[op.Kind], " ", op.Operands(), " -> bit ", op.Bit)
	}
}
