package barrier

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

// program is an SDP with each matrix as a slice of blocks. A diagonal block of the
// source becomes blocks of side 1.
type program struct {
	blocks
	source *problems.SDP
	// a has a row for each constraint matrix.
	a    *linalg.Sparse
	b, c []float64
	// kept numbers the source's constraints that remain, and scales are the factors on them.
	kept   []int
	scales []float64
	// firstSpan is the number of the first block that each of the source's became.
	firstSpan []int
}

func newProgram(source *problems.SDP) *program {
	p := &program{source: source, b: linalg.Scaled(1, source.B), scales: linalg.Ones(len(source.B))}
	for _, block := range source.Blocks {
		p.firstSpan = append(p.firstSpan, len(p.spans))
		if !block.Diagonal {
			p.add(block.Size)
			continue
		}
		for range block.Size {
			p.add(1)
		}
	}
	p.c = make([]float64, p.length)
	p.visit(source.C, func(index int, value float64) { p.c[index] += value })
	rows := linalg.NewBuilder(p.length)
	for i, constraint := range source.A {
		p.kept = append(p.kept, i)
		p.visit(constraint, rows.Add)
		rows.EndRow()
	}
	p.a = rows.Matrix()
	return p
}

// visit lists the entries of both triangles.
func (p *program) visit(m problems.SparseMatrix, add func(index int, value float64)) {
	for _, e := range m {
		if p.source.Blocks[e.Block].Diagonal {
			add(p.spans[p.firstSpan[e.Block]+e.Row].start, e.Value)
			continue
		}
		s := p.spans[p.firstSpan[e.Block]]
		if add(s.index(e.Row, e.Column), e.Value); e.Row != e.Column {
			add(s.index(e.Column, e.Row), e.Value)
		}
	}
}

// normalize gives each constraint matrix a Frobenius norm of 1.
func (p *program) normalize() {
	for i := range p.b {
		_, values := p.a.Row(i)
		p.scales[i] = 1 / cmp.Or(floats.Norm(values, 2), 1)
	}
	p.a = p.a.Scaled(p.scales, linalg.Ones(p.length))
	floats.Mul(p.b, p.scales)
}

// sourceX returns a matrix in the source's blocks.
func (p *program) sourceX(x []float64) []mat.Symmetric {
	matrices := make([]mat.Symmetric, len(p.source.Blocks))
	for i, block := range p.source.Blocks {
		if s := p.spans[p.firstSpan[i]]; block.Diagonal {
			matrices[i] = mat.NewDiagDense(block.Size, x[s.start:s.start+block.Size])
		} else {
			matrices[i] = mat.NewSymDense(block.Size, s.of(x))
		}
	}
	return matrices
}

// sourceY returns the multipliers of the source's constraints.
func (p *program) sourceY(y []float64) []float64 {
	multipliers := make([]float64, len(p.source.B))
	for i, constraint := range p.kept {
		multipliers[constraint] = p.scales[i] * y[i]
	}
	return multipliers
}

// spectralNorm returns that of a symmetric matrix.
func (p *program) spectralNorm(m []float64) float64 {
	return floats.Norm(p.eigenvalues(m), math.Inf(1))
}

// packing returns the matrix whose orthonormal rows take a slice of blocks to the
// entries, on and above the diagonal, that are kept.
func (p *program) packing(kept func(index int) bool) *linalg.Sparse {
	rows := linalg.NewBuilder(p.length)
	for _, s := range p.spans {
		for i := range s.size {
			for j := i; j < s.size; j++ {
				if !kept(s.index(i, j)) {
					continue
				}
				weight := 1 / math.Sqrt2
				if i == j {
					weight = 0.5 // The two terms below are one entry.
				}
				rows.Add(s.index(i, j), weight)
				rows.Add(s.index(j, i), weight)
				rows.EndRow()
			}
		}
	}
	return rows.Matrix()
}

// vectorization returns the matrix that takes a slice of blocks to the paper's
// vec: every entry of the whole matrix, row by row, leaving out the rows and
// columns that no constraint has. Its transpose symmetrises.
func (p *program) vectorization() (vec *linalg.Sparse, side int) {
	used := make([]bool, p.side)
	p.a.DoNonZero(func(_, index int, _ float64) {
		block, row, _ := p.locate(index)
		used[p.spans[block].first+row] = true
	})
	type place struct {
		span
		row int
	}
	var kept []place
	for _, s := range p.spans {
		for i := range s.size {
			if used[s.first+i] {
				kept = append(kept, place{s, i})
			}
		}
	}
	rows := linalg.NewBuilder(p.length)
	for _, i := range kept {
		for _, j := range kept {
			if i.span == j.span {
				rows.Add(i.index(i.row, j.row), 0.5)
				rows.Add(i.index(j.row, i.row), 0.5)
			}
			rows.EndRow()
		}
	}
	return rows.Matrix(), len(kept)
}

func weighted(weights, v []float64) []float64 {
	return floats.MulTo(make([]float64, len(v)), weights, v)
}

func norm(v []float64) float64 { return floats.Norm(v, 2) }
