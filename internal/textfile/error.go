package textfile

import (
	"fmt"
	"strconv"
	"strings"
)

// Error is a fault in the user's input. Line and Column count from 1; they
// are 0, and File is empty, where the fault has no such place.
type Error struct {
	File         string
	Line, Column int
	Message      string
}

// Errorf returns an *Error at a line of a file, or in the whole file if line is 0.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{File: file, Line: line, Message: fmt.Sprintf(format, args...)}
}

// Error formats the fault as "file:line:column: message".
func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, strconv.Itoa(e.Line))
		if e.Column > 0 {
			place = append(place, strconv.Itoa(e.Column))
		}
	}
	if len(place) == 0 {
		return e.Message
	}
	return strings.Join(place, ":") + ": " + e.Message
}

// Quote quotes a piece of input for a message, cut short if it is long.
func Quote(s string) string {
	const longest = 40
	count := 0
	for offset := range s {
		if count++; count > longest {
			return strconv.Quote(s[:offset]) + "..."
		}
	}
	return strconv.Quote(s)
}
