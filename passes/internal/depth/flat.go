package depth

import "qcompile/ir"

// Flat returns the exact depths of the flattened routine.
func Flat(r *ir.Routine) Time {
	wires, bits := make([]Time, r.NumQubits()), make([]Time, r.NumBits())
	var length Time
	for op := range ir.Flatten(r) {
		if op.Kind == ir.OpPhase {
			continue
		}
		var start Time
		for _, q := range op.Operands() {
			start = start.later(wires[q])
		}
		if op.Guard != nil {
			for _, measured := range bits[op.If:][:op.Guard.Width] {
				start = start.later(measured)
			}
		}
		end := start.plus(duration(op))
		for _, q := range op.Operands() {
			wires[q] = end
		}
		if op.Measures() {
			bits[op.Bit] = end
		}
		length = length.later(end)
	}
	return length
}

// duration returns how long a gate, measurement or reset takes.
func duration(op *ir.Op) Time {
	switch {
	case op.Kind == ir.OpGate && op.Gate.IsT():
		return Time{1, 1}
	case op.Guard != nil && op.Guard.Parity:
		return Time{0, int64(op.Guard.Pattern.Count())}
	}
	return Time{0, 1}
}
