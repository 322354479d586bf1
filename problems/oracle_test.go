package problems

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/internal/textfile"
)

const (
	// oracleTolerance is the accuracy to which the tests solve.
	oracleTolerance = 1e-7
	// agreement is the distance allowed from a known answer.
	agreement = 1e-5
)

// outcome is an answer, or a verdict if there is none.
type outcome struct {
	Answer
	verdict Verdict
}

// admm solves a standard form by the alternating direction method of Wen,
// Goldfarb and Yin, which shares nothing with the project's solvers. If there
// is no optimum, its steps tend to a certificate.
func admm(t *testing.T, a *mat.Dense, b, c []float64, project func([]float64), judge func(x, y, dx, dy []float64) (outcome, bool)) outcome {
	t.Helper()
	const iterations, judgeEvery = 200_000, 50
	var gram, inverse mat.Dense
	gram.Mul(a, a.T())
	if err := inverse.Inverse(&gram); err != nil {
		t.Fatalf("the rows are dependent: %v", err)
	}
	times := func(m mat.Matrix, v []float64) []float64 {
		var product mat.VecDense
		product.MulVec(m, mat.NewVecDense(len(v), v))
		return product.RawVector().Data
	}
	minus := func(u, v []float64) []float64 { return floats.SubTo(make([]float64, len(u)), u, v) }
	x, s, y := make([]float64, len(c)), make([]float64, len(c)), make([]float64, len(b))
	for i := range iterations {
		lastX, lastY := x, y
		y = times(&inverse, minus(b, times(a, minus(x, minus(c, s)))))
		v := minus(minus(c, times(a.T(), y)), x)
		s = slices.Clone(v)
		project(s)
		x = minus(s, v)
		if i%judgeEvery == judgeEvery-1 {
			if result, done := judge(x, y, minus(x, lastX), minus(y, lastY)); done {
				return result
			}
		}
	}
	t.Fatal("no checked answer or certificate")
	return outcome{}
}

func decide(answer Answer, rays ...Certificate) (outcome, bool) {
	for _, ray := range rays {
		if ray.Error < oracleTolerance {
			return outcome{verdict: ray.Verdict}, true
		}
	}
	return outcome{Answer: answer}, answer.Within(oracleTolerance)
}

func solve(t *testing.T, problem Problem) outcome {
	t.Helper()
	if p, ok := problem.(*SDP); ok {
		return solveSDP(t, p)
	}
	p := problem.(*ConeProgram)
	project := func(v []float64) {
		for _, size := range p.Cones {
			if tail := floats.Norm(v[1:size], 2); tail <= -v[0] {
				clear(v[:size])
			} else if tail > v[0] {
				v[0] = (v[0] + tail) / 2
				floats.Scale(v[0]/tail, v[1:size])
			}
			v = v[size:]
		}
	}
	return admm(t, p.A, p.B, p.C, project, func(x, y, dx, dy []float64) (outcome, bool) {
		return decide(p.Recover(x, y), p.PrimalRay(dx), p.DualRay(dy))
	})
}

// solveSDP treats X as one dense matrix, laid out by rows.
func solveSDP(t *testing.T, p *SDP) outcome {
	t.Helper()
	n, starts := p.Dimension(), []int{0}
	for i, block := range p.Blocks {
		starts = append(starts, starts[i]+block.Size)
	}
	flatten := func(matrix SparseMatrix, sign float64) []float64 {
		v := make([]float64, n*n)
		for _, e := range matrix {
			i, j := starts[e.Block]+e.Row, starts[e.Block]+e.Column
			v[i*n+j], v[j*n+i] = sign*e.Value, sign*e.Value
		}
		return v
	}
	blocks := func(v []float64) (x []mat.Symmetric) {
		for i := range p.Blocks {
			x = append(x, mat.NewSymDense(n, v).SliceSym(starts[i], starts[i+1]))
		}
		return x
	}
	project := func(v []float64) {
		var eigen mat.EigenSym
		var vectors mat.Dense
		eigen.Factorize(mat.NewSymDense(n, v), true)
		eigen.VectorsTo(&vectors)
		values := eigen.Values(nil)
		for i := range values {
			values[i] = max(0, values[i])
		}
		mat.NewDense(n, n, v).Product(&vectors, mat.NewDiagDense(n, values), vectors.T())
	}
	a := mat.NewDense(len(p.B), n*n, nil)
	for i, matrix := range p.A {
		a.SetRow(i, flatten(matrix, 1))
	}
	negated := func(v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), -1, v) }
	return admm(t, a, p.B, flatten(p.C, -1), project, func(x, y, dx, dy []float64) (outcome, bool) {
		return decide(p.Recover(blocks(x), negated(y)), p.PrimalRay(blocks(dx)), p.DualRay(negated(dy)))
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// lines turns "a/b" into two lines.
func lines(text string) string { return strings.ReplaceAll(text, "/", "\n") + "\n" }

func expectNear(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) <= agreement*max(1, math.Abs(b)) }
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectObjective(t *testing.T, got outcome, want float64) {
	t.Helper()
	if got.verdict != "" {
		t.Fatalf("got the verdict %s, want %v", got.verdict, want)
	}
	expectNear(t, "objectives", []float64{got.Objective, got.DualObjective}, want, want)
}

func expectRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*textfile.Error](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want an input error with %q", err, want)
	}
}
