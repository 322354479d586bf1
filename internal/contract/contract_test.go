package contract_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/gates"
	"qcompile/internal/contract"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

func identity() spec.Contract {
	column := func(j int) []spec.Amplitude { return []spec.Amplitude{{Index: uint64(j), Value: 1}} }
	return spec.Contract{Ports: []string{"data"}, Inputs: 4, Column: column}
}

func TestErrorsAreOperatorNorms(t *testing.T) {
	heralded, direction := identity(), identity()
	heralded.Heralded, direction.Heralded, direction.MinSuccess = true, true, 0.9
	leak := func(b *ir.Builder, _, other, _ ir.Qubits) { b.Rotate(gates.Ry, other.At(0), gates.Radians(1), 0) }
	erase := func(fixUp bool) func(b *ir.Builder, data, _, _ ir.Qubits) {
		return func(b *ir.Builder, data, _, _ ir.Qubits) {
			both := b.And(data.At(0), data.At(1))
			if bit := b.Erase(both); fixUp {
				b.If(bit, gates.CZ, data.At(0), data.At(1))
			}
			b.Release(ir.List(both))
		}
	}
	for name, c := range map[string]struct {
		body  func(b *ir.Builder, data, other, borrowed ir.Qubits)
		claim spec.Contract
		want  float64
		ok    bool
	}{
		"fixed erasure":   {erase(true), identity(), 0, true},
		"missing fix-up":  {erase(false), identity(), 2, false},
		"leak":            {leak, identity(), 2 * math.Sin(0.25), false},
		"heralded leak":   {leak, heralded, 1 - math.Cos(0.5), false},
		"too rare":        {leak, direction, 0, false},
		"global phase":    {func(b *ir.Builder, _, _, _ ir.Qubits) { b.Phase(gates.Radians(1), 0) }, identity(), 2 * math.Sin(0.5), false},
		"borrowed as 0":   {func(b *ir.Builder, _, _, borrowed ir.Qubits) { b.Z(borrowed.At(0)) }, identity(), 2, false},
		"across a column": {func(b *ir.Builder, data, _, _ ir.Qubits) { b.Gate(gates.Y, data.At(0)) }, identity(), 2, false},
	} {
		b := ir.NewBuilder(name)
		c.body(b, b.Port("data", 2), b.Port("other", 1), b.PortAs("borrowed", 1, ir.Borrowed))
		got, err := contract.Check(t.Context(), spec.Circuit{Routine: b.Build(), Contract: c.claim}, contract.Options{})
		if err != nil || math.Abs(got.Error-c.want) > contract.Roundoff || got.OK() != c.ok {
			t.Errorf("%s: got %v, %v; want the error %g", name, got, err, c.want)
		}
	}
}

func TestNormMatchesTheSingularValue(t *testing.T) {
	b := ir.NewBuilder("nothing")
	b.Port("data", 2)
	a := mat.NewDense(3, 3, []float64{1, 2, 0, -1, 0.5, 3, 0, 4, 1})
	got, err := contract.Check(t.Context(), spec.BlockEncoding{Routine: b.Build(), Alpha: 1}.Claiming(a), contract.Options{})
	a.Sub(a, mat.NewDiagDense(3, []float64{1, 1, 1}))
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	if want := svd.Values(nil)[0]; err != nil || math.Abs(got.Error-want) > contract.Roundoff {
		t.Errorf("got %v, %v; want %g", got, err, want)
	}
}
