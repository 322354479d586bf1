package barrier

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
)

// dependentDistance is the squared distance from the span of the other constraints
// below which a normalised constraint lies in it.
const dependentDistance = 1e-14

// dropDependent removes the constraints that are combinations of others. Every
// Hessian would be singular with them, and noise would drive y along its kernel. It
// returns that kernel, in which a direction is a ray if it changes b·y.
func (p *program) dropDependent(ctx context.Context) (kernel [][]float64, err error) {
	gram, err := p.hessian(ctx, p.planHessian(), p.identity())
	if err != nil {
		return nil, err
	}
	var pivoted mat.PivotedCholesky
	pivoted.Factorize(gram, dependentDistance)
	rank, order := pivoted.Rank(), pivoted.ColumnPivots(nil)
	if rank == 0 || rank == len(order) {
		return nil, nil
	}
	u := pivoted.RawU()
	leading := u.(*mat.TriDense).SliceTri(0, rank)
	for k := rank; k < len(order); k++ {
		var weights mat.VecDense
		// The only error is a warning of a large condition number.
		_ = weights.SolveVec(leading, mat.NewVecDense(rank, mat.Col(nil, k, u)[:rank]))
		direction := make([]float64, len(order))
		direction[order[k]] = -1
		for i, constraint := range order[:rank] {
			direction[constraint] = weights.AtVec(i)
		}
		kernel = append(kernel, p.sourceY(direction))
	}
	p.keep(slices.Sorted(slices.Values(order[:rank])))
	return kernel, nil
}

func (p *program) keep(constraints []int) {
	rows, b, scales := linalg.NewBuilder(p.length), p.b, p.scales
	p.b, p.scales, p.kept = nil, nil, constraints
	for _, i := range constraints {
		rows.AddRow(0, 1, p.a, i)
		rows.EndRow()
		p.b, p.scales = append(p.b, b[i]), append(p.scales, scales[i])
	}
	p.a = rows.Matrix()
}
