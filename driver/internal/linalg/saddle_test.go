package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestSaddleFactorsMatchTheDenseMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, shape := range [][2]int{{1, 1}, {3, 3}, {2, 7}, {5, 9}} {
		for _, gamma := range []float64{1e-3, 0.4, 30} {
			s := Saddle{mat.NewDense(shape[0], shape[1], nil), gamma}
			s.B.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, s.B)
			factors, err := s.Factorize()
			if err != nil {
				t.Fatal(err)
			}
			want := make([]float64, shape[0]+shape[1])
			for i := range want {
				want[i] = random.NormFloat64()
			}
			if got := factors.Solve(s.Sparse().Times(want)); !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("%v, γ = %g: solved %v, want %v", shape, gamma, got, want)
			}
			var svd mat.SVD
			svd.Factorize(s.Sparse(), mat.SVDNone)
			if got, want := factors.SmallestSingularValue(), slices.Min(svd.Values(nil)); math.Abs(got/want-1) > 2e-3 {
				t.Errorf("%v, γ = %g: least singular value %g, want %g", shape, gamma, got, want)
			}
		}
	}
}
