package problems

import (
	"math"
	"slices"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/table"
)

var (
	// dateHeadings mark a first column of numbers as times rather than prices.
	dateHeadings = strings.Fields("date dates datetime time timestamp day week month year period index datum fecha data #")
	// noPrice lists how R, spreadsheets and Yahoo write an empty cell.
	noPrice = []string{"", "NA", "#N/A", "null"}
)

// ReadPrices reads a table with a column for each ticker, a row for each day,
// and a header. With a column of dates the rows may come in any order; without
// one they run oldest first.
func ReadPrices(path string) (*Prices, error) { return read(path, parsePrices) }

func parsePrices(name, text string) (*Prices, error) {
	cells, width, err := parseRectangle(name, text)
	if err != nil {
		return nil, err
	}
	if cells.Header.Cells == nil {
		return nil, textfile.Errorf(name, cells.Rows[0].Line, "there is no header above this row that names its %d columns", width)
	}
	dates := dateColumn(cells)
	if dates >= 0 {
		if err := cells.SortByDate(dates); err != nil {
			return nil, err
		}
	}
	columns := slices.DeleteFunc(columnRange(0, width), func(column int) bool { return column == dates || cells.IsIndex(column) })
	if len(columns) == 0 {
		return nil, textfile.Errorf(name, cells.Header.Line, "the header names no tickers")
	}
	if err := cells.CheckNames(columns); err != nil {
		return nil, err
	}
	prices := &Prices{Name: name}
	for _, column := range columns {
		prices.Tickers = append(prices.Tickers, cells.Header.Cells[column])
	}
	for _, row := range cells.Rows {
		day := make([]float64, len(columns))
		for i, column := range columns {
			if day[i], err = price(cells, row, column); err != nil {
				return nil, err
			}
		}
		if slices.Max(day) > 0 { // A date with no price at all is a holiday.
			prices.Rows, prices.lines = append(prices.Rows, day), append(prices.lines, row.Line)
		}
	}
	return prices, nil
}

func price(cells *table.Table, row table.Row, column int) (float64, error) {
	if slices.Contains(noPrice, row.Cells[column]) {
		return 0, nil
	}
	value, err := cells.Number(row, column)
	if err == nil && value <= 0 {
		err = cells.Errorf(row, column, "a price must be positive, not %s", row.Cells[column])
	}
	return value, err
}

// dateColumn returns the column that orders the rows, or -1.
func dateColumn(cells *table.Table) int {
	for _, row := range []table.Row{cells.Rows[0], cells.Rows[len(cells.Rows)-1]} {
		if column := slices.IndexFunc(row.Cells, table.IsDate); column >= 0 {
			return column
		}
	}
	heading := cells.Header.Cells[0]
	if !slices.Contains(dateHeadings, strings.ToLower(heading)) && !strings.Contains(strings.ToLower(heading), "date") {
		return -1
	}
	// DAY and TIME are also tickers, but prices are not all whole numbers.
	fractional := func(row table.Row) bool {
		value, err := cells.Number(row, 0)
		return err == nil && value != math.Trunc(value)
	}
	if heading == strings.ToUpper(heading) && !strings.Contains(heading, "DATE") && slices.ContainsFunc(cells.Rows, fractional) {
		return -1
	}
	return 0
}

// ReadHoldings reads the amounts held: rows of a ticker and an amount, or a
// header of tickers above one row of amounts.
func ReadHoldings(path string) (map[string]float64, error) { return read(path, parseHoldings) }

func parseHoldings(name, text string) (map[string]float64, error) {
	cells, width, err := parseRectangle(name, text)
	if err != nil {
		return nil, err
	}
	holdings := map[string]float64{}
	hold := func(ticker string, row table.Row, column int) error {
		amount, err := cells.Number(row, column)
		if err != nil {
			return err
		}
		if _, repeated := holdings[ticker]; repeated {
			return cells.Errorf(row, column, "%s is listed twice", textfile.Quote(ticker))
		}
		if amount < 0 {
			return cells.Errorf(row, column, "a holding cannot be negative, as %s is", row.Cells[column])
		}
		holdings[ticker] = amount
		return nil
	}
	switch first := cells.Rows[0]; {
	case len(cells.Rows) == 1 && cells.Header.Cells != nil && table.IsNumber(first.Cells[0]):
		for column, ticker := range cells.Header.Cells {
			if err := hold(ticker, first, column); err != nil {
				return nil, err
			}
		}
	case width == 2:
		amounts := 1
		if !slices.ContainsFunc(cells.Rows, func(row table.Row) bool { return !table.IsNumber(row.Cells[0]) || !table.IsText(row.Cells[1]) }) {
			amounts = 0
		}
		for _, row := range cells.Rows {
			if err := hold(row.Cells[1-amounts], row, amounts); err != nil {
				return nil, err
			}
		}
	default:
		return nil, textfile.Errorf(name, first.Line, "expected a ticker and an amount, found %d cells", width)
	}
	return holdings, nil
}
