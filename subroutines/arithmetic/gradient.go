package arithmetic

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
	"qcompile/subroutines/spec"
)

// AddToGradient multiplies the state by e^(2πia/2^n), where a is the value of a
// register of n qubits, by adding it into the phase gradient. It takes n−1
// ANDs, or for the objective TDepth more of them in fewer layers.
func AddToGradient(b *ir.Builder, a ir.Qubits, minimize spec.Objective) {
	b.Call(gradientAdder.Get(gradientUse{a.Len(), minimize == spec.TDepth}), a)
}

// RotateY applies Ry(4πa/2^n) to target, exactly, at the cost of [AddToGradient]
// (Low, Kliuchnikov and Schaeffer, arXiv:1812.00954).
func RotateY(b *ir.Builder, a ir.Qubits, target ir.Qubit, minimize spec.Objective) {
	b.Call(gradientRotation.Get(gradientUse{a.Len(), minimize == spec.TDepth}), a, ir.List(target))
}

type gradientUse struct {
	width   int
	shallow bool
}

// add adds a into the gradient, whose most significant qubit comes first.
func (use gradientUse) add(b *ir.Builder, a ir.Qubits) {
	digits := wires(b.Gradient(use.width))
	slices.Reverse(digits)
	if use.shallow {
		AddShallow(b, a, ir.List(digits...))
	} else {
		Add(b, a, ir.List(digits...))
	}
}

var gradientAdder = shared.NewRoutines(func(use gradientUse) *ir.Routine {
	b := ir.NewBuilder("phase-gradient addition")
	use.add(b, b.Port("angle", use.width))
	return b.Build()
})

var gradientRotation = shared.NewRoutines(func(use gradientUse) *ir.Routine {
	b := ir.NewBuilder("phase-gradient rotation")
	a, target := b.Port("angle", use.width), b.Port("target", 1).At(0)
	b.Within(func() {
		b.Gate(gates.Sdg, target)
		b.H(target)
		// Between two complements of the gradient, the addition subtracts.
		b.X(target)
		b.Fanout(gates.CX, b.Gradient(use.width), nil, target)
	}, func() { use.add(b, a) })
	return b.Build()
})
