package logic

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// MultiX flips target where every control is 1. It takes k−1 ANDs for k controls.
func MultiX(b *ir.Builder, controls ir.Qubits, target ir.Qubit) {
	b.Call(multiX.Get(controls.Len()), controls, ir.List(target))
}

// MultiZ negates the state where every qubit is 1. It takes k−2 ANDs for k qubits.
func MultiZ(b *ir.Builder, qubits ir.Qubits) { b.Call(multiZ.Get(qubits.Len()), qubits) }

// FlipIfZero flips target where the register is zero, as an empty one always is.
func FlipIfZero(b *ir.Builder, register ir.Qubits, target ir.Qubit) {
	b.Call(zeroTest.Get(register.Len()), register, ir.List(target))
}

// ReflectAboutZero applies I − 2|0⟩⟨0|: it negates the state where the register
// is zero, as an empty one always is.
func ReflectAboutZero(b *ir.Builder, register ir.Qubits) {
	b.Call(reflection.Get(register.Len()), register)
}

// WhereZero runs act with a qubit that is 1 just where the register is zero.
// act must not touch the register, and may use the qubit only as a control. It
// costs half as much as a FlipIfZero on each side of act.
func WhereZero(b *ir.Builder, register ir.Qubits, act func(isZero ir.Qubit)) {
	var isZero ir.Qubit
	b.Within(func() {
		if register.Len() == 0 {
			register = b.Allocate(1)
		}
		b.Fanout(gates.X, register, nil)
		isZero = conjoin(b, register, 1).At(0)
	}, func() { act(isZero) })
}

var (
	multiX     = shared.NewRoutines(func(n int) *ir.Routine { return flipper("multi-controlled X", n, false) })
	zeroTest   = shared.NewRoutines(func(n int) *ir.Routine { return flipper("zero test", n, true) })
	multiZ     = shared.NewRoutines(func(n int) *ir.Routine { return negator("multi-controlled Z", n, false) })
	reflection = shared.NewRoutines(func(n int) *ir.Routine { return negator("reflection", n, true) })
)

func flipper(name string, n int, onZero bool) *ir.Routine {
	b := ir.NewBuilder(name)
	controls, target := b.Port("controls", n), b.Port("target", 1).At(0)
	whereAll(b, controls, onZero, 1, func(roots ir.Qubits) {
		if roots.Len() == 0 {
			b.X(target)
		} else {
			b.CX(roots.At(0), target)
		}
	})
	return b.Build()
}

func negator(name string, n int, onZero bool) *ir.Routine {
	b := ir.NewBuilder(name)
	whereAll(b, b.Port("data", n), onZero, 2, func(roots ir.Qubits) {
		switch roots.Len() {
		case 0:
			b.Phase(gates.PiTimes(1, 1), 0)
		case 1:
			b.Z(roots.At(0))
		default:
			b.CZ(roots.At(0), roots.At(1))
		}
	})
	return b.Build()
}

// whereAll runs act on at most keep wires that are all 1 just where the qubits
// are all 1, or with onZero all 0.
func whereAll(b *ir.Builder, qubits ir.Qubits, onZero bool, keep int, act func(roots ir.Qubits)) {
	var roots ir.Qubits
	b.Within(func() {
		if onZero {
			b.Fanout(gates.X, qubits, nil)
		}
		roots = conjoin(b, qubits, keep)
	}, func() { act(roots) })
}

// conjoin ANDs wires in pairs, layer by layer, until at most keep are left.
func conjoin(b *ir.Builder, wires ir.Qubits, keep int) ir.Qubits {
	for wires.Len() > keep {
		pairs := wires.Len() / 2
		both := b.Allocate(pairs)
		b.Each(gates.And, wires.Slice(0, pairs), wires.Slice(pairs, 2*pairs), both)
		wires = ir.Concat(both, wires.Slice(2*pairs, wires.Len()))
	}
	return wires
}
