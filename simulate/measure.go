package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"qcompile/ir"
	"qcompile/simulate/internal/qubit"
)

const (
	// cleanTolerance is the norm that rounding may leave where a qubit should be zero.
	cleanTolerance = 1e-11
	// fairTolerance is how far from ½ rounding may move an erasure's probability.
	fairTolerance = 1e-10
	// impossible is the probability under which an outcome is rounding error.
	impossible = 1e-26
)

// chooser decides a measurement, herald or reset, given the chances of 0 and 1.
type chooser func(op *ir.Op, wire, bit int, chances [2]float64) bool

func chanceOf(one bool, chances [2]float64) float64 {
	if one {
		return chances[1]
	}
	return chances[0]
}

// requireZero fails unless a wire is zero, and removes what rounding left there.
func (m *machine) requireZero(wire int, what string) error {
	m.settle(wire)
	m.pending[wire].open = false
	if stray := math.Sqrt(m.vector.Clear(wire)); !(stray <= cleanTolerance) {
		return fmt.Errorf("%s is not zero: qubit %d is 1 with amplitude %.3g", what, wire, stray)
	}
	return nil
}

// measure runs an erasure, herald, measurement or reset.
func (m *machine) measure(op *ir.Op, at frame) error {
	if m.unitaryOnly && op.Kind != ir.OpErase {
		return errNotUnitary
	}
	wire := at.wire(op.Qubits[0])
	m.settle(wire)
	m.pending[wire].open = false
	zero, one := m.vector.Weights(wire)
	m.spend(m.vector.Len())
	if zero+one == 0 {
		return nil // A herald has already failed for certain.
	}
	chances, bit := [2]float64{zero / (zero + one), one / (zero + one)}, at.bits+int(op.Bit)

	var outcome bool
	switch {
	case op.Kind == ir.OpErase:
		if math.Abs(chances[1]-0.5) > fairTolerance {
			return fmt.Errorf("the erasure of qubit %d is not fair: it reads 1 with probability %.10g", wire, chances[1])
		}
		outcome, chances = m.nextErasure(), [2]float64{0.5, 0.5}
	case m.choose != nil:
		outcome = m.choose(op, wire, bit, chances)
	case op.Kind == ir.OpHerald:
		m.success *= chances[0]
	default:
		outcome = uniform(&m.measureDraws) < chances[1]
	}
	chance := chanceOf(outcome, chances)
	if chance < impossible {
		m.success = 0
		m.vector.Project(wire, outcome, 0)
		return nil
	}
	m.vector.Project(wire, outcome, math.Sqrt(1/chance))
	if op.Measures() {
		m.bits[bit] = outcome
	} else if outcome {
		m.postpone(wire, &qubit.Flip)
	}
	return nil
}

func (m *machine) nextErasure() bool {
	m.erasures++
	if pattern := m.options.Erasures; len(pattern) > 0 {
		return pattern[(m.erasures-1)%len(pattern)]
	}
	return m.erasureDraws.Uint64()&1 == 1
}

// uniform draws a number from [0, 1).
func uniform(source *rand.PCG) float64 { return float64(source.Uint64()>>11) / (1 << 53) }
