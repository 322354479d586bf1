package operand

import (
	"sync"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/spec"
)

// Claim is e.Claiming for a matrix that is worked out only if the claim is
// checked, since counting a large circuit should not wait for a decomposition.
func Claim(e spec.BlockEncoding, claimed func() mat.Matrix) spec.Circuit {
	contract := sync.OnceValue(func() spec.Contract { return e.Claiming(claimed()).Contract })
	return spec.Circuit{Routine: e.Routine, Contract: spec.Contract{
		Ports: []string{spec.DataPort}, Inputs: e.Cols, Heralded: true, Eps: e.Eps, Alpha: e.Alpha,
		Column: func(j int) []spec.Amplitude { return contract().Column(j) },
	}}
}

// Eigen returns the eigenvalues of a finite matrix, rising, and its eigenvectors.
func Eigen(a mat.Symmetric) ([]float64, *mat.Dense) {
	var eigen mat.EigenSym
	if !eigen.Factorize(a, true) {
		panic("operand: the eigenvalues of a finite matrix did not converge")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return eigen.Values(nil), &vectors
}

// Function returns f(a).
func Function(a mat.Symmetric, f func(float64) float64) *mat.Dense {
	values, vectors := Eigen(a)
	return compose(vectors, values, vectors, f)
}

// SingularFunction returns Σ f(σ)·|u⟩⟨v| for a = Σ σ·|u⟩⟨v|, or if f is even
// Σ f(σ)·|v⟩⟨v|, the kernel included.
func SingularFunction(a mat.Matrix, f func(float64) float64, even bool) *mat.Dense {
	kind := mat.SVDThin
	if even {
		kind = mat.SVDFullV
	}
	svd := decompose(a, kind)
	var left, right mat.Dense
	svd.VTo(&right)
	if even {
		_, cols := a.Dims()
		values := make([]float64, cols)
		copy(values, svd.Values(nil))
		return compose(&right, values, &right, f)
	}
	svd.UTo(&left)
	return compose(&left, svd.Values(nil), &right, f)
}

// SingularValues returns those of a finite matrix, falling.
func SingularValues(a mat.Matrix) []float64 { return decompose(a, mat.SVDNone).Values(nil) }

func decompose(a mat.Matrix, kind mat.SVDKind) *mat.SVD {
	var svd mat.SVD
	if !svd.Factorize(a, kind) {
		panic("operand: the singular values of a finite matrix did not converge")
	}
	return &svd
}

func compose(left *mat.Dense, values []float64, right *mat.Dense, f func(float64) float64) *mat.Dense {
	for i, value := range values {
		values[i] = f(value)
	}
	var result mat.Dense
	result.Product(left, mat.NewDiagDense(len(values), values), right.T())
	return &result
}
