package problems

import (
	"path/filepath"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/cbf"
	"qcompile/problems/internal/conic"
	"qcompile/problems/internal/mps"
	"qcompile/problems/internal/scan"
)

type parser func(name, text string) (Problem, error)

var parsers = map[string]parser{
	".mps":   modelParser(mps.Parse),
	".cbf":   modelParser(cbf.Parse),
	".dat-s": func(name, text string) (Problem, error) { return asProblem(parseSDPA(name, text)) },
}

func modelParser(parse func(name, text string) (*conic.Model, error)) parser {
	return func(name, text string) (Problem, error) {
		model, err := parse(name, text)
		if err != nil {
			return nil, err
		}
		return reduce(name, model)
	}
}

// ReadFile reads an MPS, CBF or sparse SDPA file, compressed or not, and
// returns a *ConeProgram or an *SDP. The format is that of the extension (.mps,
// .cbf or .dat-s) or, with any other, that of the content.
func ReadFile(path string) (Problem, error) { return read(path, parseProblem) }

// read passes a file's decoded text to a parser.
func read[T any](path string, parse func(name, text string) (T, error)) (T, error) {
	text, err := textfile.Read(path)
	if err != nil {
		var none T
		return none, err
	}
	return parse(path, text)
}

func parseProblem(name, text string) (Problem, error) {
	if strings.TrimSpace(text) == "" {
		return nil, invalid(name, "the file is empty")
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".bz2"))
	if parsers[extension] == nil {
		extension = extensionOfContent(text)
	}
	if parsers[extension] == nil {
		return nil, invalid(name, "this is not an MPS, CBF or sparse SDPA file; for other data name the kind of problem first: portfolio, svm, maxcut or linear")
	}
	return parsers[extension](name, text)
}

func extensionOfContent(text string) string {
	lines := scan.New("", text, `*#"`)
	if !lines.Next() {
		return ""
	}
	switch strings.ToUpper(lines.Fields[0]) {
	case "VER":
		return ".cbf"
	case "NAME", "ROWS", "OBJSENSE":
		return ".mps"
	}
	// An SDPA file opens with two lines of one number each, and its entries have five.
	for range 2 {
		if len(leadingNumbers(lines.Text)) != 1 || !lines.Next() {
			return ""
		}
	}
	for lines.Next() {
		if len(leadingNumbers(lines.Text)) == sdpaEntryFields {
			return ".dat-s"
		}
	}
	return ""
}

// lineOf returns the line that a row was read from, or 0 if it came from no file.
func lineOf(lines []int, row int) int {
	if row >= len(lines) {
		return 0
	}
	return lines[row]
}
