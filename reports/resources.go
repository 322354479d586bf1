package reports

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"qcompile/passes"
)

// mark is a caution that a row of costs may carry.
type mark struct {
	word, meaning string
	applies       func(passes.Resources) bool
}

var marks = []mark{
	{"sampled", "a seeded sample of the distinct rotations was synthesised; ± is a standard error of the T-count", func(r passes.Resources) bool { return r.Sampled }},
	{"shared", "one circuit's count stands for others of its shape", func(r passes.Resources) bool { return r.Shared }},
	{"stand-in", "generic angles were synthesised in place of the true phases", func(r passes.Resources) bool { return r.StandIn }},
	{"depth-bound", "the T-depth is that of a schedule made call by call, an upper bound", func(r passes.Resources) bool { return r.DepthIsBound }},
}

// Resources returns the table of costs by subroutine. A row's figures are totals
// over all its calls, and include the rows indented under it.
func Resources(total passes.Resources) Table {
	table := Table{Columns: []string{"Subroutine", "Calls", "T per call", "T-count", "Share", "T-depth", "Qubits", "Notes"}}
	used := map[string]bool{}
	var add func(path Path, r passes.Resources)
	add = func(path Path, r passes.Resources) {
		path = append(slices.Clip(path), r.Name)
		for _, m := range marks {
			used[m.word] = used[m.word] || m.applies(r)
		}
		table.Add(path, r.Calls, perCall(r), r.TCount, share(r.TCount, total.TCount), r.TDepth, r.Qubits, marksOf(r))
		for _, child := range r.Children {
			add(path, child)
		}
	}
	add(nil, total)

	if digits := total.TCount.String(); len(digits) > maxSpelledDigits && total.Exact {
		table.Notes = append(table.Notes, "The T-count in full is "+digits+".")
	}
	for _, m := range marks {
		if used[m.word] {
			table.Notes = append(table.Notes, m.word+": "+m.meaning+".")
		}
	}
	return table
}

func marksOf(r passes.Resources) string {
	var words []string
	for _, m := range marks {
		if m.applies(r) {
			words = append(words, m.word)
		}
	}
	if r.Sampled {
		words[0] += fmt.Sprintf(" ±%.2g", r.StdErr)
	}
	return strings.Join(words, ", ")
}

// perCall returns the mean T-count of a call, to the nearest whole number.
func perCall(r passes.Resources) any {
	if r.Calls.Sign() == 0 {
		return nil
	}
	mean := new(big.Int).Rsh(r.Calls, 1)
	return mean.Quo(mean.Add(mean, r.TCount), r.Calls)
}

func share(part, whole *big.Int) any {
	if whole.Sign() == 0 {
		return nil
	}
	return Share(ratio(part, whole))
}

// Change returns the table of a circuit's costs before and after optimisation.
func Change(before, after passes.Resources) Table {
	table := Table{Columns: []string{"Cost", "Before", "After"}}
	table.Add("T-count", before.TCount, after.TCount)
	table.Add("T-depth", before.TDepth, after.TDepth)
	table.Add("Depth", before.Depth, after.Depth)
	table.Add("Clifford gates", before.Cliffords, after.Cliffords)
	table.Add("Measurements", before.Measurements, after.Measurements)
	table.Add("Qubits", before.Qubits, after.Qubits)
	return table
}
