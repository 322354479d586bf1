package blockenc

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"qcompile/ir"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

// Hessian encodes A·(W ⊗ W)·Aᵀ. If row i of A lists the matrix A_i row by row, and
// W is the inverse of S = Σ y_i·A_i − C, that is the Hessian of −ln det S (Huang et
// al., arXiv:2207.11154, Lemma 8.3). It calls each encoding twice, so its α is the
// square of their product, and its error twice their sum.
func Hessian(a, w spec.BlockEncoding) (spec.BlockEncoding, error) {
	e, err := Kronecker(w, w)
	if err == nil {
		e, err = Product(a, e)
	}
	if err == nil {
		e, err = Product(e, Transpose(a))
	}
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	b := ir.NewBuilder("composed Hessian")
	b.Call(e.Routine, b.PortsOf(e.Routine)...)
	e.Routine = b.Build()
	return e, nil
}

// maxHessianSize keeps a made-up A, of that many entries cubed, within maxSize squared.
const maxHessianSize = 256

func hessianGenerator() spec.Generator {
	uneven := entry.Checks("multiplexed", spec.TCount, 0)
	uneven[0].Matrices = map[string]*mat.Dense{
		"matrix":  mat.NewDense(3, 4, []float64{1, 0.4, 0.4, 0, 0, 0, 0, -0.8, 0, -0.8, -0.8, -0.2}),
		"inverse": mat.NewDense(2, 2, []float64{0.9, -0.3, -0.3, 0.5}),
	}
	return spec.Generator{
		Name: "hessian", Summary: "the Hessian of a semidefinite program's barrier, composed from its factors",
		Map:      "Block-encodes A·(W ⊗ W)·Aᵀ, with the square of the product of the α of A and W.",
		Ancillas: blockAncillas, Source: "Huang et al., arXiv:2207.11154",
		Styles: Styles(), Build: buildHessian, CostSizes: []int{2, 4},
		Inputs: []spec.Input{
			{Name: "matrix", Kind: spec.MatrixFile, Help: "the matrix A, with an n×n constraint in each row"},
			{Name: "inverse", Kind: spec.MatrixFile, Help: "the n×n matrix W, the inverse of the slack"},
		},
		Checks: append(entry.CheckStyles(Styles(), 1), uneven...),
	}
}

func buildHessian(request spec.Request) (spec.Circuit, error) {
	const share = 0.25 // There are four calls.
	r := entry.Read(request, maxHessianSize)
	w, inverse, err := readEncoding(r, "inverse", share)
	if err != nil {
		return spec.Circuit{}, err
	}
	n, a := inverse.Rows, r.Matrices["matrix"]
	if inverse.Cols != n || a == nil && n > maxHessianSize {
		return spec.Circuit{}, fmt.Errorf("the inverse is %d×%d: it must be square, and with no --matrix of side at most %d",
			n, inverse.Cols, maxHessianSize)
	}
	if a == nil {
		a = mat.NewDense(n, n*n, r.Vector("matrix", n*n*n))
	}
	constraints, err := New(a, r.Style, r.Share(share))
	if err != nil {
		return spec.Circuit{}, err
	}
	e, err := Hessian(constraints, inverse)
	if err != nil {
		return spec.Circuit{}, err
	}
	return e.Claiming(formula{e.Rows, e.Cols, func(i, j int) float64 {
		var image mat.Dense
		image.Product(w, mat.NewDense(n, n, a.RawRowView(j)), w.T())
		return mat.Dot(a.RowView(i), mat.NewVecDense(n*n, image.RawMatrix().Data))
	}}), nil
}
