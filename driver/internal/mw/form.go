package mw

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

// The largest programs that are taken. Each check decomposes a dense matrix.
const (
	MaxDimension   = 512
	MaxConstraints = 2048
)

// form is a program with every matrix scaled to norm 1:
//
//	maximise Tr(C·X) subject to Tr(A_j·X) = b_j, X ⪰ 0.
//
// The loop reads each equation as two inequalities, and adds Tr X ≤ R.
type form struct {
	program *problems.SDP
	dim     int
	// matrices holds C and then each A_j that is not zero. The other lists match it.
	matrices []*linalg.Sparse
	// b has 0 for C. origins has each constraint's index in the program.
	b, norms []float64
	origins  []int
	// lowest and highest are each matrix's extreme eigenvalues.
	lowest, highest []float64
	// noObjective is whether C is zero. Then −I takes its place.
	noObjective bool
	// contradiction is a constraint that reads 0 = b for some other b, or −1.
	contradiction int
}

// Takes reports whether a program of this size is within the limits.
func Takes(dimension, constraints int) bool {
	return dimension <= MaxDimension && constraints <= MaxConstraints
}

func newForm(ctx context.Context, program *problems.SDP) (*form, error) {
	f := &form{program: program, dim: program.Dimension(), contradiction: -1}
	objective := assemble(program, program.C)
	if f.noObjective = objective.NonZeros() == 0; f.noObjective {
		objective = linalg.Combine(-1, nil, []*linalg.Sparse{objective})
	}
	if err := f.add(objective, 0, -1); err != nil {
		return nil, err
	}
	for i, entries := range program.A {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if a := assemble(program, entries); a.NonZeros() > 0 {
			if err := f.add(a, program.B[i], i); err != nil {
				return nil, err
			}
		} else if program.B[i] != 0 {
			f.contradiction = i
		}
	}
	return f, nil
}

// assemble returns a block-diagonal matrix in full.
func assemble(program *problems.SDP, entries problems.SparseMatrix) *linalg.Sparse {
	starts := make([]int, len(program.Blocks)+1)
	for k, block := range program.Blocks {
		starts[k+1] = starts[k] + block.Size
	}
	rows := make([]problems.SparseMatrix, program.Dimension())
	for _, entry := range entries {
		i, j := starts[entry.Block]+entry.Row, starts[entry.Block]+entry.Column
		rows[i] = append(rows[i], problems.Entry{Column: j, Value: entry.Value})
		if i != j {
			rows[j] = append(rows[j], problems.Entry{Column: i, Value: entry.Value})
		}
	}
	b := linalg.NewBuilder(len(rows))
	for _, row := range rows {
		for _, entry := range row {
			b.Add(entry.Column, entry.Value)
		}
		b.EndRow()
	}
	return b.Matrix()
}

func (f *form) add(a *linalg.Sparse, b float64, origin int) error {
	lowest, highest, err := extremes(a)
	if err != nil {
		return err
	}
	norm := max(-lowest, highest)
	f.matrices = append(f.matrices, linalg.Combine(0, []float64{1 / norm}, []*linalg.Sparse{a}))
	f.b, f.norms, f.origins = append(f.b, b/norm), append(f.norms, norm), append(f.origins, origin)
	f.lowest, f.highest = append(f.lowest, lowest/norm), append(f.highest, highest/norm)
	return nil
}

// extremes returns a matrix's least and greatest eigenvalues. It decomposes only
// the rows that are not zero, which are few in most constraints.
func extremes(a *linalg.Sparse) (lowest, highest float64, err error) {
	n, _ := a.Dims()
	position := map[int]int{}
	for i := range n {
		if cols, _ := a.Row(i); len(cols) > 0 {
			position[i] = len(position)
		}
	}
	// One row of zeros stands for all of them.
	support := mat.NewSymDense(min(len(position)+1, n), nil)
	a.DoNonZero(func(i, j int, value float64) { support.SetSym(position[i], position[j], value) })
	spectrum, err := linalg.Decompose(linalg.FromMatrix(support))
	if err != nil {
		return 0, 0, err
	}
	return floats.Min(spectrum.Values), floats.Max(spectrum.Values), nil
}

// combine returns shift·I plus the matrices with the given weights.
func (f *form) combine(shift float64, weights []float64) *linalg.Sparse {
	return linalg.Combine(shift, weights, f.matrices)
}

// spectralRange bounds the eigenvalues of a combination of the matrices.
func (f *form) spectralRange(weights []float64) (low, high float64) {
	for j, weight := range weights {
		low += math.Min(weight*f.lowest[j], weight*f.highest[j])
		high += math.Max(weight*f.lowest[j], weight*f.highest[j])
	}
	return low, high
}

// blocks cuts a matrix into the program's blocks.
func (f *form) blocks(x *mat.SymDense) []mat.Symmetric {
	var blocks []mat.Symmetric
	start := 0
	for _, block := range f.program.Blocks {
		blocks = append(blocks, x.SliceSym(start, start+block.Size))
		start += block.Size
	}
	return blocks
}

// multipliers returns weights of the constraints as the program's y.
func (f *form) multipliers(weights []float64) []float64 {
	y := make([]float64, len(f.program.B))
	for j := 1; j < len(weights); j++ {
		y[f.origins[j]] = weights[j] * f.norms[0] / f.norms[j]
	}
	return y
}
