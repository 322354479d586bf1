package qsvt

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/internal/operand"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// wide has a kernel, and singular values of 0.63 and 0.78 times its Frobenius norm.
var wide = mat.NewDense(2, 3, []float64{1, -0.5, 0.2, 0.3, 0.9, -0.7})

func encode(t *testing.T, a mat.Matrix, eps float64) spec.BlockEncoding {
	t.Helper()
	e, err := blockenc.New(a, "multiplexed", spec.Options{Eps: eps})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// checkLowered checks a circuit's contract before and after lowering.
func checkLowered(t *testing.T, circuit spec.Circuit) {
	t.Helper()
	circuittest.Check(t, circuit)
	var err error
	if circuit.Routine, err = passes.Lower(t.Context(), circuit.Routine, 0); err != nil {
		t.Fatal(err)
	}
	circuittest.Check(t, circuit)
}

func TestGeneratorsMeetTheirContracts(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestPolynomialOfEveryLowDegree(t *testing.T) {
	e := encode(t, wide, 1e-12)
	for degree := range 8 {
		p := make(synth.Chebyshev, degree+1)
		p[degree%2] = -0.3
		p[degree] += 0.6
		result, err := Polynomial(t.Context(), e, p, Options{Eps: 1e-11})
		if err != nil {
			t.Fatal(err)
		}
		scaled := func(x float64) float64 { return p.At(x / e.Alpha) }
		circuittest.Check(t, result.Claiming(operand.SingularFunction(wide, scaled, degree%2 == 0)))
	}
}

func TestFilterAndReflectionApplyTheirClosedForms(t *testing.T) {
	e := encode(t, wide, 1e-7)
	// A gap above one singular value and below the other tests both formulas.
	for _, filter := range []synth.Filter{{Gap: 0.7, Degree: 1}, {Gap: 0.7, Degree: 3}, {Gap: 0.2, Degree: 9}} {
		of := func(f func(float64) float64) mat.Matrix {
			return operand.SingularFunction(wide, func(x float64) float64 { return f(x / e.Alpha) }, true)
		}
		checkLowered(t, Filter(e, filter, 1e-6).Claiming(of(filter.Projection)))
		checkLowered(t, ReflectKernel(e, filter, 1e-6).Claiming(of(filter.Reflection)))
	}
}

func TestInverseAgreesWithLU(t *testing.T) {
	a := mat.NewDense(3, 3, []float64{2, 1, 0, -1, 1, 3, 0.5, 0, 1})
	var want mat.Dense
	if err := want.Inverse(a); err != nil {
		t.Fatal(err)
	}
	e := encode(t, a, 1e-13)
	kappa := e.Alpha / operand.SingularValues(a)[2]
	inverse, err := Inverse(t.Context(), e, kappa, Options{Eps: 1e-8})
	if err != nil {
		t.Fatal(err)
	}
	circuittest.Check(t, inverse.Claiming(&want))
	if loss := inverse.Alpha * e.Alpha / kappa; inverse.Eps > 1e-8 || loss > 3 {
		t.Errorf("the error is %g, and the normalisation %g times the least possible", inverse.Eps, loss)
	}
}

func TestAHugeDegreeIsCountedOnlyWhenAskedFor(t *testing.T) {
	const kappa, eps = 1e9, 1e-3
	e := encode(t, wide, 1e-14)
	if _, err := Inverse(t.Context(), e, kappa, Options{Eps: eps}); err == nil || !strings.Contains(err.Error(), "only be counted") {
		t.Errorf("real phases at this degree gave %v", err)
	}
	inverse, err := Inverse(t.Context(), e, kappa, Options{Eps: eps, CountingOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	if err := ir.Validate(inverse.Routine); err != nil {
		t.Fatal(err)
	}
	lowered, err := passes.Lower(t.Context(), inverse.Routine, 0)
	if err != nil {
		t.Fatal(err)
	}
	resources, err := passes.QuickCount(t.Context(), lowered)
	if err != nil {
		t.Fatal(err)
	}
	var calls float64
	for _, row := range resources.Children {
		if strings.HasPrefix(row.Name, "block-encoding") {
			calls += float64(row.Calls.Int64())
		}
	}
	if want := kappa * math.Log(4/eps); !lowered.CountingOnly() || math.Abs(calls/want-1) > 1e-6 {
		t.Errorf("%g calls for %g; counting only: %v", calls, want, lowered.CountingOnly())
	}
}
