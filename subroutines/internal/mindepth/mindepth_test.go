package mindepth_test

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

const (
	style = "min-depth"
	// simulatedEps is coarse, so that an error left by unused angles would show.
	simulatedEps = 1e-2
	// roundoff bounds the simulator's error over a few thousand gates.
	roundoff = 1e-10
)

func randomVector(n int) []float64 {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func randomMatrix(rows, cols int) *mat.Dense {
	return mat.NewDense(rows, cols, randomVector(rows*cols))
}

func prepare(t testing.TB, v []float64, eps float64) spec.StatePrep {
	t.Helper()
	p, err := stateprep.New(v, style, spec.Options{Eps: eps})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func encode(t testing.TB, a mat.Matrix, eps float64) spec.BlockEncoding {
	t.Helper()
	return encodeWith(t, a, spec.Options{Eps: eps})
}

func encodeWith(t testing.TB, a mat.Matrix, opts spec.Options) spec.BlockEncoding {
	t.Helper()
	e, err := blockenc.New(a, style, opts)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func lower(t testing.TB, r *ir.Routine) *ir.Routine {
	t.Helper()
	lowered, err := passes.Lower(t.Context(), r, 0)
	if err != nil {
		t.Fatal(err)
	}
	return lowered
}

func checkBeforeAndAfterLowering(t *testing.T, c spec.Circuit) {
	t.Helper()
	if err := ir.Validate(c.Routine); err != nil {
		t.Fatal(err)
	}
	circuittest.Check(t, c)
	c.Routine = lower(t, c.Routine)
	circuittest.Check(t, c)
}

func TestPreparation(t *testing.T) {
	vectors := [][]float64{{-2}, {0, 0, 0, 0, -1}, {-1, 0, 0, 0, 0, 3, -4}}
	for n := 2; n <= 9; n++ {
		vectors = append(vectors, randomVector(n))
	}
	for _, v := range vectors {
		t.Run(fmt.Sprint(len(v)), func(t *testing.T) {
			p := prepare(t, v, simulatedEps)
			checkBeforeAndAfterLowering(t, p.Claiming(v))
			onData := circuittest.Run(t, lower(t, p.Routine), nil).Probabilities(spec.BlockPort)[0]
			if onData < 1-roundoff {
				t.Errorf("the angle qubits end in zero with probability %v, want exactly 1", onData)
			}
		})
	}
}

func TestEncoding(t *testing.T) {
	matrices := []*mat.Dense{mat.NewDense(3, 3, []float64{0, -1, 0, 0, 0, 0, -2, 0, 3})}
	for _, shape := range [][2]int{{1, 1}, {1, 3}, {5, 1}, {2, 5}, {5, 2}, {3, 3}, {4, 4}} {
		matrices = append(matrices, randomMatrix(shape[0], shape[1]))
	}
	for _, a := range matrices {
		t.Run(fmt.Sprint(a.Dims()), func(t *testing.T) {
			e := encode(t, a, simulatedEps)
			checkBeforeAndAfterLowering(t, e.Claiming(a))
			e.Routine, e.Rows, e.Cols = e.Routine.Adjoint(), e.Cols, e.Rows
			circuittest.Check(t, e.Claiming(a.T()))
		})
	}
}

func TestOverlappedEncoding(t *testing.T) {
	a := randomMatrix(3, 3)
	checkBeforeAndAfterLowering(t, encodeWith(t, a, spec.Options{Eps: simulatedEps, Minimize: spec.TDepth}).Claiming(a))
}

// A reflection that leaves out the angle qubits is −I, whatever the state.
func TestReflectionAboutTheStateCoversTheBlock(t *testing.T) {
	v := randomVector(5)
	floats.Scale(1/floats.Norm(v, 2), v)
	p := prepare(t, v, roundoff)
	b := ir.NewBuilder("reflection")
	ports := b.PortsOf(p.Routine)
	b.Within(func() { b.Call(p.Routine.Adjoint(), ports...) }, func() { logic.ReflectAboutZero(b, ir.Concat(ports...)) })
	column := func(j int) []spec.Amplitude {
		reflected := floats.ScaleTo(make([]float64, len(v)), -2*v[j], v)
		reflected[j]++
		return spec.RealAmplitudes(reflected)
	}
	circuittest.Check(t, spec.Circuit{Routine: b.Build(), Contract: spec.Contract{
		Ports: []string{spec.DataPort}, Inputs: len(v), Column: column, Eps: 2 * p.Eps,
	}})
}

// The inputs lie outside the block and in the padding too, where the solvers
// also take the circuit. The simulator fails if a work qubit is left dirty.
func TestControlledFormsOnAnyInput(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, r := range []*ir.Routine{
		prepare(t, randomVector(5), simulatedEps).Routine, encode(t, randomMatrix(3, 3), simulatedEps).Routine,
	} {
		plain, controlled := lower(t, r), lower(t, r.Controlled())
		for range 4 {
			input := simulate.Values{}
			for _, port := range r.Ports() {
				input[port.Name] = random.Uint64N(1 << port.Qubits.Len)
			}
			want := circuittest.Run(t, plain, input).Amplitudes(spec.DataPort, spec.BlockPort)
			if off := circuittest.Run(t, controlled, input).Amplitude(input); cmplx.Abs(off-1) > roundoff {
				t.Errorf("%s with the control off keeps %v with amplitude %v", r.Name(), input, off)
			}
			input["control"] = 1
			got := circuittest.Run(t, controlled, input).Amplitudes(spec.DataPort, spec.BlockPort, "control")[len(want):]
			if distance := cmplxs.Distance(got, want, 2); distance > roundoff {
				t.Errorf("%s with the control on is %g from the plain form on %v", r.Name(), distance, input)
			}
		}
	}
}
