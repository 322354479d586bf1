package gates_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"qcompile/gates"
)

const roundOff = 1e-12

func TestInverseUndoesEveryGate(t *testing.T) {
	angle := gates.Radians(0.7)
	for gate := range gates.All() {
		n := 1 << gate.Arity()
		m, inverse := gate.Matrix(angle), gate.Inverse().Matrix(angle.Neg())
		for row := range n {
			for col := range n {
				var product complex128
				for k := range n {
					product += inverse[row*n+k] * m[k*n+col]
				}
				if row == col {
					product--
				}
				if cmplx.Abs(product) > roundOff {
					t.Errorf("%v after %v is not the identity at (%d, %d)", gate.Inverse(), gate, row, col)
				}
			}
		}
	}
}

func TestControlsAreTheLowOperands(t *testing.T) {
	// Column 0b011 of a Toffoli has its one at row 0b111.
	if got := gates.CCX.Matrix(gates.Angle{})[7*8+3]; got != 1 {
		t.Errorf("ccx maps |011⟩ to |111⟩ with amplitude %v", got)
	}
	if got := gates.Ry.Matrix(gates.PiTimes(1, 1))[2]; got != 1 {
		t.Errorf("ry(pi) maps |0⟩ to |1⟩ with amplitude %v", got)
	}
}

func TestAngleArithmeticMatchesFloats(t *testing.T) {
	draw := func(t *rapid.T) (gates.Angle, float64) {
		num, den := rapid.Int64Range(-50, 50).Draw(t, "num"), rapid.Int64Range(1, 40).Draw(t, "den")
		radians := rapid.Float64Range(-3, 3).Draw(t, "radians")
		return gates.PiTimes(num, den).Add(gates.Radians(radians)), math.Pi*float64(num)/float64(den) + radians
	}
	rapid.Check(t, func(t *rapid.T) {
		a, x := draw(t)
		b, y := draw(t)
		// Half angles tell apart the two values that differ by 2π.
		got, want := a.Times(3).Add(b.Neg()).Half().Exp(), cmplx.Rect(1, (3*x-y)/2)
		if cmplx.Abs(got-want) > roundOff {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestFractionsDoNotDrift(t *testing.T) {
	if got := gates.PiTimes(1, 8).Times(1<<62 + 3); got != gates.PiTimes(3, 8) {
		t.Errorf("got %v, want 3*pi/8", got)
	}
}

func Example() {
	fmt.Println(gates.T.Inverse(), gates.CCX.Arity(), gates.PiTimes(1, 4).Add(gates.PiTimes(1, 8)))
	// Output: tdg 3 3*pi/8
}
