package problems

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"qcompile/problems/internal/scan"
)

const matrixMarketBanner = "%matrixmarket"

func isMatrixMarket(text string) bool {
	start := strings.TrimLeft(text, " \t\n")
	return strings.Contains(strings.ToLower(start[:min(len(start), len(matrixMarketBanner)+1)]), matrixMarketBanner)
}

// matrixMarket is what a Matrix Market file's banner declares.
type matrixMarket struct {
	*scan.Scanner
	coordinate, pattern bool
	// mirror is the factor from an entry to its transpose, or 0 if there is no symmetry.
	mirror float64
	matrix *mat.Dense
}

func parseMatrixMarket(name, text string) (*mat.Dense, error) {
	file := &matrixMarket{Scanner: scan.New(name, text, "%")}
	if err := file.readBanner(name, text); err != nil {
		return nil, err
	}
	fields, what := 2, "the numbers of rows and columns"
	if file.coordinate {
		fields, what = 3, "the numbers of rows, columns and entries"
	}
	size := file.Expect(fields, what)
	rows := file.Whole(size[0], "the number of rows", 1, maxEntries)
	columns := file.Whole(size[1], "the number of columns", 1, maxEntries)
	if rows*columns > maxEntries {
		file.Failf("a %d by %d matrix has more than the limit of %d entries", rows, columns, maxEntries)
	}
	if file.mirror != 0 && rows != columns {
		file.Failf("a matrix with a symmetry must be square, not %d by %d", rows, columns)
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	file.matrix = mat.NewDense(rows, columns, nil)
	if file.coordinate {
		file.readCoordinates(file.Whole(size[2], "the number of entries", 0, math.MaxInt32))
	} else {
		file.readArray()
	}
	if file.Next() {
		file.Failf("there are more entries than the file declares")
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	return file.matrix, nil
}

func (f *matrixMarket) readBanner(name, text string) error {
	banner := scan.New(name, text, "")
	words := banner.Expect(5, "a banner such as %%MatrixMarket matrix coordinate real general")
	object, format, field, symmetry := strings.ToLower(words[1]), strings.ToLower(words[2]), strings.ToLower(words[3]), strings.ToLower(words[4])
	mirror, known := map[string]float64{"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[symmetry]
	f.coordinate, f.pattern, f.mirror = format == "coordinate", field == "pattern", mirror
	switch {
	case field == "complex":
		banner.Failf("complex matrices are not supported")
	case object != "matrix", !known, !f.coordinate && (format != "array" || f.pattern),
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, field):
		banner.Failf("%q is not a kind of Matrix Market file", strings.Join(words[1:], " "))
	}
	return banner.Err()
}

func (f *matrixMarket) readCoordinates(entries int) {
	rows, columns := f.matrix.Dims()
	width, what := 3, "an entry's row, column and value"
	if f.pattern {
		width, what = 2, "an entry's row and column"
	}
	given := make([]bool, rows*columns)
	for range entries {
		fields := f.Expect(width, what)
		row, column := f.Whole(fields[0], "the row", 1, rows)-1, f.Whole(fields[1], "the column", 1, columns)-1
		value := 1.0
		if !f.pattern {
			value = f.Number(fields[2])
		}
		if f.Err() != nil {
			return
		}
		// Readers differ on whether a repeat adds or replaces, so neither is assumed.
		if given[row*columns+column] || f.mirror != 0 && given[column*columns+row] {
			f.Failf("the entry (%d, %d) is given twice", row+1, column+1)
		}
		if f.mirror < 0 && row == column && value != 0 {
			f.Failf("a skew-symmetric matrix has a zero diagonal")
		}
		given[row*columns+column] = true
		f.set(row, column, value)
	}
}

// readArray reads by columns, and only the lower triangle if there is a symmetry.
func (f *matrixMarket) readArray() {
	rows, columns := f.matrix.Dims()
	for column := range columns {
		first := 0
		if f.mirror > 0 {
			first = column
		} else if f.mirror < 0 {
			first = column + 1
		}
		for row := first; row < rows && f.Err() == nil; row++ {
			f.set(row, column, f.Number(f.Expect(1, "one entry of the array")[0]))
		}
	}
}

func (f *matrixMarket) set(row, column int, value float64) {
	f.matrix.Set(row, column, value)
	if f.mirror != 0 && row != column {
		f.matrix.Set(column, row, f.mirror*value)
	}
}
