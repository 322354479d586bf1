package problems

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"qcompile/internal/textfile"
)

const (
	defaultSyntheticAssets = 2
	daysPerAsset           = 2
	// leastDays is the fewest returns that have a sample variance.
	leastDays = 2
)

func (o PortfolioOptions) validate() error {
	switch {
	case o.Assets < 0:
		return invalid("", "the number of assets must be positive, not %d", o.Assets)
	case o.Assets > 0 && len(o.Tickers) > 0 && o.Assets != len(o.Tickers):
		return invalid("", "%d assets are asked for, but %d tickers are named", o.Assets, len(o.Tickers))
	case o.Days != 0 && o.Days < leastDays:
		return invalid("", "too few days: a variance needs at least %d returns, not %d", leastDays, o.Days)
	case !finite(o.Risk) || o.Risk < 0:
		return invalid("", "the risk weight must be finite and not negative, not %v", o.Risk)
	case !finite(o.MaxTrade) || o.MaxTrade <= 0:
		return invalid("", "the largest trade must be finite and positive, not %v", o.MaxTrade)
	}
	return o.checkSize(max(o.Assets, len(o.Tickers)))
}

func (o PortfolioOptions) days(assets int) int { return cmp.Or(o.Days, daysPerAsset*assets) }

func (o PortfolioOptions) checkSize(assets int) error {
	if max(assets, o.Days) > maxDimension || 3*assets+o.days(assets)+1 > maxDimension {
		return invalid("", "the portfolio is too large: 3·assets + days + 1 may be at most %d", maxDimension)
	}
	return nil
}

func (o PortfolioOptions) syntheticPrices() *Prices {
	assets := cmp.Or(len(o.Tickers), o.Assets, defaultSyntheticAssets)
	return syntheticPrices(assets, o.days(assets), o.Seed)
}

// choose returns the columns of the assets, and the number of returns.
func (p *Prices) choose(options PortfolioOptions) (columns []int, days int, err error) {
	if err := p.validate(); err != nil {
		return nil, 0, err
	}
	history := p.unbrokenHistory()
	assets := cmp.Or(len(options.Tickers), options.Assets)
	if assets == 0 {
		assets = len(p.Tickers)
		for assets > 1 && len(longerThan(history, options.days(assets))) < assets {
			assets--
		}
	}
	days = options.days(assets)
	if err := options.checkSize(assets); err != nil {
		return nil, 0, err
	}
	switch {
	case assets > len(p.Tickers):
		return nil, 0, invalid(p.Name, "%d assets are asked for, but there are only %d tickers", assets, len(p.Tickers))
	case days >= len(p.Rows):
		return nil, 0, invalid(p.Name, "too few days: %d returns need %d rows of prices, and there are %d", days, days+1, len(p.Rows))
	case len(options.Tickers) > 0:
		columns, err = p.named(options.Tickers, history, days)
		return columns, days, err
	}
	columns = longerThan(history, days)
	if len(columns) < assets {
		return nil, 0, invalid(p.Name, "too few days: %d assets are asked for, but only %d tickers have a price on each of the last %d days",
			assets, len(columns), days+1)
	}
	if options.RandomTickers {
		newRandom(options.Seed, tickerStream).Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
		slices.Sort(columns[:assets])
	}
	return columns[:assets], days, nil
}

func (p *Prices) validate() error {
	if len(p.Tickers) == 0 {
		return invalid(p.Name, "there are no tickers")
	}
	for day, row := range p.Rows {
		if len(row) != len(p.Tickers) || !finite(row...) || slices.Min(row) < 0 {
			return invalid(p.Name, "row %d must hold %d prices, none negative or infinite", day+1, len(p.Tickers))
		}
	}
	return nil
}

// unbrokenHistory counts, for each ticker, the last rows that all have a price.
func (p *Prices) unbrokenHistory() []int {
	history := make([]int, len(p.Tickers))
	for _, row := range p.Rows {
		for column, price := range row {
			if history[column]++; price == 0 {
				history[column] = 0
			}
		}
	}
	return history
}

func longerThan(history []int, days int) (columns []int) {
	for column, length := range history {
		if length > days {
			columns = append(columns, column)
		}
	}
	return columns
}

func (p *Prices) named(tickers []string, history []int, days int) (columns []int, err error) {
	for _, ticker := range tickers {
		column := indexOfName(p.Tickers, ticker)
		switch {
		case column < 0:
			return nil, invalid(p.Name, "there is no ticker %s among %s", textfile.Quote(ticker), someNames(p.Tickers))
		case slices.Contains(columns, column):
			return nil, invalid("", "the ticker %s is named twice", ticker)
		case history[column] <= days:
			return nil, textfile.Errorf(p.Name, lineOf(p.lines, len(p.Rows)-1-history[column]),
				"too few days: %s has no price on a day within the last %d", ticker, days+1)
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// holdingWeights returns the tickers' shares of the holdings.
func holdingWeights(holdings map[string]float64, tickers []string) ([]float64, error) {
	if holdings == nil {
		return slices.Repeat([]float64{1 / float64(len(tickers))}, len(tickers)), nil
	}
	weights := make([]float64, len(tickers))
	for _, ticker := range slices.Sorted(maps.Keys(holdings)) {
		switch amount, asset := holdings[ticker], indexOfName(tickers, ticker); {
		case !finite(amount) || amount < 0:
			return nil, invalid("", "the holding of %s must be finite and not negative, not %v", ticker, amount)
		case asset >= 0:
			weights[asset] += amount
		case amount > 0:
			return nil, invalid("", "%s is held, but is not among the chosen assets: %s", ticker, someNames(tickers))
		}
	}
	total := floats.Sum(weights)
	if total == 0 {
		return nil, invalid("", "the holdings are all zero")
	}
	floats.Scale(1/total, weights)
	return weights, nil
}

// indexOfName finds a name exactly or, failing that, in another case.
func indexOfName(names []string, name string) int {
	name = strings.TrimSpace(name)
	if index := slices.Index(names, name); index >= 0 {
		return index
	}
	return slices.IndexFunc(names, func(candidate string) bool { return strings.EqualFold(candidate, name) })
}

// someNames lists the first few names for a message.
func someNames(names []string) string {
	const shown = 8
	if len(names) > shown {
		return strings.Join(names[:shown], ", ") + ", ..."
	}
	return strings.Join(names, ", ")
}
