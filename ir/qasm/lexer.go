package qasm

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"qcompile/internal/textfile"
)

// Error is a fault in a program's text, with its file, line and column.
type Error = textfile.Error

// failure is the panic that unwinds the parser. Parse turns it into an error.
type failure struct{ err error }

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	numberToken
	stringToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end of the file"
	}
	return textfile.Quote(t.text)
}

// lexer reads one file. Copying it saves a position to come back to.
type lexer struct {
	file, text string
	// token is the next to be consumed, and end is the offset after it.
	token token
	end   int
	// onComment sees the text of each line comment.
	onComment func(text string, offset int)
}

func (l *lexer) failAt(offset int, format string, args ...any) {
	before := l.text[:offset]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	line := strings.Count(before, "\n") + 1
	panic(failure{&Error{File: l.file, Line: line, Column: column, Message: fmt.Sprintf(format, args...)}})
}

func (l *lexer) fail(format string, args ...any) { l.failAt(l.token.offset, format, args...) }

// take consumes a token and returns it.
func (l *lexer) take() token {
	taken := l.token
	l.skipSpace()
	start := l.end
	kind := l.scan()
	l.token = token{kind, l.text[start:l.end], start}
	return taken
}

// at reports whether the next token is the given symbol or word.
func (l *lexer) at(text string) bool { return l.token.text == text }

// accept consumes the given symbol or word if it is next.
func (l *lexer) accept(text string) bool {
	found := l.at(text)
	if found {
		l.take()
	}
	return found
}

func (l *lexer) expect(text string) {
	if !l.accept(text) {
		l.fail("expected %q, found %v", text, l.token)
	}
}

func (l *lexer) name() token {
	if l.token.kind != nameToken {
		l.fail("expected a name, found %v", l.token)
	}
	return l.take()
}

func (l *lexer) skipSpace() {
	for l.end < len(l.text) {
		switch rest := l.text[l.end:]; {
		case rest[0] == ' ' || '\t' <= rest[0] && rest[0] <= '\r':
			l.end++
		case rest[0] >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(rest)
			if !unicode.IsSpace(r) && r != '\uFEFF' {
				return
			}
			l.end += size
		case rest[0] != '/' || !l.skipComment(rest):
			return
		}
	}
}

func (l *lexer) skipComment(rest string) bool {
	switch {
	case strings.HasPrefix(rest, "//"):
		if length := strings.IndexAny(rest, "\r\n"); length >= 0 {
			rest = rest[:length]
		}
		l.onComment(rest[2:], l.end)
		l.end += len(rest)
	case strings.HasPrefix(rest, "/*"):
		length := strings.Index(rest[2:], "*/")
		if length < 0 {
			l.failAt(l.end, "the comment is never closed")
		}
		l.end += length + 4
	default:
		return false
	}
	return true
}

func (l *lexer) scan() tokenKind {
	rest := l.text[l.end:]
	switch {
	case rest == "":
		return endToken
	case isDigit(rest[0]) || rest[0] == '.' && len(rest) > 1 && isDigit(rest[1]):
		l.end += numberLength(rest)
		return numberToken
	case rest[0] == '"' || rest[0] == '\'':
		length := strings.IndexAny(rest[1:], rest[:1]+"\n") + 1
		if length == 0 || rest[length] == '\n' {
			l.failAt(l.end, "the quotation is never closed")
		}
		l.end += length + 1
		return stringToken
	}
	if length := nameLength(rest); length > 0 {
		l.end += length
		return nameToken
	}
	_, length := utf8.DecodeRuneInString(rest)
	switch rest[:min(2, len(rest))] {
	case "->", "==", "!=", "**":
		length = 2
	}
	l.end += length
	return symbolToken
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || isDigit(c) }

func nameLength(text string) int {
	n := 0
	for n < len(text) {
		if isNameByte(text[n]) {
			n++
			continue
		}
		if text[n] < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[n:])
		if !unicode.IsLetter(r) {
			break
		}
		n += size
	}
	return n
}

func numberLength(text string) int {
	digitsFrom := func(n int) int {
		for n < len(text) && isDigit(text[n]) {
			n++
		}
		return n
	}
	n := digitsFrom(0)
	if n < len(text) && text[n] == '.' {
		n = digitsFrom(n + 1)
	}
	if n+1 < len(text) && text[n]|0x20 == 'e' {
		exponent := n + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if end := digitsFrom(exponent); end > exponent {
			n = end
		}
	}
	return n
}
