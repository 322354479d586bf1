// Package scan reads the formats whose lines are fields separated by spaces,
// and the numbers of every format.
package scan

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"qcompile/internal/textfile"
)

// Scanner steps through the lines that are neither blank nor comments. It keeps
// its first error, after which Next is false and the parsing methods return 0,
// so a reader need check Err only before it uses a value as an index.
type Scanner struct {
	// Line, Text and Fields describe the current line.
	Line   int
	Text   string
	Fields []string

	file, comments string
	whole, rest    string
	decimalCommas  bool
	err            error
}

// New returns a scanner for which a line is a comment if its first visible
// character is one of comments.
func New(file, text, comments string) *Scanner {
	return &Scanner{file: file, comments: comments, whole: text, rest: text}
}

// Next moves to the next line, and reports whether there is one.
func (s *Scanner) Next() bool {
	for s.err == nil && s.rest != "" {
		s.Text, s.rest, _ = strings.Cut(s.rest, "\n")
		s.Line++
		s.Fields = strings.Fields(s.Text)
		if len(s.Fields) > 0 && strings.IndexByte(s.comments, s.Fields[0][0]) < 0 {
			return true
		}
	}
	return false
}

// Need moves to a line that must exist and hold what is described.
func (s *Scanner) Need(what string) bool {
	if !s.Next() {
		s.Failf("the file ends before %s", what)
	}
	return s.err == nil
}

// Expect is Need for a line of so many fields. It always returns that many.
func (s *Scanner) Expect(count int, what string) []string {
	if s.Need(what) && len(s.Fields) != count {
		s.Failf("expected %s, found %s", what, textfile.Quote(strings.TrimSpace(s.Text)))
	}
	if s.err != nil {
		return make([]string, count)
	}
	return s.Fields
}

// Failf records an error at the current line, unless there is one already.
func (s *Scanner) Failf(format string, args ...any) {
	if s.err == nil {
		s.err = textfile.Errorf(s.file, s.Line, format, args...)
	}
}

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Number parses a finite number, which may have a decimal comma.
func (s *Scanner) Number(field string) float64 {
	if s.err == nil && !s.decimalCommas && strings.Contains(field, ",") {
		if s.decimalCommas = showsDecimalComma(s.whole); !s.decimalCommas && Ambiguous(field) {
			s.Failf("%v", AmbiguityError(field))
		}
	}
	value, err := Finite(strings.Replace(field, ",", ".", 1), field)
	if err != nil {
		s.Failf("%v", err)
	}
	if s.err != nil {
		return 0
	}
	return value
}

// showsDecimalComma reports whether some number in text can be read no other way.
func showsDecimalComma(text string) bool {
	for field := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ':' || unicode.IsSpace(r) }) {
		if strings.Contains(field, ",") && !Ambiguous(field) {
			if _, ok := Float(strings.Replace(field, ",", ".", 1)); ok {
				return true
			}
		}
	}
	return false
}

// Whole parses a whole number from least to most.
func (s *Scanner) Whole(field, what string, least, most int) int {
	value, ok := Float(field)
	switch {
	case !ok || value != math.Trunc(value):
		s.Failf("%s must be a whole number, not %s", what, textfile.Quote(field))
	case most < least:
		s.Failf("%s is %s, but none is declared", what, textfile.Quote(field))
	case value < float64(least) || value > float64(most):
		s.Failf("%s must be from %d to %d, not %s", what, least, most, strconv.FormatFloat(value, 'g', 12, 64))
	}
	if s.err != nil {
		return 0
	}
	return int(value)
}
