package problems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// PortfolioOptions choose a portfolio problem. Start from DefaultPortfolioOptions.
type PortfolioOptions struct {
	// Assets takes the first so many tickers that have no gap in the window.
	// With neither Assets nor Tickers, it is as many as the prices allow, or 2
	// if they are synthetic.
	Assets int
	// Tickers names the assets instead.
	Tickers []string
	// RandomTickers draws the Assets tickers at random, by Seed.
	RandomTickers bool
	// Days is the number of returns, which end at the last row. 0 means twice
	// the number of assets.
	Days int
	// Risk is the weight q of the standard deviation in the objective.
	Risk float64
	// MaxTrade is the most, ζ, by which a weight may differ from its holding.
	MaxTrade float64
	// Holdings are the present positions by ticker, in any unit: they are scaled
	// to sum to 1, and a ticker left out holds nothing. Nil means equal weights.
	Holdings map[string]float64
	// Seed fixes synthetic prices and random tickers.
	Seed uint64
}

// DefaultPortfolioOptions returns the defaults of the command line.
func DefaultPortfolioOptions() PortfolioOptions {
	return PortfolioOptions{Risk: 1, MaxTrade: 0.05, Seed: 1}
}

// Portfolio holds the data of the problem
//
//	minimise −u·w + q·‖M·w‖  subject to  Σw = 1, w ≥ 0, |w − w̄| ≤ ζ.
type Portfolio struct {
	Tickers  []string
	Returns  []float64  // u, the mean returns
	M        *mat.Dense // MᵀM is the sample covariance of the returns
	Holdings []float64  // w̄
	Risk     float64    // q
	MaxTrade float64    // ζ
}

// NewPortfolio returns the portfolio problem in the layout of equation 10 of
// Dalzell et al. (arXiv:2211.12489), unscaled: x = (w, φ, ρ, t, η), with the
// equations Σw = 1, w + φ = w̄ + ζ, w − ρ = w̄ − ζ and M·w − η = 0. Nil prices
// stand for seeded synthetic ones.
func NewPortfolio(prices *Prices, options PortfolioOptions) (*ConeProgram, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if prices == nil {
		prices = options.syntheticPrices()
	}
	columns, days, err := prices.choose(options)
	if err != nil {
		return nil, err
	}
	portfolio := &Portfolio{Risk: options.Risk, MaxTrade: options.MaxTrade}
	for _, column := range columns {
		portfolio.Tickers = append(portfolio.Tickers, prices.Tickers[column])
	}
	if portfolio.Holdings, err = holdingWeights(options.Holdings, portfolio.Tickers); err != nil {
		return nil, err
	}
	portfolio.Returns, portfolio.M = returnStatistics(prices.Rows[len(prices.Rows)-days-1:], columns)
	program := portfolio.program(prices.Name)
	return program, program.Validate()
}

// WithSmallerRiskCone returns a portfolio's program with M replaced by the
// triangular factor of its QR decomposition, which gives the same risk from a cone
// of size n+1. A program that this would not shrink is returned as it is.
func (p *ConeProgram) WithSmallerRiskCone() *ConeProgram {
	if p.Portfolio == nil {
		return p
	}
	days, n := p.Portfolio.M.Dims()
	if days <= n {
		return p
	}
	var factors mat.QR
	var triangle mat.Dense
	factors.Factorize(p.Portfolio.M)
	factors.RTo(&triangle)
	smaller := *p.Portfolio
	smaller.M = mat.DenseCopyOf(triangle.Slice(0, n, 0, n))
	return smaller.program(p.Name)
}

// returnStatistics returns the mean returns, and the deviations from them
// divided by √(days−1).
func returnStatistics(window [][]float64, columns []int) (means []float64, deviations *mat.Dense) {
	days := len(window) - 1
	deviations = mat.NewDense(days, len(columns), nil)
	returns := make([]float64, days)
	for asset, column := range columns {
		for day := range returns {
			returns[day] = window[day+1][column]/window[day][column] - 1
		}
		mean := stat.Mean(returns, nil)
		floats.AddConst(-mean, returns)
		floats.Scale(1/math.Sqrt(float64(days-1)), returns)
		deviations.SetCol(asset, returns)
		means = append(means, mean)
	}
	return means, deviations
}

func (p *Portfolio) program(name string) *ConeProgram {
	m, n := p.M.Dims()
	phi, rho, t, eta := n, 2*n, 3*n, 3*n+1
	a := mat.NewDense(2*n+m+1, eta+m, nil)
	b, c := make([]float64, 2*n+m+1), make([]float64, eta+m)
	b[0], c[t] = 1, p.Risk
	for i := range n {
		c[i] = -p.Returns[i]
		a.Set(0, i, 1)
		a.Set(1+i, i, 1)
		a.Set(1+i, phi+i, 1)
		b[1+i] = p.Holdings[i] + p.MaxTrade
		a.Set(1+n+i, i, 1)
		a.Set(1+n+i, rho+i, -1)
		b[1+n+i] = p.Holdings[i] - p.MaxTrade
	}
	for day := range m {
		copy(a.RawRowView(1+2*n+day), p.M.RawRowView(day))
		a.Set(1+2*n+day, eta+day, -1)
	}
	program := &ConeProgram{Name: name, A: a, B: b, C: c, Cones: append(slices.Repeat([]int{1}, 3*n), m+1), Portfolio: p}

	origin := program.ownOrigin()
	origin.model.Names = p.Tickers
	origin.model.Duals = origin.model.Duals[:1+2*n]
	origin.model.DualNames = []string{"budget"}
	for _, limit := range []string{"upper ", "lower "} {
		for _, ticker := range p.Tickers {
			origin.model.DualNames = append(origin.model.DualNames, limit+ticker)
		}
	}
	origin.tighten = func(x []float64) { copy(x, p.point(x[:n])) }
	origin.metrics = func(x []float64) []Metric {
		return []Metric{{"expected_return", floats.Dot(p.Returns, x[:n])}, {"standard_deviation", x[t]}}
	}
	program.origin = origin
	return program
}

// point returns the x that the weights w imply, with t = ‖M·w‖.
func (p *Portfolio) point(w []float64) []float64 {
	n := len(w)
	x := p.direction(w)
	for i, holding := range p.Holdings {
		x[n+i] += p.MaxTrade + holding
		x[2*n+i] += p.MaxTrade - holding
	}
	x[3*n] = floats.Norm(x[3*n+1:], 2)
	return x
}

// direction returns (w, −w, w, 0, M·w), the change of x with the weights.
func (p *Portfolio) direction(w []float64) []float64 {
	var eta mat.VecDense
	eta.MulVec(p.M, mat.NewVecDense(len(w), w))
	negated := floats.ScaleTo(make([]float64, len(w)), -1, w)
	return slices.Concat(w, negated, w, []float64{0}, eta.RawVector().Data)
}

// NullSpace returns what Appendix C of Dalzell et al. finds by inspection: the
// n columns Q_A that span the null space of A, and a point x₀ with A·x₀ = B.
func (p *Portfolio) NullSpace() (basis *mat.Dense, point []float64) {
	m, n := p.M.Dims()
	basis = mat.NewDense(3*n+m+1, n, nil)
	for i := range n - 1 {
		trade := make([]float64, n)
		trade[i], trade[i+1] = 1, -1
		basis.SetCol(i, p.direction(trade))
	}
	basis.Set(3*n, n-1, 1)
	point = p.point(p.Holdings)
	point[3*n] = 0
	return basis, point
}
