package problems

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/scan"
	"qcompile/problems/internal/table"
)

// Samples are labelled points, one a row.
type Samples struct {
	Name     string
	Features []string
	Points   *mat.Dense
	Labels   []string

	sparse bool  // whether a feature that is not listed is 0
	lines  []int // of the rows in the file, if there is one
}

// ReadSamples reads a LIBSVM file or a table. In a table, labelColumn is the
// name or the number (from 1) of the column of labels. If it is empty, that is
// the column headed label, class, target or y, or else the last.
func ReadSamples(path, labelColumn string) (*Samples, error) {
	return read(path, func(name, text string) (*Samples, error) { return parseSamples(name, text, labelColumn) })
}

var libsvmLine = regexp.MustCompile(`(?m)^[ \t]*[^\s,;#:]+[ \t]+(qid:\d+[ \t]+)?\d+:[^\s:;]+([ \t]+\d+:|[ \t]*$|[ \t]+#)`)

func parseSamples(name, text, labelColumn string) (*Samples, error) {
	const sniffedBytes = 1 << 16
	if libsvmLine.MatchString(text[:min(len(text), sniffedBytes)]) {
		return parseLIBSVM(name, text)
	}
	return parseSampleTable(name, text, labelColumn)
}

func parseLIBSVM(name, text string) (*Samples, error) {
	type feature struct {
		row, index int
		value      float64
	}
	var features []feature
	samples := &Samples{Name: name, sparse: true}
	lowest, highest := 1, 1 // Indices start at 1, or at 0 in scikit-learn's files.
	lines := scan.New(name, text, "#")
	for lines.Next() {
		content, _, _ := strings.Cut(lines.Text, "#")
		fields := strings.Fields(content)
		label, seen := lines.Number(fields[0]), map[int]bool{}
		for _, field := range fields[1:] {
			indexText, valueText, found := strings.Cut(field, ":")
			if !found {
				lines.Failf("expected index:value, found %s", textfile.Quote(field))
			}
			if indexText == "qid" {
				continue
			}
			index := lines.Whole(indexText, "a feature's index", 0, maxDimension)
			if seen[index] {
				lines.Failf("feature %d is given twice", index)
			}
			seen[index], lowest, highest = true, min(lowest, index), max(highest, index)
			features = append(features, feature{len(samples.Labels), index, lines.Number(valueText)})
		}
		samples.Labels, samples.lines = append(samples.Labels, numericLabel(label)), append(samples.lines, lines.Line)
		if len(samples.Labels)*highest > maxEntries {
			lines.Failf("rows times features is more than the limit of %d", maxEntries)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	samples.Features = numberedFeatures(lowest, highest)
	samples.Points = mat.NewDense(len(samples.Labels), len(samples.Features), nil)
	for _, f := range features {
		samples.Points.Set(f.row, f.index-lowest, f.value)
	}
	return samples, nil
}

// numericLabel spells +1, 1 and 1.0 alike.
func numericLabel(value float64) string { return strconv.FormatFloat(value+0, 'g', -1, 64) }

func numberedFeatures(first, last int) (names []string) {
	for i := first; i <= last; i++ {
		names = append(names, "x"+strconv.Itoa(i))
	}
	return names
}

func parseSampleTable(name, text, labelColumn string) (*Samples, error) {
	cells, err := table.Parse(name, text)
	if err != nil {
		return nil, err
	}
	if len(cells.Rows) > 1 && isCountLine(cells.Rows[0].Filled(), len(cells.Rows[1].Cells)) {
		cells.Rows = cells.Rows[1:]
	}
	width, err := cells.Width()
	if err != nil {
		return nil, err
	}
	labels, err := findLabels(cells, width, labelColumn)
	if err != nil {
		return nil, err
	}
	columns := slices.DeleteFunc(columnRange(0, width), func(column int) bool { return column == labels || cells.IsIndex(column) })
	if len(columns) == 0 {
		return nil, textfile.Errorf(name, cells.Rows[0].Line, "a row needs a label and at least one feature")
	}
	samples := &Samples{Name: name, Features: numberedFeatures(1, len(columns))}
	if cells.Header.Cells != nil {
		if err := cells.CheckNames(columns); err != nil {
			return nil, err
		}
		for i, column := range columns {
			samples.Features[i] = cells.Header.Cells[column]
		}
	}
	if samples.Points, err = numbers(cells, columns); err != nil {
		return nil, err
	}
	for _, row := range cells.Rows {
		label := row.Cells[labels]
		if label == "" || table.IsNumber(label) {
			value, err := cells.Number(row, labels)
			if err != nil {
				return nil, err
			}
			label = numericLabel(value)
		}
		samples.Labels, samples.lines = append(samples.Labels, label), append(samples.lines, row.Line)
	}
	return samples, nil
}

// isCountLine recognises the first line of scikit-learn's data sets: the
// numbers of rows and features, then the names of the classes.
func isCountLine(cells []string, width int) bool {
	return len(cells) > 3 && table.IsNumber(cells[0]) && cells[1] == strconv.Itoa(width-1) &&
		!slices.ContainsFunc(cells[2:], table.IsNumber)
}

func findLabels(cells *table.Table, width int, wanted string) (int, error) {
	if wanted == "" {
		headings := []string{"label", "class", "target", "y"}
		if indexOfName(cells.Header.Cells, "x") >= 0 { // Then y is a coordinate.
			headings = headings[:3]
		}
		for _, heading := range headings {
			if column := indexOfName(cells.Header.Cells, heading); column >= 0 {
				return column, nil
			}
		}
		if column := slices.IndexFunc(cells.Rows[0].Cells, table.IsText); column >= 0 && isTextColumn(cells, column) {
			return column, nil
		}
		return width - 1, nil
	}
	if column := indexOfName(cells.Header.Cells, wanted); column >= 0 {
		return column, nil
	}
	if number, err := strconv.Atoi(wanted); err == nil && 1 <= number && number <= width {
		return number - 1, nil
	}
	choices := fmt.Sprintf("a number from 1 to %d", width)
	if cells.Header.Cells != nil {
		choices += " or one of " + someNames(cells.Header.Cells)
	}
	return 0, invalid(cells.File, "there is no label column %s; give %s", textfile.Quote(wanted), choices)
}

func isTextColumn(cells *table.Table, column int) bool {
	return !cells.IsIndex(column) && !slices.ContainsFunc(cells.Rows, func(row table.Row) bool { return table.IsNumber(row.Cells[column]) })
}

// RandomSamples draws the family SVM(n, m, p): m training points and ⌊m/3⌋ test
// points (at least one) from the standard normal distribution in n dimensions.
// A point's label is its side of a random hyperplane through the origin,
// flipped with probability p. The first two training points are reflected
// through the origin if need be, so that both classes occur.
func RandomSamples(n, m int, p float64, seed uint64) (training, test *Samples, err error) {
	switch {
	case n < 1 || m < 2 || !(0 <= p && p <= 1):
		return nil, nil, invalid("", "SVM(n, m, p) needs n ≥ 1, m ≥ 2 and p from 0 to 1, not (%d, %d, %v)", n, m, p)
	case n > maxDimension || m > maxDimension || n*m > maxEntries:
		return nil, nil, tooManyVariables("", max(n, m, n+2*m))
	}
	random := newRandom(seed, sampleStream)
	normal := normalVector(random, n)
	draw := func(count int, forced ...bool) *Samples {
		samples := &Samples{Name: fmt.Sprintf("SVM(%d, %d, %v)", n, m, p), Features: numberedFeatures(1, n), Points: mat.NewDense(count, n, nil)}
		for i := range count {
			point := normalVector(random, n)
			positive := (floats.Dot(normal, point) > 0) != (random.Float64() < p)
			if i < len(forced) && positive != forced[i] {
				floats.Scale(-1, point)
				positive = forced[i]
			}
			label := "-1"
			if positive {
				label = "1"
			}
			samples.Points.SetRow(i, point)
			samples.Labels = append(samples.Labels, label)
		}
		return samples
	}
	return draw(m, true, false), draw(max(1, m/3)), nil
}
