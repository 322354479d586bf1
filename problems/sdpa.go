package problems

import (
	"slices"
	"strings"
	"unicode"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/scan"
)

// sdpaEntryFields counts the matrix, block, row, column and value of an entry.
const sdpaEntryFields = 5

// parseSDPA reads the sparse format of SDPA and SDPLIB.
func parseSDPA(name, text string) (*SDP, error) {
	lines := scan.New(name, text, `"*#`)
	program := &SDP{Name: name}
	var constraints, blocks int
	sdpaList(lines, 1, "the number of constraints", func(field string) {
		constraints = lines.Whole(field, "the number of constraints", 1, maxDimension)
	})
	sdpaList(lines, 1, "the number of blocks", func(field string) {
		blocks = lines.Whole(field, "the number of blocks", 1, maxPackedEntries)
	})
	sdpaList(lines, blocks, "the block sizes", func(field string) {
		size := lines.Whole(field, "a block's size", -maxPackedEntries, maxPackedEntries)
		if size == 0 {
			lines.Failf("a block's size is 0")
		}
		program.Blocks = append(program.Blocks, Block{Size: max(size, -size), Diagonal: size < 0})
	})
	if err := checkBlocks(program.Blocks); err != nil {
		lines.Failf("%v", err)
	}
	sdpaList(lines, constraints, "the objective vector", func(field string) { program.B = append(program.B, lines.Number(field)) })
	matrices := sdpaEntries(lines, constraints, program.Blocks)
	if !slices.ContainsFunc(matrices, func(m SparseMatrix) bool { return len(m) > 0 }) {
		lines.Failf("the file ends before the entries of the matrices")
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	program.C, program.A = matrices[0], matrices[1:]
	program.origin = program.ownOrigin()
	return program, nil
}

// sdpaList reads count numbers, which may run over several lines.
func sdpaList(lines *scan.Scanner, count int, what string, use func(field string)) {
	for remaining := count; remaining > 0 && lines.Need(what); {
		fields := leadingNumbers(lines.Text)
		if len(fields) > remaining || len(fields) == 0 && strings.TrimFunc(lines.Text, isSDPASeparator) != "" {
			lines.Failf("expected %d more for %s, found %s", remaining, what, textfile.Quote(strings.TrimSpace(lines.Text)))
		}
		for _, field := range fields {
			use(field)
		}
		remaining -= len(fields)
	}
}

func sdpaEntries(lines *scan.Scanner, constraints int, blocks []Block) []SparseMatrix {
	matrices := make([]SparseMatrix, constraints+1)
	given := map[[4]int]Entry{}
	for lines.Next() {
		fields := leadingNumbers(lines.Text)
		if len(fields) != sdpaEntryFields {
			lines.Failf("expected five numbers (matrix, block, row, column, value), found %s", textfile.Quote(strings.TrimSpace(lines.Text)))
			break
		}
		matrix := lines.Whole(fields[0], "the matrix", 0, constraints)
		block := lines.Whole(fields[1], "the block", 1, len(blocks)) - 1
		if lines.Err() != nil {
			break
		}
		row := lines.Whole(fields[2], "the row", 1, blocks[block].Size) - 1
		column := lines.Whole(fields[3], "the column", 1, blocks[block].Size) - 1
		value := lines.Number(fields[4])
		upper := Entry{block, min(row, column), max(row, column), value}
		place := [4]int{matrix, block, upper.Row, upper.Column}
		earlier, repeated := given[place]
		switch {
		case blocks[block].Diagonal && row != column:
			lines.Failf("block %d is diagonal, but this entry is off its diagonal", block+1)
		case repeated && (earlier.Row == row || earlier.Value != value): // A mirror image adds nothing, and is allowed.
			lines.Failf("this entry of matrix %d is given twice", matrix)
		case !repeated && value != 0:
			matrices[matrix] = append(matrices[matrix], upper)
		}
		given[place] = Entry{block, row, column, value}
	}
	return matrices
}

func isSDPASeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",(){}=", r) }

// leadingNumbers returns the fields of a line of SDPA up to the first that is
// not a number, since the format allows remarks such as "3 = mDIM".
func leadingNumbers(line string) []string {
	line, _, _ = strings.Cut(line, "=")
	fields := strings.FieldsFunc(line, isSDPASeparator)
	for i, field := range fields {
		if _, ok := scan.Float(field); !ok {
			return fields[:i]
		}
	}
	return fields
}
