package network

import (
	"slices"

	"qcompile/gates"
	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/pauli"
)

// MaxWires is the width of the widest circuit, ancillas included.
const MaxWires = gf2.Size

// Gate is a lowered gate. One on a single wire has B equal to A.
type Gate struct {
	Kind gates.Kind
	A, B uint8
	Role Role
}

// Role tells plain gates from the parts of a measurement, which only the result
// of [Gadgetize] has.
type Role uint8

// The roles of a gate.
const (
	Plain Role = iota
	// Erase is no gate: it measures wire A, and both outcomes are equally likely.
	Erase
	// Fix applies if the latest measurement read 1.
	Fix
)

// Circuit is e^(i·Eighths·π/4) times a list of gates. Its Ancillas come after
// its Wires, and start and end as zero.
type Circuit struct {
	Wires, Ancillas int
	Gates           []Gate
	Eighths         int
}

// TCount returns the number of T and T† gates.
func (c Circuit) TCount() int {
	count := 0
	for _, gate := range c.Gates {
		if gate.Kind.IsT() {
			count++
		}
	}
	return count
}

// TDepth returns the number of T gates on the critical path of a circuit of plain gates.
func (c Circuit) TDepth() int {
	var depths [MaxWires]int
	for _, gate := range c.Gates {
		depth := max(depths[gate.A], depths[gate.B])
		if gate.Kind.IsT() {
			depth++
		}
		depths[gate.A], depths[gate.B] = depth, depth
	}
	return slices.Max(depths[:])
}

func (c Circuit) inverse() Circuit {
	c.Gates, c.Eighths = inverted(c.Gates), -c.Eighths
	return c
}

func inverted(list []Gate) []Gate {
	inverse := make([]Gate, len(list))
	for i, gate := range list {
		gate.Kind = gate.Kind.Inverse()
		inverse[len(list)-1-i] = gate
	}
	return inverse
}

// rotations lists a circuit's T gates. Each is seen from the start of the
// circuit, as the phase e^(iπ/4) on the −1 eigenspace of its axis. A T† gate is
// that for the axis −Z, times e^(−iπ/4).
type rotations struct {
	axes []pauli.Dense
	// homes holds the position of each one's gate.
	homes []int
}

func (c Circuit) rotations() rotations {
	var r rotations
	tableau := pauli.NewTableau(c.Wires)
	for i, gate := range c.Gates {
		if !gate.Kind.IsT() {
			tableau.Apply(gate.Kind, int(gate.A), int(gate.B))
			continue
		}
		axis := tableau.Backward(pauli.Dense{Z: gf2.Unit(int(gate.A))})
		if gate.Kind == gates.Tdg {
			axis = axis.Scaled(2)
		}
		r.axes, r.homes = append(r.axes, axis), append(r.homes, i)
	}
	return r
}

func pick[T any](list []T, positions []int) []T {
	picked := make([]T, len(positions))
	for k, i := range positions {
		picked[k] = list[i]
	}
	return picked
}
