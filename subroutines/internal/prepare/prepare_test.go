package prepare

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// Small inputs never choose the layouts that large ones do, so each is forced.
func TestEveryLayoutPreparesRaggedVectors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	states, labels := States{IndexQubits: 3, DataQubits: 3}, Labels{Width: 4}
	for _, length := range []int{3, 1, 7, 2, 5} {
		v, words := make([]float64, length), make([]uint64, length)
		for k := range v {
			v[k], words[k] = random.NormFloat64(), random.Uint64N(16)
		}
		floats.Scale(1/floats.Norm(v, 2), v)
		states.Vectors, labels.Words = append(states.Vectors, v), append(labels.Words, words)
	}
	opts := spec.Options{Eps: 1e-3}
	check := func(read func(*preparation)) {
		t.Helper()
		r := build(states, labels, opts, read)
		if err := ir.Validate(r); err != nil {
			t.Fatal(err)
		}
		circuittest.Check(t, spec.Circuit{Routine: r, Contract: spec.Contract{
			Ports: []string{"index", "data", "label"}, Inputs: len(states.Vectors), Eps: opts.Eps,
			Column: func(i int) []spec.Amplitude {
				column := spec.RealAmplitudes(states.Vectors[i])
				for k := range column {
					column[k].Index = uint64(i|k<<3) | labels.Words[i][k]<<6
				}
				return column
			},
		}})
	}
	check((*preparation).byWalking)
	for lowIndexBits := range 4 {
		for highDataBits := range 4 {
			check(func(p *preparation) { p.byDecoding(layout{lowIndexBits, highDataBits}) })
		}
	}
}

func TestParitiesReproduceTheValuesAtAnyLength(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	var values []float64
	for range 130 {
		values = append(values, random.Float64())
		coefficients := slices.Clone(values)
		toParities(coefficients)
		for x, want := range values {
			sum := 0.0
			for k, c := range coefficients {
				sum += c * float64(1-2*(bits.OnesCount(uint(k&x))%2))
			}
			if math.Abs(sum-want) > roundoff {
				t.Fatalf("value %d of %d is %v, want %v", x, len(values), sum, want)
			}
		}
	}
}
