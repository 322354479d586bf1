package problems

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/internal/sharedtest"
)

func samplesOf(text string) *Samples { return must(parseSamples("f", lines(text), "")) }

// The margin lies between 2 and 4, so w = 1, and the bias is negative.
func TestSVMOnALine(t *testing.T) {
	options := SVMOptions{C: 2, Test: samplesOf("2.5,-1/3.5,-1/7,1/8,1")}
	got := solve(t, must(NewSVM(samplesOf("0,-1/1,-1/2,-1/4,1/5,1/9,1"), options)))
	expectObjective(t, got, 1)
	expectNear(t, "w and b", got.Values, 1, -3)
	expectNear(t, "accuracies", []float64{got.Metrics[0].Value, got.Metrics[1].Value}, 1, 0.75)
}

// The least-squares form is ridge regression on the labels, with a free intercept.
func TestLeastSquaresSVMSolvesTheNormalEquations(t *testing.T) {
	const n, m, c = 3, 9, 0.5
	training, _, err := RandomSamples(n, m, 0.2, 1)
	if err != nil {
		t.Fatal(err)
	}
	normal, rightSide := mat.NewSymDense(n+1, nil), make([]float64, n+1)
	for i := range n {
		normal.SetSym(i, i, 1/c)
	}
	for i, label := range training.Labels {
		row := append(mat.Row(nil, i, training.Points), 1)
		normal.SymRankOne(normal, 1, mat.NewVecDense(n+1, row))
		floats.AddScaled(rightSide, map[string]float64{"1": 1, "-1": -1}[label], row)
	}
	var want mat.VecDense
	if err := want.SolveVec(normal, mat.NewVecDense(n+1, rightSide)); err != nil {
		t.Fatal(err)
	}
	got := solve(t, must(NewSVM(training, SVMOptions{C: c, LeastSquares: true})))
	expectNear(t, "w and b", got.Values, want.RawVector().Data...)
}

func TestSVMRefusals(t *testing.T) {
	samples := samplesOf("1,a/2,a/3,b/4,c")
	for want, options := range map[string]SVMOptions{
		"one class only":          {C: 1, Rows: 2},
		`f:4: "c" is a third`:     {C: 1},
		"there are 4":             {C: 1, Rows: 5},
		"finite and positive":     {},
		"not in the training set": {C: 1, Rows: 3, Test: samples},
		"there are 2 features":    {C: 1, Rows: 3, Test: samplesOf("1,2,a")},
	} {
		_, err := NewSVM(samples, options)
		expectRefusal(t, err, want)
	}
}

// The optimum and accuracy are from CVXOPT and LIBSVM.
func TestPublicSamples(t *testing.T) {
	got := solve(t, must(NewSVM(must(ReadSamples(sharedtest.Path(t, "problems/svm/heart_scale"), "")), SVMOptions{C: 1, Rows: 8})))
	expectObjective(t, got, 3.41268811)
	expectNear(t, "accuracy", []float64{got.Metrics[0].Value}, 7.0/8)
	if rows, features := must(ReadSamples(sharedtest.Path(t, "problems/svm/wdbc.csv"), "")).Points.Dims(); rows != 569 || features != 30 {
		t.Errorf("got %d rows of %d features", rows, features)
	}
}
