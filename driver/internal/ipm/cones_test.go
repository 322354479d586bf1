package ipm

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
)

const roundoff = 1e-10

func gaussian(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func insidePoint(random *rand.Rand, c cones) []float64 {
	v := gaussian(random, c.dim())
	for start, end := range c.spans() {
		v[start] = tailNorm(v[start:end]) + 0.1 + random.Float64()
	}
	return v
}

// arrowhead is eq 21 of Dalzell et al., entry by entry.
func arrowhead(c cones, u []float64) *mat.Dense {
	m := mat.NewDense(len(u), len(u), nil)
	for start, end := range c.spans() {
		for i := start; i < end; i++ {
			m.Set(i, i, u[start])
			m.Set(start, i, u[i])
			m.Set(i, start, u[i])
		}
	}
	return m
}

func apply(m mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

func TestJordanAlgebraIdentities(t *testing.T) {
	random, c := rand.New(rand.NewPCG(1, 0)), cones{1, 4, 2, 1, 7}
	for range 20 {
		u, s, v := insidePoint(random, c), insidePoint(random, c), gaussian(random, c.dim())
		same := func(what string, got, want []float64) {
			if !floats.EqualApprox(got, want, roundoff) {
				t.Fatalf("%s: got %v, want %v", what, got, want)
			}
		}
		same("u∘v = Arw(u)·v", c.product(u, v), apply(arrowhead(c, u), v))
		same("T_u·e = u", c.transform(u, c.identity()), u)
		quadratic := linalg.Plus(linalg.Scaled(2, c.product(u, c.product(u, v))), -1, c.product(c.product(u, u), v))
		same("T_u² = 2·Arw(u)² − Arw(u∘u)", c.transform(u, c.transform(u, v)), quadratic)

		p, q := c.nesterovTodd(u, s)
		same("the frames agree", c.transform(p, u), c.transform(q, s))
		same("the frames are inverses", c.transform(p, c.transform(q, v)), v)

		var eigen mat.EigenSym
		eigen.Factorize(mat.NewSymDense(len(v), arrowhead(c, v).RawMatrix().Data), false)
		same("least eigenvalue", []float64{c.leastEigenvalue(v)}, eigen.Values(nil)[:1])
	}
}
