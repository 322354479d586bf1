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

// requireZero fails unless a wire is zero, and removes what rounding left there.
func (m *machine) requireZero(wire int, what string) error {
	m.settle(wire)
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
	zero, one := m.vector.Weights(wire)
	m.spend(m.vector.Len())
	if zero+one == 0 {
		return nil // A herald has already failed for certain.
	}
	chanceOfZero, chanceOfOne := zero/(zero+one), one/(zero+one)

	var outcome bool
	var chance float64
	switch op.Kind {
	case ir.OpErase:
		if math.Abs(chanceOfOne-0.5) > fairTolerance {
			return fmt.Errorf("the erasure of qubit %d is not fair: it reads 1 with probability %.10g", wire, chanceOfOne)
		}
		outcome, chance = m.nextErasure(), 0.5
	case ir.OpHerald:
		chance = chanceOfZero
		m.success *= chance
	default:
		if outcome, chance = uniform(&m.measureDraws) < chanceOfOne, chanceOfZero; outcome {
			chance = chanceOfOne
		}
	}
	if chance < impossible {
		m.success = 0
		m.vector.Project(wire, outcome, 0)
		return nil
	}
	m.vector.Project(wire, outcome, math.Sqrt(1/chance))
	if op.Measures() {
		m.bits[at.bits+int(op.Bit)] = outcome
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
