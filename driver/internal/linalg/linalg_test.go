package linalg

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// randomSparse hides a permutation among random entries, so that it is nonsingular.
func randomSparse(random *rand.Rand, dim, perRow int) *Sparse {
	b := NewBuilder(dim)
	for _, col := range random.Perm(dim) {
		b.Add(col, 1+random.Float64())
		for range perRow {
			b.Add(random.IntN(dim), random.NormFloat64())
		}
		b.EndRow()
	}
	return b.Matrix()
}

func randomVector(random *rand.Rand, dim int) []float64 {
	v := make([]float64, dim)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func TestProductsMatchDenseOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	m, x := randomSparse(random, 17, 3), randomVector(random, 17)
	dense := mat.DenseCopyOf(m)
	var want, wantTransposed mat.VecDense
	want.MulVec(dense, mat.NewVecDense(17, x))
	wantTransposed.MulVec(dense.T(), mat.NewVecDense(17, x))
	if !floats.EqualApprox(m.Times(x), want.RawVector().Data, 1e-13) ||
		!floats.EqualApprox(m.TransposeTimes(x), wantTransposed.RawVector().Data, 1e-13) {
		t.Error("products differ from the dense ones")
	}
	if !mat.Equal(m.Transposed(), dense.T()) || !mat.Equal(FromMatrix(dense), m) {
		t.Error("a copy differs from the original")
	}
}

func TestFactorsSolveAndGiveTheSingularValues(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for trial := range 150 {
		dim := 1 + random.IntN(70)
		m := randomSparse(random, dim, trial%6*(1+trial%5))
		var lu *LU
		for range 3 { // Later rounds may reuse the pivots, or have to give them up.
			var err error
			if lu, err = Factorize(t.Context(), m, lu); err != nil {
				t.Fatal(err)
			}
			var svd mat.SVD
			svd.Factorize(m, mat.SVDNone)
			values, x := svd.Values(nil), randomVector(random, dim)
			tolerance := 1e-10 * values[0] / values[dim-1]
			if !floats.EqualApprox(lu.Solve(m.Times(x)), x, tolerance) ||
				!floats.EqualApprox(lu.substituteTransposed(m.TransposeTimes(x)), x, tolerance) {
				t.Fatalf("trial %d: wrong solution", trial)
			}
			least, most := lu.SmallestSingularValue()/values[dim-1], m.SpectralNorm()/values[0]
			if math.Abs(least-1) > 0.01 || math.Abs(most-1) > 0.01 {
				t.Fatalf("trial %d: extreme singular values are %g and %g of the true ones", trial, least, most)
			}
			m = m.Scaled(Ones(dim), randomVector(random, dim))
		}
	}
}

func TestSingularMatricesAreRefused(t *testing.T) {
	for name, entries := range map[string][]float64{
		"empty row":    {1, 0, 0, 0, 0, 0, 0, 0, 1},
		"empty column": {1, 0, 0, 1, 0, 0, 0, 0, 1},
		"equal rows":   {1, 2, 3, 1, 2, 3, 4, 5, 7},
	} {
		if _, err := Factorize(t.Context(), FromMatrix(mat.NewDense(3, 3, entries)), nil); !errors.Is(err, ErrSingular) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestEquilibrationUndoesABadScaling(t *testing.T) {
	orthogonal := FromMatrix(mat.NewDense(2, 2, []float64{0.6, 0.8, -0.8, 0.6}))
	bad := orthogonal.Scaled([]float64{1e4, 1}, []float64{1, 1e-3})
	swept := bad
	for range 40 {
		swept = swept.Scaled(swept.RuizSweep())
	}
	for name, m := range map[string]*Sparse{"Ruiz": swept, "Sinkhorn": bad.Scaled(bad.Balance(30, 1e4))} {
		if condition := mat.Cond(m, 2); condition > 1.001 {
			t.Errorf("%s: condition number %g, want 1", name, condition)
		}
	}
	if _, cols := bad.Balance(30, 5); floats.Max(cols) > 5 || floats.Min(cols) < 0.2 {
		t.Errorf("the scales %v pass their limit of 5", cols)
	}
}
