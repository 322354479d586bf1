package problems

import (
	"errors"
	"testing"

	"qcompile/internal/textfile"
)

func expectInputError(t *testing.T, err error) {
	t.Helper()
	if _, ok := errors.AsType[*textfile.Error](err); err != nil && !ok {
		t.Errorf("got %T: %v", err, err)
	}
}

// fuzzFormat requires every text to give an input error or a valid problem
// whose points can be mapped back.
func fuzzFormat(f *testing.F, extension string) {
	for _, test := range solvedByHand {
		if text := lines(test.text); extensionOfContent(text) == extension {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		problem, err := parseProblem("f"+extension, text)
		if expectInputError(t, err); err != nil {
			return
		}
		if err := problem.Validate(); err != nil {
			t.Fatal(err)
		}
		if program, ok := problem.(*ConeProgram); ok {
			program.Recover(make([]float64, len(program.C)), make([]float64, len(program.B)))
		}
	})
}

func FuzzMPS(f *testing.F)  { fuzzFormat(f, ".mps") }
func FuzzCBF(f *testing.F)  { fuzzFormat(f, ".cbf") }
func FuzzSDPA(f *testing.F) { fuzzFormat(f, ".dat-s") }

// FuzzTables gives each text to every reader of tables, LIBSVM and Matrix Market.
func FuzzTables(f *testing.F) {
	for _, test := range append(goodTables, badTables...) {
		f.Add(lines(test[1]))
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range shown {
			_, err := parse(text)
			expectInputError(t, err)
		}
	})
}
