package blockenc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/formtest"
	"qcompile/subroutines/spec"
)

var fine = spec.Options{Eps: 1e-9}

// must fails the test on an error, and passes the encoding on.
func must(t *testing.T) func(spec.BlockEncoding, error) spec.BlockEncoding {
	return func(e spec.BlockEncoding, err error) spec.BlockEncoding {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
}

// randomBlock returns a matrix and its encoding, in a style that depends on the stream.
func randomBlock(t *testing.T, random *rand.Rand, rows, cols int) (*mat.Dense, spec.BlockEncoding) {
	a := randomMatrix(random.Uint64(), rows, cols, 0.8)
	return a, encode(t, a, []string{"multiplexed", "lookup", "sparse"}[random.IntN(3)], fine)
}

func TestGenerators(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestProductsOfRandomShapes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 12 {
		inner := 1 + random.IntN(6)
		a, left := randomBlock(t, random, 1+random.IntN(3), inner)
		b, right := randomBlock(t, random, inner, 1+random.IntN(3))
		var product mat.Dense
		product.Mul(a, b)
		checkBothWays(t, must(t)(Product(left, right)), &product)
	}
}

func TestKroneckerProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, shape := range [][4]int{{2, 2, 2, 2}, {3, 2, 4, 4}, {1, 1, 2, 2}, {2, 3, 1, 1}, {3, 3, 3, 3}, {1, 5, 3, 1}, {3, 1, 2, 5}} {
		a, outer := randomBlock(t, random, shape[0], shape[1])
		b, inner := randomBlock(t, random, shape[2], shape[3])
		var product mat.Dense
		product.Kronecker(a, b)
		checkBothWays(t, must(t)(Kronecker(outer, inner)), &product)
	}
}

func TestWeightedSum(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for _, side := range []int{2, 3} {
		sum, alpha := mat.NewDense(side, side, nil), 0.0
		var terms []spec.BlockEncoding
		for _, weight := range []float64{0.5, -2, 1} {
			a, e := randomBlock(t, random, side, side)
			a.Scale(weight, a)
			sum.Add(sum, a)
			terms, alpha = append(terms, must(t)(Scale(e, weight))), alpha+math.Abs(weight)*e.Alpha
		}
		e := must(t)(Sum(terms, fine))
		if checkBothWays(t, e, sum); math.Abs(e.Alpha-alpha) > 1e-12 {
			t.Errorf("α = %v, want %v", e.Alpha, alpha)
		}
	}
}

func TestDirectSumTakesTheLargestAlpha(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	// Nine parts are enough for the choice among them to be looked up.
	whole, largest := mat.NewDense(13, 9, nil), 0.0
	var parts []spec.BlockEncoding
	for k, row := 0, 0; k < 9; k++ {
		a, e := randomBlock(t, random, 1+k%2, 1)
		whole.Slice(row, row+e.Rows, k, k+1).(*mat.Dense).Copy(a)
		parts, largest, row = append(parts, e), max(largest, e.Alpha), row+e.Rows
	}
	e := must(t)(DirectSum(parts, fine))
	if checkBothWays(t, e, whole); math.Abs(e.Alpha-largest) > 1e-12 {
		t.Errorf("α = %v, want %v", e.Alpha, largest)
	}
}

func TestAssembleRandomLayouts(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for range 15 {
		rows, cols := 1+random.IntN(8), 1+random.IntN(8)
		whole := mat.NewDense(rows, cols, nil)
		var blocks, unbuilt []Placed
		for range 1 + random.IntN(4) {
			row, col := random.IntN(rows), random.IntN(cols)
			a, e := randomBlock(t, random, 1+random.IntN(min(3, rows-row)), 1+random.IntN(min(3, cols-col)))
			part := whole.Slice(row, row+e.Rows, col, col+e.Cols).(*mat.Dense)
			part.Add(part, a)
			blocks = append(blocks, Placed{row, col, e})
			unbuilt = append(unbuilt, Placed{row, col, spec.BlockEncoding{Rows: e.Rows, Cols: e.Cols, Alpha: e.Alpha}})
		}
		e := must(t)(Assemble(rows, cols, blocks, fine))
		if checkBothWays(t, e, whole); AssembledAlpha(unbuilt) != e.Alpha {
			t.Errorf("α is %v without the circuits, and %v with them", AssembledAlpha(unbuilt), e.Alpha)
		}
	}
}

func TestArrowheads(t *testing.T) {
	for _, c := range []struct {
		u     []float64
		sizes []int
	}{
		{[]float64{-2}, []int{1}},
		{[]float64{1, -2, 0.5}, []int{1, 1, 1}},
		{[]float64{2, 1, -1, 0.5}, []int{4}},
		{[]float64{0, 1, -1}, []int{3}},
		{[]float64{0.3, 5, 2, 0.4, -1, 0.7}, []int{1, 1, 4}},
		{[]float64{2, 0, 0, -1, 0.5, 0, 3}, []int{3, 3, 1}},
		{[]float64{1, 3, 1, 2, 0, 1, -0.9, 0.2, 4, 1, 1, -1, 2}, []int{1, 3, 1, 2, 1, 5}},
	} {
		for _, style := range arrowheadStyles {
			t.Run(fmt.Sprint(style, c.sizes), func(t *testing.T) {
				e, a := must(t)(Arrowhead(c.u, c.sizes, style, fine)), arrowheadMatrix(c.u, c.sizes)
				checkBothWays(t, e, a)
				alpha, err := ArrowheadAlpha(c.u, c.sizes)
				if err != nil || alpha != e.Alpha || math.Abs(alpha-spectralNorm(a)) > 1e-12 {
					t.Errorf("α = %v (%v), and %v as built; the norm is %v", alpha, err, e.Alpha, spectralNorm(a))
				}
			})
		}
	}
}

func TestArrowheadMatrixIsTheDefinition(t *testing.T) {
	want := mat.NewDense(4, 4, []float64{7, 0, 0, 0, 0, 1, 2, 3, 0, 2, 1, 0, 0, 3, 0, 1})
	if got := arrowheadMatrix([]float64{7, 1, 2, 3}, []int{1, 3}); !mat.Equal(got, want) {
		t.Errorf("got\n%v", mat.Formatted(got))
	}
}

func TestCombinationsAreUnitaryOnEveryInput(t *testing.T) {
	coarse := spec.Options{Eps: 0.01}
	arrow := must(t)(Arrowhead([]float64{2, 1, 3, 1, -1}, []int{2, 3}, "lookup", coarse))
	formtest.CheckBranches(t, arrow.Routine)
	formtest.CheckBranches(t, must(t)(Assemble(7, 6, []Placed{{0, 1, arrow}, {2, 0, arrow}}, coarse)).Routine)
}

func TestBadCombinations(t *testing.T) {
	wide := encode(t, randomMatrix(1, 2, 3, 1), "multiplexed", fine)
	refusal := func(_ spec.BlockEncoding, err error) error { return err }
	for want, err := range map[string]error{
		"cannot multiply": refusal(Product(wide, wide)),
		"cannot add":      refusal(Sum([]spec.BlockEncoding{wide, Transpose(wide)}, fine)),
		"at least one":    refusal(Sum(nil, fine)),
		"blocks, not 0":   refusal(DirectSum(nil, fine)),
		"does not fit":    refusal(Assemble(3, 3, []Placed{{0, 1, wide}}, fine)),
		"has norm 0":      refusal(Scale(wide, 0)),
		"do not add up":   refusal(Arrowhead([]float64{1, 2}, []int{1, 2}, "lookup", fine)),
		"a cone must":     refusal(Arrowhead([]float64{1, 2}, []int{0, 2}, "lookup", fine)),
		"no arrowhead":    refusal(Arrowhead([]float64{1}, []int{1}, "sparse", fine)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
