package problems

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/sharedtest"
)

func portfolioOptions(change func(*PortfolioOptions)) PortfolioOptions {
	options := DefaultPortfolioOptions()
	change(&options)
	return options
}

func TestPortfolioLayout(t *testing.T) {
	// The returns are (1, 0) and (−½, ½).
	prices := &Prices{Tickers: []string{"A", "B"}, Rows: [][]float64{{1, 4}, {2, 2}, {2, 3}}}
	program := must(NewPortfolio(prices, PortfolioOptions{Days: 2, Risk: 3, MaxTrade: 0.125, Holdings: map[string]float64{"a": 30, "B": 10}}))
	expectNear(t, "A", program.A.RawMatrix().Data,
		1, 1, 0, 0, 0, 0, 0, 0, 0,
		1, 0, 1, 0, 0, 0, 0, 0, 0,
		0, 1, 0, 1, 0, 0, 0, 0, 0,
		1, 0, 0, 0, -1, 0, 0, 0, 0,
		0, 1, 0, 0, 0, -1, 0, 0, 0,
		0.5, -0.5, 0, 0, 0, 0, 0, -1, 0,
		-0.5, 0.5, 0, 0, 0, 0, 0, 0, -1)
	expectNear(t, "b", program.B, 1, 0.875, 0.375, 0.625, 0.125, 0, 0)
	expectNear(t, "c", program.C, -0.5, 0, 0, 0, 0, 0, 3, 0, 0)
	if !slices.Equal(program.Cones, []int{1, 1, 1, 1, 1, 1, 3}) {
		t.Errorf("got the cones %v", program.Cones)
	}
	// The risk is √2·|w₁ − w₂|/2, so all that may move goes to B.
	got := solve(t, program)
	expectObjective(t, got, -0.5*0.625+3*math.Sqrt2*0.125)
	expectNear(t, "weights", got.Values, 0.625, 0.375)
}

func TestPortfolioNullSpaceAndReducedCone(t *testing.T) {
	const n = 4
	full := must(NewPortfolio(nil, portfolioOptions(func(o *PortfolioOptions) { o.Assets = n })))
	reduced := full.WithSmallerRiskCone()
	if newton := 2*len(full.C) + len(full.B) + 3; newton != 14*n+6 || reduced.Cones[3*n] != n+1 {
		t.Errorf("got the Newton dimension %d and the cones %v", newton, reduced.Cones)
	}
	var covariances [2]mat.Dense
	for i, program := range []*ConeProgram{full, reduced} {
		basis, point := program.Portfolio.NullSpace()
		var image mat.Dense
		var rightSide mat.VecDense
		image.Mul(program.A, basis)
		rightSide.MulVec(program.A, mat.NewVecDense(len(point), point))
		if mat.Norm(&image, 1) > 1e-14 || mat.Cond(basis, 2) > 100 {
			t.Errorf("not a basis of the null space: %v", basis)
		}
		expectNear(t, "A·x₀", rightSide.RawVector().Data, program.B...)
		covariances[i].Mul(program.Portfolio.M.T(), program.Portfolio.M)
	}
	if !mat.EqualApprox(&covariances[0], &covariances[1], 1e-15) {
		t.Error("the reduced cone changes the covariance")
	}
}

func TestChoiceOfTickers(t *testing.T) {
	prices := syntheticPrices(12, 8, 1)
	prices.Rows[6][0] = 0
	tickers := func(change func(*PortfolioOptions)) []string {
		return must(NewPortfolio(prices, portfolioOptions(change))).Portfolio.Tickers
	}
	if got := tickers(func(*PortfolioOptions) {}); !slices.Equal(got, []string{"S2", "S3", "S4", "S5"}) {
		t.Errorf("got %v", got)
	}
	random := func(seed uint64) []string {
		return tickers(func(o *PortfolioOptions) { o.Assets, o.RandomTickers, o.Seed = 4, true, seed })
	}
	if !slices.Equal(random(1), random(1)) || slices.Equal(random(1), random(2)) {
		t.Errorf("got %v and %v", random(1), random(2))
	}
	for want, change := range map[string]func(*PortfolioOptions){
		"10 returns need 11 rows": func(o *PortfolioOptions) { o.Assets = 5 },
		"S1 has no price":         func(o *PortfolioOptions) { o.Tickers = []string{"S1", "S2"} },
		`no ticker "X"`:           func(o *PortfolioOptions) { o.Tickers = []string{"X"} },
		"named twice":             func(o *PortfolioOptions) { o.Tickers = []string{"S2", "s2"} },
		"too large":               func(o *PortfolioOptions) { o.Assets = math.MaxInt },
		"risk weight":             func(o *PortfolioOptions) { o.Risk = math.NaN() },
		"S9 is held":              func(o *PortfolioOptions) { o.Holdings = map[string]float64{"S9": 1} },
	} {
		_, err := NewPortfolio(prices, portfolioOptions(change))
		expectRefusal(t, err, want)
	}
}

// The optimum and weights are from CVXOPT.
func TestPublicPrices(t *testing.T) {
	prices := must(ReadPrices(sharedtest.Path(t, "problems/portfolio/stock_prices.csv")))
	got := solve(t, must(NewPortfolio(prices, portfolioOptions(func(o *PortfolioOptions) { o.Assets = 2 }))))
	expectNear(t, "100·objective and weights", append([]float64{100 * got.Objective}, got.Values...), 1.900532934, 0.55, 0.45)
}

func BenchmarkReadPrices(b *testing.B) {
	path := sharedtest.Path(b, "problems/portfolio/stock_prices.csv")
	for b.Loop() {
		must(ReadPrices(path))
	}
}
