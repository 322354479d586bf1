package ipm

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
)

// maxBasisDim bounds the feasible methods, whose Newton matrix is dense.
const maxBasisDim = 3000

// nullSpace returns the matrix B of the feasible methods. Its columns span the
// directions that keep a point of the embedding feasible.
func (p *path) nullSpace(ctx context.Context, method Method) (*linalg.Sparse, error) {
	return interruptibly(ctx, func() (*linalg.Sparse, error) {
		switch {
		case method == FeasibleQR:
			return p.orthonormalBasis(), nil
		case p.source.Portfolio != nil && floats.Norm(p.a.Residual(p.b, p.program.cones.identity()), 2) > 0:
			return p.portfolioBasis(), nil
		}
		return p.eliminationBasis()
	})
}

// interruptibly returns as soon as ctx ends, which LAPACK by itself would not.
func interruptibly(ctx context.Context, compute func() (*linalg.Sparse, error)) (*linalg.Sparse, error) {
	var result *linalg.Sparse
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = compute()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// constraintColumns returns the transpose of the constraints from row first on,
// cut to the leading variables.
func (p *path) constraintColumns(first, variables int) blas64.General {
	dense := mat.NewDense(variables, p.conic+p.free-first, nil)
	p.constraints.DoNonZero(func(i, j int, value float64) {
		if i >= first && j < variables {
			dense.Set(j, i-first, value)
		}
	})
	return dense.RawMatrix()
}

// orthonormalBasis takes the last columns of Q in constraintsᵀ = Q·R.
func (p *path) orthonormalBasis() *linalg.Sparse {
	const blockSize = 64 // LAPACK's largest, which fixes the workspace.
	factors := p.constraintColumns(0, len(p.start))
	basis := mat.NewDense(factors.Rows, p.conic, nil)
	for j := range p.conic {
		basis.Set(factors.Cols+j, j, 1)
	}
	reflectors, work := make([]float64, factors.Cols), make([]float64, blockSize*(factors.Rows+blockSize))
	lapack64.Geqrf(factors, reflectors, work, len(work))
	lapack64.Ormqr(blas.Left, blas.NoTrans, factors, reflectors, basis.RawMatrix(), work, len(work))
	return linalg.FromMatrix(basis)
}

// eliminationBasis lets Gaussian elimination choose, for each constraint without a
// slack, an entry of (x, y) to solve for. Each other entry gives one direction.
func (p *path) eliminationBasis() (*linalg.Sparse, error) {
	factors, swaps := p.constraintColumns(p.conic, p.conic+p.free), make([]int, p.free)
	if !lapack64.Getrf(factors, swaps) {
		return nil, errors.New("the equality constraints are linearly dependent")
	}
	// With factors = (L₁; L₂)·U, the directions are the rows of (−L₂·L₁⁻¹, I).
	solved := blas64.General{Rows: p.conic, Cols: p.free, Stride: p.free, Data: factors.Data[p.free*p.free:]}
	blas64.Trsm(blas.Right, blas.NoTrans, -1,
		blas64.Triangular{Uplo: blas.Lower, Diag: blas.Unit, N: p.free, Stride: p.free, Data: factors.Data}, solved)
	directions := make([][]float64, p.conic)
	for j := range directions {
		v := make([]float64, len(p.start))
		copy(v, solved.Data[j*p.free:(j+1)*p.free])
		v[p.free+j] = 1
		for i := p.free - 1; i >= 0; i-- {
			v[i], v[swaps[i]] = v[swaps[i]], v[i]
		}
		directions[j] = v
	}
	return p.withSlacks(directions), nil
}

// portfolioBasis is eq C1 of Dalzell et al., with P at right angles to b̄ where
// the paper has b.
func (p *path) portfolioBasis() *linalg.Sparse {
	e := p.program.cones.identity()
	bBar := p.a.Residual(p.b, e)
	var directions [][]float64
	add := func(x []float64, tau, theta float64) []float64 {
		v := make([]float64, len(p.start))
		copy(v, x)
		p.x(v)[p.conic-1], p.y(v)[p.free-1] = tau, theta
		// The multiple of b̄ that meets the last constraint.
		missed := p.constraints.Times(v)[p.conic+p.free-1]
		floats.AddScaled(p.y(v)[:len(bBar)], -missed/floats.Dot(bBar, bBar), bBar)
		directions = append(directions, v)
		return v
	}
	pivot := 0
	for j, entry := range bBar {
		if math.Abs(entry) > math.Abs(bBar[pivot]) {
			pivot = j
		}
	}
	for j, entry := range bBar {
		if j != pivot {
			y := p.y(add(nil, 0, 0))
			y[j], y[pivot] = 1, -entry/bBar[pivot]
		}
	}
	trades, holdings := p.source.Portfolio.NullSpace()
	for j := range trades.RawMatrix().Cols {
		add(over(mat.Col(nil, j, trades), p.primalUnits), 0, 0)
	}
	add(e, 1, 1)
	add(over(holdings, p.primalUnits), 1, 0)
	return p.withSlacks(directions)
}

// withSlacks fills in each direction's s, which its x and y fix, and returns the
// directions as columns.
func (p *path) withSlacks(directions [][]float64) *linalg.Sparse {
	rows := linalg.NewBuilder(len(p.start))
	for _, v := range directions {
		floats.ScaleTo(p.s(v), -1, p.constraints.Times(v)[:p.conic])
		rows.AddVector(0, 1, v)
		rows.EndRow()
	}
	return rows.Matrix().Transposed()
}
