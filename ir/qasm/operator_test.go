package qasm

import (
	"math/cmplx"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
)

// roundingTolerance covers float64 rounding over a few hundred gates.
const roundingTolerance = 1e-12

// matrix holds an operator by columns.
type matrix [][]complex128

func identity(size int) matrix {
	m := make(matrix, size)
	for j := range m {
		m[j] = make([]complex128, size)
		m[j][j] = 1
	}
	return m
}

// operator multiplies out a routine with no measurement, in the plainest way.
func operator(r *ir.Routine) matrix {
	m := identity(1 << r.NumQubits())[:1<<r.NumPortQubits()]
	for op := range ir.Flatten(r) {
		for j := range m {
			m[j] = applied(op, m[j])
		}
	}
	return m
}

func applied(op *ir.Op, state []complex128) []complex128 {
	var angle gates.Angle
	if op.Rotation != nil {
		angle = op.Rotation.Angle
	}
	gate := []complex128{angle.Exp()}
	if op.Kind == ir.OpGate {
		gate = op.Gate.Matrix(angle)
	}
	size := 1 << len(op.Operands())
	next := make([]complex128, len(state))
	for from, amplitude := range state {
		for row := range size {
			to, col := from, 0
			for k, q := range op.Operands() {
				col |= from >> q & 1 << k
				to = to&^(1<<q) | row>>k&1<<q
			}
			next[to] += gate[row*size+col] * amplitude
		}
	}
	return next
}

// checkOperator compares with want, taking its missing rows as zero.
func checkOperator(t *testing.T, name string, got, want matrix) {
	t.Helper()
	for j := range want {
		for i, entry := range got[j] {
			var expected complex128
			if i < len(want[j]) {
				expected = want[j][i]
			}
			if cmplx.Abs(entry-expected) > roundingTolerance {
				t.Errorf("%s: entry (%d, %d) is %v, want %v", name, i, j, entry, expected)
				return
			}
		}
	}
}

func parse(t testing.TB, text string) *ir.Routine {
	t.Helper()
	program, err := Parse(t.Context(), "test.qasm", text)
	if err == nil {
		err = ir.Validate(program.Routine)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return program.Routine
}
