package amplitude

import (
	"math"
	"testing"

	"qcompile/gates"
	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

func TestGeneratorsMeetTheirContracts(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

// tilted succeeds with amplitude sin(angle).
func tilted(angle float64) State {
	b := ir.NewBuilder("tilt")
	data, block := b.Port(spec.DataPort, 1).At(0), b.Port(spec.BlockPort, 1).At(0)
	b.Rotate(gates.Ry, block, gates.Radians(math.Pi-2*angle), 1e-12)
	b.Gate(gates.CH, block, data)
	return State{Routine: b.Build(), Alpha: 1}
}

func TestCopiesOfAnEstimateAreNearAndIndependent(t *testing.T) {
	const bits = 3
	for _, angle := range []float64{0, 0.3, Angle(5, bits), 1.2, math.Pi / 2} {
		state := circuittest.Run(t, EstimateCoherently(tilted(angle), bits, 2, 1e-9), nil)
		joint := state.Probabilities(ValuePort)
		single, near := make([]float64, 1<<bits), 0.0
		for values, probability := range joint {
			single[values%(1<<bits)] += probability
		}
		for y, probability := range single {
			if math.Abs(Angle(uint64(y), bits)-angle) <= 2*Angle(0, bits) {
				near += probability
			}
		}
		if near < 8/(math.Pi*math.Pi) {
			t.Errorf("angle %g: the nearest values have probability %g", angle, near)
		}
		for values, probability := range joint {
			if want := single[values%(1<<bits)] * single[values>>bits]; math.Abs(probability-want) > 1e-9 {
				t.Fatalf("angle %g: the pair %d has probability %g, not %g", angle, values, probability, want)
			}
		}
	}
}
