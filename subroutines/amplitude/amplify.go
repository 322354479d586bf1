package amplitude

import (
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/logic"
)

// IndexPort is the port, if there is one, that chooses among several states.
const IndexPort = "index"

// State is a unitary that takes zero to v/Alpha on the port "data", in the part
// where the port "block" ends in zero. That part is its success. The routine has
// those two ports first, in that order. Any others start in zero too and may end
// in any state, except for "index": that is an input, which no reflection covers.
type State struct {
	Routine *ir.Routine
	Alpha   float64
	// Eps bounds the error in v/Alpha.
	Eps float64
}

type groverKey struct{}

// Grover returns the step that turns the prepared state by 2θ towards success.
// It has the state's ports. Control touches its two reflections only.
func Grover(s State) *ir.Routine {
	return ir.Memo(s.Routine, groverKey{}, func() *ir.Routine {
		b := ir.NewBuilder("Grover step")
		ports := b.PortsOf(s.Routine)
		var zeroed ir.Qubits
		for k, port := range ports {
			if s.Routine.Ports()[k].Name != IndexPort {
				zeroed = ir.Concat(zeroed, port)
			}
		}
		logic.ReflectAboutZero(b, ports[1])
		b.Within(
			func() { b.Call(s.Routine.Adjoint(), ports...) },
			func() { logic.ReflectAboutZero(b, zeroed) },
		)
		b.Phase(gates.PiTimes(1, 1), 0)
		return b.Build()
	})
}

// Amplify returns the state followed by Grover steps. It succeeds with the
// same vector, of length sin (2·steps+1)θ, so its Alpha is 1 by convention.
func Amplify(s State, steps int64) State {
	b := ir.NewBuilder("amplitude amplification")
	ports := b.PortsOf(s.Routine)
	b.Call(s.Routine, ports...)
	b.Repeat(steps, Grover(s), ports...)
	return State{Routine: b.Build(), Alpha: 1, Eps: float64(2*steps+1) * s.Eps}
}

// Steps returns the number of Grover steps after which a state that succeeds
// with the given amplitude, above 0, is most nearly certain to.
func Steps(amplitude float64) int64 {
	return int64(math.Pi / (4 * math.Asin(min(amplitude, 1))))
}
