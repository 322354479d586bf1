package blockenc

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

// randomMatrix has normal entries, of which about the given fraction is not zero.
func randomMatrix(seed uint64, rows, cols int, density float64) *mat.Dense {
	random := rand.New(rand.NewPCG(seed, 0))
	a := mat.NewDense(rows, cols, nil)
	a.Apply(func(int, int, float64) float64 {
		if random.Float64() < density {
			return random.NormFloat64()
		}
		return 0
	}, a)
	a.Set(random.IntN(rows), random.IntN(cols), -0.8)
	return a
}

func encode(t testing.TB, a mat.Matrix, style string, opts spec.Options) spec.BlockEncoding {
	t.Helper()
	e, err := New(a, style, opts)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// checkBothWays holds e to a and its adjoint to the transpose, which together
// show that nothing passes between the matrix and its padding.
func checkBothWays(t *testing.T, e spec.BlockEncoding, a mat.Matrix) {
	t.Helper()
	if rows, cols := a.Dims(); e.Rows != rows || e.Cols != cols || e.DataQubits() != spec.IndexQubits(max(rows, cols)) {
		t.Fatalf("%d×%d on %d qubits, for a matrix of %d×%d", e.Rows, e.Cols, e.DataQubits(), rows, cols)
	}
	circuittest.Check(t, e.Claiming(a))
	circuittest.Check(t, Transpose(e).Claiming(a.T()))
}

func spectralNorm(a mat.Matrix) float64 {
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	return svd.Values(nil)[0]
}

// variants are the constructions that differ in their gates.
var variants = []struct {
	style    string
	minimize spec.Objective
}{
	{"multiplexed", spec.TCount},
	{"lookup", spec.TCount}, {"lookup", spec.Qubits},
	{"sparse", spec.TCount}, {"sparse", spec.Qubits},
}

func TestEveryShapeIsEncoded(t *testing.T) {
	shapes := []struct {
		rows, cols int
		density    float64
	}{{1, 1, 1}, {1, 5, 1}, {6, 1, 1}, {4, 4, 1}, {3, 7, 0.6}, {9, 2, 0.5}, {5, 5, 0.15}, {12, 12, 0.3}}
	for _, v := range variants {
		for seed, shape := range shapes {
			if shape.rows > 9 && v.minimize == spec.Qubits {
				continue
			}
			t.Run(fmt.Sprint(v, shape), func(t *testing.T) {
				a := randomMatrix(uint64(seed), shape.rows, shape.cols, shape.density)
				e := encode(t, a, v.style, spec.Options{Eps: 1e-7, Minimize: v.minimize})
				checkBothWays(t, e, a)
				if alpha, err := Alpha(a, v.style); err != nil || alpha != e.Alpha {
					t.Errorf("Alpha gives %v, %v, and the circuit has %v", alpha, err, e.Alpha)
				}
			})
		}
	}
}

func TestUnitaryOnEveryInput(t *testing.T) {
	for _, v := range variants {
		a := randomMatrix(2, 5, 3, 0.5)
		formtest.CheckBranches(t, encode(t, a, v.style, spec.Options{Eps: 0.01, Minimize: v.minimize}).Routine)
	}
}

func TestSparseHandlesEmptyLinesAndExtremeEntries(t *testing.T) {
	for _, a := range []*mat.Dense{
		mat.NewDense(3, 3, []float64{0, 0, 0, 0, 2, -1, 0, 0, 0}),
		mat.NewDense(3, 3, []float64{1, 0, 0, 0, -1e-3, 0, 0, 0, 1e-200}),
		mat.NewDense(2, 2, []float64{1e200, -1e-200, 3e199, 0}),
		mat.NewDense(2, 2, []float64{1e-200, 5e-324, 0, -1e-201}),
	} {
		checkBothWays(t, encode(t, a, "sparse", spec.Options{Eps: 1e-11}), a)
	}
}

func TestTwoSidedAlphaIsTheNormOfTheAbsoluteValues(t *testing.T) {
	for seed := range uint64(20) {
		a := randomMatrix(seed, 30, 20+int(seed), 0.02*float64(seed))
		alpha, err := Alpha(a, "sparse")
		a.Apply(func(_, _ int, x float64) float64 { return math.Abs(x) }, a)
		if want := spectralNorm(a); err != nil || alpha < want*(1-1e-14) || alpha > want*1.001 {
			t.Errorf("seed %d: α = %v, %v; the norm is %v", seed, alpha, err, want)
		}
	}
}

// newtonLike has the pattern of an interior-point method's matrix for n assets:
// two dense blocks, dense rows and columns, diagonals and arrowheads.
func newtonLike(n int) *mat.Dense {
	random, size := rand.New(rand.NewPCG(1, 0)), 14*n+6
	a := mat.NewDense(size, size, nil)
	fill := func(row, col, rows, cols int) {
		for i := range rows {
			for j := range cols {
				a.Set(row+i, col+j, random.NormFloat64()/math.Sqrt(float64(max(rows, cols))))
			}
		}
	}
	fill(7*n+3, 0, 2*n, n)
	fill(0, 7*n+2, n, 2*n)
	fill(0, 9*n+3, size*2/3, 1)
	fill(9*n+3, 0, 1, size*2/3)
	for _, head := range []int{3 * n, 12*n + 5} {
		fill(12*n+5, head, 1, 2*n+1)
		fill(12*n+5, head, 2*n+1, 1)
	}
	for i := range size {
		fill(i, (i+5*n+1)%size, 1, 1)
		fill(i, (i+9*n+4)%size, 1, 1)
	}
	return a
}

// On a thousand qubits, some columns are simulated: a short one, one through a
// dense block, and one of the padding.
func TestColumnsOfALargeSparseMatrix(t *testing.T) {
	a := newtonLike(24)
	e := encode(t, a, "sparse", spec.Options{Eps: 1e-8})
	for _, j := range []int{250, 5, e.Cols} {
		got, squaredError := circuittest.Run(t, e.Routine, simulate.Values{"data": uint64(j)}).Amplitudes("data"), 0.0
		for i, x := range got {
			if j < e.Cols || i < e.Rows {
				squaredError += math.Pow(cmplx.Abs(x-complex(atOrZero(a, i, j)/e.Alpha, 0)), 2)
			}
		}
		if math.Sqrt(squaredError) > e.Eps {
			t.Errorf("column %d is off by %g", j, math.Sqrt(squaredError))
		}
	}
}

func TestCostOfASparseMatrixWithDenseLines(t *testing.T) {
	a := newtonLike(100)
	for _, limit := range []struct {
		minimize spec.Objective
		formtest.Cost
	}{
		{spec.TCount, formtest.Cost{T: 30_000, TDepth: 1_000, Qubits: 6_000}},
		{spec.TDepth, formtest.Cost{T: 40_000, TDepth: 400, Qubits: 6_000}},
		{spec.Qubits, formtest.Cost{T: 900_000, TDepth: 300_000, Qubits: 150}},
	} {
		got := formtest.Count(t, encode(t, a, "sparse", spec.Options{Eps: 1e-8, Minimize: limit.minimize}).Routine.Controlled())
		t.Log(limit.minimize, got)
		if got.T > limit.T || got.TDepth > limit.TDepth || got.Qubits > limit.Qubits {
			t.Errorf("minimizing %s costs %+v, and the limit is %+v", limit.minimize, got, limit.Cost)
		}
	}
}

func TestControlIsCheap(t *testing.T) {
	a := randomMatrix(1, 12, 12, 1)
	for _, v := range variants {
		r := encode(t, a, v.style, spec.Options{Eps: 1e-6, Minimize: v.minimize}).Routine
		if plain, controlled := formtest.Count(t, r).T, formtest.Count(t, r.Controlled()).T; controlled > plain*11/10 {
			t.Errorf("%v: %d T, and %d under control", v, plain, controlled)
		}
	}
}

// diagonal is a sparse matrix too large to read entry by entry.
type diagonal struct{ *mat.DiagDense }

func (d diagonal) DoNonZero(visit func(i, j int, x float64)) {
	for i := d.Diag() - 1; i >= 0; i-- {
		visit(i, i, d.At(i, i))
	}
}

func TestLargeSparseInput(t *testing.T) {
	a := diagonal{mat.NewDiagDense(20_000, nil)}
	a.SetDiag(7, -3)
	a.SetDiag(19_999, 4)
	for style, want := range map[string]float64{"sparse": 4, "lookup": 5} {
		if alpha, err := Alpha(a, style); err != nil || math.Abs(alpha-want) > 1e-12 {
			t.Errorf("%s: α = %v, %v; want %v", style, alpha, err, want)
		}
	}
	if _, err := New(a, "lookup", spec.Options{Eps: 1e-3}); err == nil || !strings.Contains(err.Error(), "too many") {
		t.Errorf("a dense style took it: %v", err)
	}
}

func TestBadInput(t *testing.T) {
	one := func(x float64) mat.Matrix { return mat.NewDense(1, 2, []float64{0, x}) }
	for _, c := range []struct {
		a           mat.Matrix
		style, want string
		eps         float64
	}{
		{one(0), "sparse", "is zero", 0.1},
		{one(math.NaN()), "lookup", "row 1, column 2", 0.1},
		{one(1e300), "lookup", "scale it", 0.1},
		{one(1), "tidy", "choose from multiplexed", 0.1},
		{one(1), "sparse", "the error 0", 0},
		{&mat.Dense{}, "sparse", "0×0", 0.1},
	} {
		if _, err := New(c.a, c.style, spec.Options{Eps: c.eps}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func BenchmarkBuildAndCount(b *testing.B) {
	run := func(name string, a mat.Matrix, style string, minimize spec.Objective) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				cost := formtest.Count(b, encode(b, a, style, spec.Options{Eps: 1e-8, Minimize: minimize}).Routine.Controlled())
				b.ReportMetric(float64(cost.T), "T")
				b.ReportMetric(float64(cost.TDepth), "T-depth")
				b.ReportMetric(float64(cost.Qubits), "qubits")
			}
		})
	}
	for _, minimize := range []spec.Objective{spec.TCount, spec.TDepth, spec.Qubits} {
		run("sparse1406/"+string(minimize), newtonLike(100), "sparse", minimize)
	}
	run("dense2048", randomMatrix(1, 2048, 2048, 1), "lookup", spec.TCount)
}
