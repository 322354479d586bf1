package scan

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"qcompile/internal/textfile"
)

var (
	// respell turns a typeset minus and Fortran's exponent letter into Go's.
	respell = strings.NewReplacer("−", "-", "–", "-", "D", "e", "d", "e")
	// thousandsOrDecimal matches numbers such as 1,234 and 1.234.
	thousandsOrDecimal = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// Float parses a decimal number with a point. Unlike Finite it accepts NaN and
// infinities, and takes a number that overflows as infinite.
func Float(text string) (value float64, ok bool) {
	if strings.ContainsAny(text, "xX_") { // Go's own literals are not numbers in a data file.
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		value, err = strconv.ParseFloat(respell.Replace(text), 64)
	}
	return value, err == nil || math.IsInf(value, 0)
}

// Finite parses plain, which is text as the file has it with any local notation undone.
func Finite(plain, text string) (float64, error) {
	value, ok := Float(plain)
	switch {
	case !ok:
		return 0, fmt.Errorf("%s is not a number", textfile.Quote(text))
	case math.IsNaN(value) || math.IsInf(value, 0):
		return 0, fmt.Errorf("%s is not a finite number", textfile.Quote(text))
	}
	return value, nil
}

// Ambiguous reports whether a number's one mark could be either a decimal mark
// or a thousands separator.
func Ambiguous(text string) bool { return thousandsOrDecimal.MatchString(text) }

// AmbiguityError explains that a number such as 1,234 has two readings.
func AmbiguityError(text string) error {
	return fmt.Errorf("%s is ambiguous: the comma may be a decimal mark or a thousands separator; write %s or %s",
		textfile.Quote(text), strings.Replace(text, ",", ".", 1), strings.Replace(text, ",", "", 1))
}
