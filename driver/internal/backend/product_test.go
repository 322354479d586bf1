package backend

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
)

// wideMatrix nearly annuls productVector, so that the product needs amplifying.
var (
	wideMatrix    = linalg.FromMatrix(mat.NewDense(3, 4, []float64{1, 0.4, 0.4, 0, 0, 0, 0.3, -0.8, 0.1, -0.8, -0.8, -0.2}))
	productVector = []float64{0.1, -1, 1, 0.2}
)

func loadWide(t *testing.T, b *Backend) *Operator {
	t.Helper()
	o, err := b.LoadOperator("product", wideMatrix)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestProductsAreWithinTheirErrorAndNoCloser(t *testing.T) {
	const trials, maxError = 200, 1e-6
	o, want := loadWide(t, New(Config{Kind: Model, SkipCosts: true})), wideMatrix.Times(productVector)
	squares := 0.0
	for range trials {
		got, err := o.Times(t.Context(), productVector, maxError)
		proven, provenErr := o.TimesByTomography(t.Context(), productVector, maxError)
		if err != nil || provenErr != nil || floats.Distance(proven, want, 2) > maxError {
			t.Fatalf("tomography read %v, want %v (%v, %v)", proven, want, err, provenErr)
		}
		squares += math.Pow(floats.Distance(got, want, 2), 2)
	}
	if share := math.Sqrt(squares/trials) / maxError; share > 1 || share < 0.2 {
		t.Errorf("the root-mean-square error is %g of the one asked", share)
	}
}

func TestAProductOfZeroIsReadAsZero(t *testing.T) {
	o, _ := New(Config{Kind: Model, SkipCosts: true}).LoadOperator("product", linalg.FromMatrix(mat.NewDense(1, 2, []float64{1, -1})))
	for _, v := range [][]float64{{0, 0}, {2, 2}} {
		got, err := o.Times(t.Context(), v, 1e-6)
		proven, provenErr := o.TimesByTomography(t.Context(), v, 1e-6)
		if err != nil || provenErr != nil || !(math.Abs(got[0]) < 1e-6) || proven[0] != 0 {
			t.Errorf("%v gives %v and %v (%v, %v)", v, got, proven, err, provenErr)
		}
	}
}

func TestAProductComesFromItsGates(t *testing.T) {
	const maxError = 1e-4
	want := wideMatrix.Times(productVector)
	b := New(Config{Kind: Circuit})
	got, err := loadWide(t, b).Times(t.Context(), productVector, maxError)
	if err != nil || floats.Distance(got, want, 2) > maxError || !b.Ledger.Cost.Exact {
		t.Errorf("read %v, want %v (%v)", got, want, err)
	}

	broken := New(Config{Kind: Circuit})
	broken.tamper = withoutOneGate
	o := loadWide(t, broken)
	if _, err := o.Times(t.Context(), productVector, maxError); err == nil || !strings.Contains(err.Error(), "contract") {
		t.Errorf("got %v, want a broken contract", err)
	}
	// Past that check too, the answer is wrong.
	o = loadWide(t, b)
	_, _ = o.Times(t.Context(), productVector, maxError)
	for eps, encoding := range o.encodings {
		encoding.Routine = withoutOneGate(encoding.Routine)
		o.encodings[eps] = encoding
	}
	if got, err := o.Times(t.Context(), productVector, maxError); err == nil && floats.Distance(got, want, 2) < 100*maxError {
		t.Errorf("a broken encoding still gives %v", got)
	}
}

func composedMatrix() Matrix {
	a := mat.NewDense(2, 4, []float64{1, 0.2, 0.2, 0, 0, -0.3, -0.3, 1})
	w := mat.NewDense(2, 2, []float64{1, 0.1, 0.1, 0.9})
	var square, h mat.Dense
	square.Kronecker(w, w)
	h.Product(a, &square, a.T())
	return Matrix{Entries: &h, Factors: &Hessian{linalg.FromMatrix(a), linalg.FromMatrix(w)}}
}

func TestAComposedSystemIsSolvedFromItsFactors(t *testing.T) {
	matrix, want := composedMatrix(), []float64{0.7, -0.4}
	rhs := linalg.FromMatrix(matrix.Entries).Times(want)
	system, err := New(Config{Kind: Circuit, Solver: KernelReflection}).Load(t.Context(), matrix)
	if err != nil {
		t.Fatal(err)
	}
	alpha := math.Pow(matrix.Factors.Constraints.FrobeniusNorm()*matrix.Factors.Inverse.FrobeniusNorm(), 2)
	solved, err := system.Solve(t.Context(), rhs, 0.01)
	if err != nil || floats.Distance(solved.Solution, want, 2) > 0.01 || math.Abs(system.Alpha/alpha-1) > 1e-12 {
		t.Fatalf("solved %+v with α = %g, want %v and %g (%v)", solved, system.Alpha, want, alpha, err)
	}

	matrix.Factors.Inverse = linalg.FromMatrix(mat.NewDense(2, 2, []float64{0.9, 0.1, 0.1, 1}))
	system, _ = New(Config{Kind: Circuit, Solver: KernelReflection}).Load(t.Context(), matrix)
	if _, err := system.Solve(t.Context(), rhs, 0.01); err == nil || !strings.Contains(err.Error(), "contract") {
		t.Errorf("with a wrong factor got %v, want a broken contract", err)
	}
}

func TestTheAdiabaticGaugeBordersAComposedSystem(t *testing.T) {
	system, _ := New(Config{Kind: Circuit, Solver: Adiabatic}).Load(t.Context(), composedMatrix())
	g, err := system.gauge(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if encoding, err := g.system.checkedEncoding(t.Context(), 1e-4); err != nil || math.Abs(encoding.Alpha/g.system.Alpha-1) > 1e-12 {
		t.Errorf("α is %g, and the system's %g (%v)", encoding.Alpha, g.system.Alpha, err)
	}
}
