package blockenc

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"qcompile/ir"
	"qcompile/subroutines/arithmetic"
	"qcompile/subroutines/internal/lookup"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
)

// MaxBlocks is the most blocks that one matrix is assembled from.
const MaxBlocks = 1 << 10

// Placed is a block of a larger matrix, with its first entry at Row and Col.
type Placed struct {
	Row, Col int
	Encoding spec.BlockEncoding
}

// Assemble encodes the rows×cols matrix that is the sum of the placed blocks,
// which may overlap, and is zero elsewhere. Its α is [AssembledAlpha]. Its error
// is that of the worst block, plus opts.Eps for its own rotations.
func Assemble(rows, cols int, blocks []Placed, opts spec.Options) (spec.BlockEncoding, error) {
	return assemble("block assembly", rows, cols, blocks, opts)
}

// AssembledAlpha returns the normalisation that Assemble gives: √(R·C), where R
// is the largest sum of α over the blocks that meet one row, and C the same for
// a column. It reads no Routine, so the blocks need not be built.
func AssembledAlpha(blocks []Placed) float64 {
	return math.Sqrt(rowAxis(blocks).heaviest()) * math.Sqrt(columnAxis(blocks).heaviest())
}

// assemble chooses among the blocks that meet the input column, moves that
// block's corner to zero, applies it, moves the result to the block's rows, and
// undoes the choice among the blocks that meet the output row.
func assemble(name string, rows, cols int, blocks []Placed, opts spec.Options) (spec.BlockEncoding, error) {
	if err := cmp.Or(opts.Check(), checkPlaces(rows, cols, blocks)); err != nil {
		return spec.BlockEncoding{}, err
	}
	ancillas, worst := 1, 0.0
	for _, block := range blocks {
		ancillas, worst = max(ancillas, ancillaQubits(block.Encoding)), max(worst, block.Encoding.Eps)
	}
	width := spec.IndexQubits(max(rows, cols))
	byColumn, byRow := columnAxis(blocks), rowAxis(blocks)
	// One more choice takes the weight that no block uses, and leaves the block.
	choices := len(blocks)
	if !byColumn.isEven(1<<width) || !byRow.isEven(1<<width) {
		choices++
	}
	choiceQubits, share := spec.IndexQubits(choices), opts.WithEps(prepare.Budget(opts.Eps)/2)

	b := ir.NewBuilder(name)
	data, block := b.Port(spec.DataPort, width), b.Port(spec.BlockPort, choiceQubits+ancillas)
	choice, shared := block.Slice(0, choiceQubits), block.Slice(choiceQubits, block.Len())
	b.Call(byColumn.chooser(width, choices, share), data, choice)
	b.Call(byColumn.shifter(width, choiceQubits).Adjoint(), choice, data)
	logic.Iterate(b, choice, choices, func(k int, active ir.Qubit) {
		if k < len(blocks) {
			apply(b, blocks[k].Encoding, data, shared, active)
		} else {
			b.CX(active, shared.At(0))
		}
	})
	b.Call(byRow.shifter(width, choiceQubits), choice, data)
	b.Call(byRow.chooser(width, choices, share).Adjoint(), data, choice)
	e := spec.BlockEncoding{
		Routine: b.Build(), Rows: rows, Cols: cols, Alpha: AssembledAlpha(blocks), Eps: worst + prepare.Achieved(opts.Eps),
	}
	return e, nil
}

func checkPlaces(rows, cols int, blocks []Placed) error {
	if len(blocks) == 0 || len(blocks) > MaxBlocks {
		return fmt.Errorf("a matrix is assembled from 1 to %d blocks, not %d", MaxBlocks, len(blocks))
	}
	if err := checkDims(rows, cols); err != nil {
		return err
	}
	for _, block := range blocks {
		if e := block.Encoding; min(block.Row, block.Col) < 0 || block.Row > rows-e.Rows || block.Col > cols-e.Cols {
			return fmt.Errorf("a %d×%d block at (%d, %d) does not fit in a %d×%d matrix", e.Rows, e.Cols, block.Row, block.Col, rows, cols)
		}
	}
	return nil
}

// axis holds each block's extent along the rows, or along the columns.
type axis []extent

type extent struct {
	first, end int
	alpha      float64
}

func rowAxis(blocks []Placed) axis {
	var a axis
	for _, block := range blocks {
		a = append(a, extent{block.Row, block.Row + block.Encoding.Rows, block.Encoding.Alpha})
	}
	return a
}

func columnAxis(blocks []Placed) axis {
	var a axis
	for _, block := range blocks {
		a = append(a, extent{block.Col, block.Col + block.Encoding.Cols, block.Encoding.Alpha})
	}
	return a
}

func (e extent) meets(index int) bool { return e.first <= index && index < e.end }

// weight returns the sum of α over the blocks that meet an index.
func (a axis) weight(index int) float64 {
	sum := 0.0
	for _, e := range a {
		if e.meets(index) {
			sum += e.alpha
		}
	}
	return sum
}

func (a axis) heaviest() float64 {
	heaviest := 0.0
	for _, e := range a {
		heaviest = max(heaviest, a.weight(e.first))
	}
	return heaviest
}

// runs returns where each run of indices below n starts that meets the same blocks.
func (a axis) runs(n int) []int {
	starts := []int{0}
	for _, e := range a {
		starts = append(starts, e.first, e.end%n)
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// isEven reports whether every index below n has the same weight.
func (a axis) isEven(n int) bool {
	heaviest := a.heaviest()
	return !slices.ContainsFunc(a.runs(n), func(start int) bool { return a.weight(start) != heaviest })
}

// maxChoiceRotations is the size of table from which a lookup of angles costs
// less than a rotation for each, even with a phase gradient to prepare.
const maxChoiceRotations = 64

// chooser prepares, given an index, each block that meets it with the amplitude
// √(α/heaviest).
func (a axis) chooser(width, choices int, opts spec.Options) *ir.Routine {
	starts, heaviest := a.runs(1<<width), a.heaviest()
	states := prepare.States{DataQubits: spec.IndexQubits(choices)}
	for _, start := range starts {
		amplitudes := make([]float64, len(a)+1)
		for k, e := range a {
			if e.meets(start) {
				amplitudes[k] = math.Sqrt(e.alpha)
			}
		}
		amplitudes[len(a)] = math.Sqrt(heaviest - a.weight(start))
		states.Vectors = append(states.Vectors, amplitudes[:choices])
	}
	method := prepare.Multiplexed
	if len(starts)*choices > maxChoiceRotations {
		method = prepare.Lookup
	}

	b := ir.NewBuilder("block choice")
	index, choice := b.Port("index", width), b.Port("choice", states.DataQubits)
	var run ir.Qubits
	b.Within(func() {
		finder := runFinder(starts, width)
		run = b.Allocate(finder.Port(spec.DataPort).Len)
		b.Call(finder, index, run)
	}, func() {
		states.IndexQubits = run.Len()
		b.Call(method(states, opts), run, choice)
	})
	return b.Build()
}

// shifter adds the chosen block's first index into the data.
func (a axis) shifter(width, choiceQubits int) *ir.Routine {
	firsts := make([]uint64, len(a))
	for k, e := range a {
		firsts[k] = uint64(e.first)
	}
	return indexShift(firsts, choiceQubits, width)
}

// indexShift adds offsets[choice] into an index, on ports in that order.
func indexShift(offsets []uint64, choiceQubits, width int) *ir.Routine {
	b := ir.NewBuilder("index shift")
	choice, index := b.Port("choice", choiceQubits), b.Port("index", width)
	if slices.Max(offsets) > 0 {
		var offset ir.Qubits
		b.Within(func() {
			offset = b.Allocate(width)
			lookup.Padded(offsets, choiceQubits).Read(b, choice, offset)
		}, func() { arithmetic.Add(b, offset, index) })
	}
	return b.Build()
}

// runFinder XORs into its data the number of the run that holds its address.
// The runs start at rising addresses, the first at 0. A single run has no number.
func runFinder(starts []int, width int) *ir.Routine {
	b := ir.NewBuilder("range lookup")
	address, run := b.Port(spec.AddressPort, width), b.Port(spec.DataPort, bitsFor(len(starts)))
	if len(starts) > 1 {
		lookup.Runs(starts, width).Read(b, address, run)
	}
	return b.Build()
}

// bitsFor returns how many bits tell n things apart: none for one.
func bitsFor(n int) int { return min(n-1, spec.IndexQubits(n)) }
