package problems

import (
	"fmt"
	"math"
)

// Prices is a history of prices, oldest first.
type Prices struct {
	Name    string
	Tickers []string
	// Rows[day][ticker] is a positive price, or 0 where none is known.
	Rows [][]float64

	lines []int // of the rows in the file, if there is one
}

// syntheticPrices draws days+1 prices for each asset from a one-factor model:
// a daily log return is drift + beta·market + noise.
func syntheticPrices(assets, days int, seed uint64) *Prices {
	const (
		firstPrice       = 100
		meanDrift        = 4e-4
		marketVolatility = 0.01
		leastVolatility  = 0.008
		mostVolatility   = 0.025
	)
	random := newRandom(seed, priceStream)
	prices := &Prices{Name: "synthetic prices", Rows: make([][]float64, days+1)}
	market := make([]float64, days+1)
	for day := range market {
		market[day] = marketVolatility * random.NormFloat64()
	}
	for asset := range assets {
		prices.Tickers = append(prices.Tickers, fmt.Sprintf("S%d", asset+1))
		drift, beta := meanDrift*(1+random.NormFloat64()), 0.5+random.Float64()
		volatility := leastVolatility + (mostVolatility-leastVolatility)*random.Float64()
		price := float64(firstPrice)
		for day := range prices.Rows {
			prices.Rows[day] = append(prices.Rows[day], price)
			price *= math.Exp(drift + beta*market[day] + volatility*random.NormFloat64())
		}
	}
	return prices
}
