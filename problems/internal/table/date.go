package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"qcompile/internal/textfile"
)

// A fieldOrder gives the positions of the year, the month and the day.
type fieldOrder [3]int

var (
	dayFirst   = fieldOrder{2, 1, 0}
	monthFirst = fieldOrder{2, 0, 1}
	yearFirst  = fieldOrder{0, 1, 2}

	clock       = regexp.MustCompile(`(?i)[t ,]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([ap]m)?\s*(?:z|utc|gmt)?\s*([-+]\d\d)?:?(\d\d)?$`)
	dateField   = regexp.MustCompile(`(\d+)(?:st|nd|rd|th)?|[a-z]+`)
	dateLetters = regexp.MustCompile(`^[a-z0-9\-/., 年月日]+$`)
)

// twoDigitYearPivot is the first two-digit year of the 1900s, as in POSIX.
const twoDigitYearPivot = 69

// IsDate reports whether a cell spells a date. A bare number does not.
func IsDate(cell string) bool {
	return !IsNumber(cell) && slices.ContainsFunc([]fieldOrder{dayFirst, monthFirst, yearFirst}, func(order fieldOrder) bool {
		_, ok := parseDate(cell, order)
		return ok
	})
}

// parseDate returns a date in seconds. The order is used only where the
// spelling leaves it open.
func parseDate(cell string, order fieldOrder) (seconds float64, ok bool) {
	cell, seconds = cutClock(strings.ToLower(cell))
	fields, namedMonth, ok := dateFields(cell)
	if !ok {
		return 0, false
	}
	switch {
	case len(fields) == 2 && len(fields[0]) == 4:
		fields, order = append(fields, "1"), yearFirst
	case len(fields) == 2 && len(fields[1]) == 4:
		fields, order = []string{fields[1], fields[0], "1"}, yearFirst
	case len(fields) != 3:
		return 0, false
	case len(fields[0]) == 4:
		order = yearFirst
	case namedMonth == 0:
		order = monthFirst
	case namedMonth == 1:
		order = dayFirst
	}
	var parts [3]int
	for i, position := range order {
		parts[i], _ = strconv.Atoi(fields[position]) // Digits only; too many fail below.
	}
	year, month, day := parts[0], time.Month(parts[1]), parts[2]
	if digits := len(fields[order[0]]); digits == 2 {
		year = 1900 + twoDigitYearPivot + (year+100-twoDigitYearPivot)%100
	} else if digits != 4 {
		return 0, false
	}
	date := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	return float64(date.Unix()) + seconds, date.Month() == month && date.Day() == day
}

// cutClock removes a time of day, and returns it in seconds after midnight UTC.
func cutClock(cell string) (date string, seconds float64) {
	match := clock.FindStringSubmatch(cell)
	if match == nil {
		return cell, 0
	}
	part := func(i int) float64 {
		value, _ := strconv.ParseFloat(match[i], 64) // An absent part is 0.
		return value
	}
	hour, offset := part(1), part(6)
	if match[4] != "" && hour == 12 {
		hour = 0
	}
	if match[4] == "pm" {
		hour += 12
	}
	if part(5) < 0 {
		offset = -offset
	}
	return strings.TrimSuffix(cell, match[0]), (hour-part(5))*3600 + (part(2)-offset)*60 + part(3)
}

// dateFields returns a date's numbers, and the position of the one that was a
// month's name or -1. It skips the name of a weekday.
func dateFields(cell string) (fields []string, namedMonth int, ok bool) {
	if !dateLetters.MatchString(cell) {
		return nil, 0, false
	}
	namedMonth = -1
	for _, match := range dateField.FindAllStringSubmatch(cell, -1) {
		abbreviates := func(name string) bool { return len(match[0]) >= 3 && strings.HasPrefix(name, match[0]) }
		switch month := slices.IndexFunc(monthNames, abbreviates); {
		case match[1] != "":
			fields = append(fields, match[1])
		case month >= 0:
			namedMonth, fields = len(fields), append(fields, strconv.Itoa(month+1))
		case !slices.ContainsFunc(weekdayNames, abbreviates):
			return nil, 0, false
		}
	}
	return fields, namedMonth, true
}

var (
	monthNames   = strings.Fields("january february march april may june july august september october november december")
	weekdayNames = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
)

// SortByDate puts the rows oldest first. The column holds dates, or numbers
// that rise with time. Where day and month could be swapped, the readings must
// agree on the order of the rows, or only one may leave the file in order.
func (t *Table) SortByDate(column int) error {
	var readings [][]float64
	furthest := 0
	for _, order := range []fieldOrder{dayFirst, monthFirst, yearFirst} {
		times := t.times(column, order)
		if furthest = max(furthest, len(times)); len(times) == len(t.Rows) {
			readings = append(readings, times)
		}
	}
	if len(readings) == 0 {
		row := t.Rows[furthest]
		return t.Errorf(row, column, "%s is not a date, or not spelt like those above; write it as YYYY-MM-DD", textfile.Quote(row.Cells[column]))
	}
	if slices.ContainsFunc(readings, monotone) {
		readings = slices.DeleteFunc(readings, func(times []float64) bool { return !monotone(times) })
	}
	order := sortedPositions(readings[0])
	for _, other := range readings[1:] {
		for i, position := range sortedPositions(other) {
			if row := t.Rows[position]; position != order[i] {
				return t.Errorf(row, column, "%s is ambiguous: the day or the month may come first; write dates as YYYY-MM-DD", textfile.Quote(row.Cells[column]))
			}
		}
	}
	sorted := make([]Row, len(order))
	for i, position := range order {
		if sorted[i] = t.Rows[position]; i > 0 && readings[0][position] == readings[0][order[i-1]] {
			return t.Errorf(sorted[i], column, "the date %s is also on line %d; give one row for each date", textfile.Quote(sorted[i].Cells[column]), sorted[i-1].Line)
		}
	}
	t.Rows = sorted
	return nil
}

// times reads the column as far as it can.
func (t *Table) times(column int, order fieldOrder) (times []float64) {
	numeric := IsNumber(t.Rows[0].Cells[column])
	for _, row := range t.Rows {
		var value float64
		var ok bool
		if numeric {
			number, err := t.Number(row, column)
			value, ok = number, err == nil
		} else {
			value, ok = parseDate(row.Cells[column], order)
		}
		if !ok {
			break
		}
		times = append(times, value)
	}
	return times
}

func monotone(times []float64) bool {
	return slices.IsSorted(times) || slices.IsSortedFunc(times, func(a, b float64) int { return cmp.Compare(b, a) })
}

func sortedPositions(times []float64) []int {
	positions := make([]int, len(times))
	for i := range positions {
		positions[i] = i
	}
	slices.SortStableFunc(positions, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	return positions
}
