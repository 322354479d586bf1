package problems

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/table"
)

// ReadMatrix reads a real matrix from a Matrix Market file or from delimited
// text, which may have a header and row labels.
func ReadMatrix(path string) (*mat.Dense, error) { return read(path, parseMatrix) }

// ReadVector reads a matrix file of one row or one column.
func ReadVector(path string) ([]float64, error) { return read(path, parseVector) }

// ReadWords reads whole numbers below 2⁶⁴, in decimal or with a 0x or 0b
// prefix: one row, one column, or lines of words separated by spaces.
func ReadWords(path string) ([]uint64, error) { return read(path, parseWords) }

// ReadLinearSystem reads and validates a system. An empty vectorPath stands for
// a right-hand side of ones.
func ReadLinearSystem(matrixPath, vectorPath string) (*LinearSystem, error) {
	matrix, err := ReadMatrix(matrixPath)
	if err != nil {
		return nil, err
	}
	system := &LinearSystem{Name: matrixPath, A: matrix, B: slices.Repeat([]float64{1}, matrix.RawMatrix().Rows)}
	if vectorPath != "" {
		if system.B, err = ReadVector(vectorPath); err != nil {
			return nil, err
		}
	}
	if err := system.Validate(); err != nil {
		return nil, err
	}
	return system, nil
}

func parseMatrix(name, text string) (*mat.Dense, error) {
	if isMatrixMarket(text) {
		return parseMatrixMarket(name, text)
	}
	if strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".mtx") {
		// Read as a table, a list of coordinates would pass for three columns.
		return nil, textfile.Errorf(name, 1, "a Matrix Market file starts with a %%%%MatrixMarket banner")
	}
	cells, width, err := parseRectangle(name, text)
	if err != nil {
		return nil, err
	}
	first := 0
	if cells.HasRowLabels() {
		first = 1
	}
	return numbers(cells, columnRange(first, width))
}

// parseRectangle parses a table whose rows all have the width returned.
func parseRectangle(name, text string) (cells *table.Table, width int, err error) {
	if cells, err = table.Parse(name, text); err != nil {
		return nil, 0, err
	}
	width, err = cells.Width()
	return cells, width, err
}

func columnRange(first, end int) (columns []int) {
	for column := first; column < end; column++ {
		columns = append(columns, column)
	}
	return columns
}

// numbers returns some columns of a table as a matrix.
func numbers(cells *table.Table, columns []int) (*mat.Dense, error) {
	matrix := mat.NewDense(len(cells.Rows), len(columns), nil)
	for i, row := range cells.Rows {
		for j, column := range columns {
			value, err := cells.Number(row, column)
			if err != nil {
				return nil, err
			}
			matrix.Set(i, j, value)
		}
	}
	return matrix, nil
}

const notOneList = "expected one row or one column, found %d rows of %d; a number that holds a comma must be quoted"

func parseVector(name, text string) ([]float64, error) {
	matrix, err := parseMatrix(name, text)
	if err != nil {
		return nil, err
	}
	if rows, columns := matrix.Dims(); rows > 1 && columns > 1 {
		return nil, invalid(name, notOneList, rows, columns)
	}
	return matrix.RawMatrix().Data, nil
}

func parseWords(name, text string) ([]uint64, error) {
	cells, err := table.Parse(name, text)
	if err != nil {
		return nil, err
	}
	first := 0
	if cells.HasRowLabels() {
		first = 1
	}
	flowing := cells.SpaceSeparated() && cells.Header.Cells == nil
	var words []uint64
	for _, row := range cells.Rows {
		if !flowing && len(cells.Rows) > 1 && len(row.Cells) != first+1 {
			return nil, textfile.Errorf(name, row.Line, notOneList, len(cells.Rows), len(row.Cells))
		}
		for column := first; column < len(row.Cells); column++ {
			word, ok := parseWord(row.Cells[column])
			if !ok {
				return nil, cells.Errorf(row, column, "%s is not a whole number from 0 to 2^64-1", textfile.Quote(row.Cells[column]))
			}
			words = append(words, word)
		}
	}
	return words, nil
}

// parseWord also takes 5.0 and 5.000000e+00, as numerical tools write whole
// numbers, while they are small enough to be exact.
func parseWord(cell string) (uint64, bool) {
	const exactFloats = 1 << 53
	if word, err := strconv.ParseUint(strings.TrimPrefix(cell, "+"), 10, 64); err == nil {
		return word, true
	}
	if word, err := strconv.ParseUint(cell, 0, 64); err == nil {
		return word, true
	}
	value, err := strconv.ParseFloat(cell, 64)
	return uint64(value), err == nil && value >= 0 && value < exactFloats && value == float64(uint64(value))
}
