package reports

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"
)

// Share is a fraction, shown to people as a percentage.
type Share float64

// Seconds is a time of any length, shown to people in a unit that suits it.
type Seconds float64

var timeUnits = []struct {
	name   string
	length Seconds
}{{"years", 365.25 * 86400}, {"days", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}, {"ms", 1e-3}, {"µs", 1e-6}, {"ns", 1e-9}}

func (s Seconds) readable() string {
	for _, unit := range timeUnits {
		if s >= unit.length {
			return fmt.Sprintf("%g %s", rounded(float64(s/unit.length)), unit.name)
		}
	}
	return fmt.Sprintf("%.3g s", s)
}

// Path is a row's place in a tree, from the root down. People see its last
// name, indented.
type Path []string

// maxSpelledDigits is the longest integer that people see in full.
const maxSpelledDigits = 15

func isNumber(cell any) bool {
	switch cell.(type) {
	case int, int64, uint64, *big.Int, float64, Share, Seconds:
		return true
	}
	return false
}

// readable spells a cell for people.
func readable(cell any) string {
	switch v := cell.(type) {
	case nil:
		return ""
	case Path:
		return strings.Repeat("  ", len(v)-1) + readable(v[len(v)-1])
	case Share:
		return fmt.Sprintf("%.1f%%", 100*v)
	case Seconds:
		return v.readable()
	case float64:
		return strconv.FormatFloat(v, 'g', 7, 64)
	case int, int64, uint64, *big.Int:
		return readableInteger(fmt.Sprint(v))
	}
	// Names come from users' files, and must not steer the terminal or break a row.
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, fmt.Sprint(cell))
}

func readableInteger(digits string) string {
	if magnitude, negative := strings.CutPrefix(digits, "-"); negative {
		return "-" + readableInteger(magnitude)
	}
	if len(digits) > maxSpelledDigits {
		number, _ := new(big.Float).SetString(digits)
		return number.Text('e', 3)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// exact spells a cell for a spreadsheet.
func exact(cell any) string {
	if cell == nil {
		return ""
	}
	text := fmt.Sprint(cell)
	if path, ok := cell.(Path); ok {
		text = strings.Join(path, " / ")
	}
	// A spreadsheet would run such text as a formula.
	if trimmed := strings.TrimSpace(text); !isNumber(cell) && trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + text
	}
	return text
}
