package table

import (
	"regexp"
	"strconv"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/scan"
)

// notation records the first lines whose numbers can only have a decimal point,
// and only a decimal comma. Each is 0 if there is none.
type notation struct{ pointLine, commaLine int }

var (
	groupedWithPoint = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+(\.\d*)?$`)
	groupedWithComma = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+(,\d*)?$`)
	dropCurrency     = strings.NewReplacer("$", "", "€", "", "£", "", "¥", "")
)

// plain rewrites a cell as a plain number, on the assumption that its decimal
// mark is the one given, and reports whether it is then a number.
func plain(cell string, mark rune) (string, bool) {
	if strings.ContainsAny(cell, "$€£¥") {
		cell = strings.TrimSpace(dropCurrency.Replace(cell))
	}
	grouped, other := groupedWithPoint, ","
	if mark == ',' {
		grouped, other = groupedWithComma, "."
	}
	if !strings.Contains(cell, other) {
		number := strings.Replace(cell, ",", ".", 1)
		if _, ok := scan.Float(number); ok {
			return number, true
		}
	}
	if len(cell) < len("1,000") || !grouped.MatchString(cell) {
		return cell, false
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == mark:
			return '.'
		case strings.ContainsRune("0123456789-+−", r):
			return r
		}
		return -1
	}, cell), true
}

// IsNumber reports whether a cell is a number in some notation, finite or not.
func IsNumber(cell string) bool {
	if _, ok := plain(cell, '.'); ok {
		return true
	}
	if _, ok := plain(cell, ','); ok {
		return true
	}
	_, err := strconv.ParseUint(cell, 0, 64)
	return err == nil
}

func detectNotation(rows []Row) (found notation) {
	for _, row := range rows {
		for _, cell := range row.Cells {
			// Only a comma can add to what is known, once a point has been seen.
			if !strings.Contains(cell, ",") && (found.pointLine > 0 || !strings.Contains(cell, ".")) {
				continue
			}
			_, point := plain(cell, '.')
			_, comma := plain(cell, ',')
			if point && !comma && found.pointLine == 0 {
				found.pointLine = row.Line
			}
			if comma && !point && found.commaLine == 0 {
				found.commaLine = row.Line
			}
		}
	}
	return found
}

// Number returns a cell's finite value, in the notation of the whole table.
func (t *Table) Number(row Row, column int) (float64, error) {
	cell, mark := row.Cells[column], '.'
	if t.notation.commaLine > 0 && t.notation.pointLine == 0 {
		mark = ','
	}
	number, ok := plain(cell, mark)
	switch {
	case cell == "":
		return 0, t.Errorf(row, column, "the cell is empty")
	case !ok && strings.Contains(cell, ",") && IsNumber(cell):
		return 0, t.Errorf(row, column, "%s has a decimal comma, but line %d has a decimal point", textfile.Quote(cell), t.notation.pointLine)
	case t.commaIsAmbiguous(cell):
		return 0, t.Errorf(row, column, "%v", scan.AmbiguityError(cell))
	}
	value, err := scan.Finite(number, cell)
	if err != nil {
		return 0, t.Errorf(row, column, "%v", err)
	}
	return value, nil
}

// commaIsAmbiguous reports a number such as 1,234 in a table that shows neither notation, or both.
func (t *Table) commaIsAmbiguous(cell string) bool {
	if (t.notation.pointLine > 0) != (t.notation.commaLine > 0) || !strings.Contains(cell, ",") {
		return false
	}
	_, point := plain(cell, '.')
	_, comma := plain(cell, ',')
	return point && comma
}
