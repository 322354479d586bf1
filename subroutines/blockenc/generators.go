package blockenc

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

const (
	// maxSize bounds the side of a matrix that is made up.
	maxSize       = 1 << 12
	blockAncillas = "The block is where the port block is zero before and after. Work qubits end in zero on every input."
	algebraSource = "Gilyén, Su, Low and Wiebe, arXiv:1806.01838"
)

var (
	matrixInput = spec.Input{Name: "matrix", Kind: spec.MatrixFile, Help: "the matrix A"}
	pairInputs  = []spec.Input{matrixInput, {Name: "second", Kind: spec.MatrixFile, Help: "the matrix B"}}
)

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	wide := mat.NewDense(2, 3, []float64{1, -0.5, 0, 0.3, 0.9, -0.7})
	tall := mat.NewDense(3, 2, []float64{0.4, -1, 0, 0, 2, 0.6})
	on := func(style string, a, b *mat.Dense, values map[string]string) []spec.Request {
		requests := entry.Checks(style, spec.TCount, 0)
		requests[0].Matrices, requests[0].Values = map[string]*mat.Dense{"matrix": a, "second": b}, values
		return requests
	}
	cones := func(style, sizes string) []spec.Request {
		return on(style, nil, nil, map[string]string{"cones": sizes})
	}
	combinator := func(name, summary, claim string, c combination, uneven []spec.Request) spec.Generator {
		return spec.Generator{
			Name: name, Summary: summary, Map: claim, Ancillas: blockAncillas, Source: algebraSource,
			Styles: Styles(), Inputs: pairInputs, Build: c.build, CostSizes: []int{3},
			Checks: append(entry.CheckStyles(Styles(), 2), uneven...),
		}
	}
	assembly := combinator("block-assembly", "a matrix put together from blocks, which may overlap",
		"Block-encodes the least matrix that holds A in its corner, plus B placed at --at.",
		assembling, on("multiplexed", wide, tall, map[string]string{"at": "1,3"}))
	assembly.Inputs = append(slices.Clip(pairInputs), spec.Input{
		Name: "at", Kind: spec.Text, Help: "the row and column of B's first entry, counted from 0 (1,1)",
	})

	return []spec.Generator{
		{
			Name: "block-encoding", Summary: "a real matrix, as a block of a unitary",
			Map:      "Block-encodes A/α on data. α is the Frobenius norm, or in the style sparse the spectral norm of |A|.",
			Ancillas: blockAncillas,
			Source: "Kerenidis and Prakash, arXiv:1603.08675; Clader et al., arXiv:2206.03505; " +
				"Childs, arXiv:0810.0312",
			Styles: Styles(), Inputs: []spec.Input{matrixInput}, Build: buildEncoding, CostSizes: []int{4, 16},
			Checks: slices.Concat(
				entry.CheckStyles(Styles(), 3, 4), on("multiplexed", wide, nil, nil), on("sparse", tall, nil, nil),
				entry.Checks("sparse", spec.Qubits, 3), entry.Checks("lookup", spec.TDepth, 2),
			),
		},
		{
			Name: "arrowhead", Summary: "the arrowhead matrix of a point in a product of cones",
			Map:      "Block-encodes Arw(u)/α on data, where α is its spectral norm.",
			Ancillas: blockAncillas, Source: "Kerenidis, Prakash and Szilágyi, arXiv:1908.06720, for the matrix",
			Styles: slices.Clone(arrowheadStyles),
			Inputs: []spec.Input{
				{Name: "vector", Kind: spec.VectorFile, Help: "the vector u"},
				{Name: "cones", Kind: spec.Text, Help: "the sizes of the cones, such as 1,1,4 (one cone)"},
			},
			Build: buildArrowhead, CostSizes: []int{16, 128},
			Checks: slices.Concat(
				entry.CheckStyles(arrowheadStyles, 4), cones("multiplexed", "2,1,3"), cones("lookup", "1,1,4"), cones("lookup", "1,1,1"),
			),
		},
		{
			Name: "transpose", Summary: "the transpose of a block-encoded matrix",
			Map: "Block-encodes Aᵀ, with the α of A.", Ancillas: blockAncillas, Source: algebraSource,
			Styles: Styles(), Inputs: []spec.Input{matrixInput}, Build: buildTranspose, CostSizes: []int{3},
			Checks: append(entry.CheckStyles(Styles(), 2), on("sparse", wide, nil, nil)...),
		},
		combinator("matrix-sum", "the sum of two block-encoded matrices",
			"Block-encodes A + B, with the sum of their α.", adding, on("multiplexed", wide, wide, nil)),
		combinator("matrix-product", "the product of two block-encoded matrices",
			"Block-encodes A·B, with the product of their α.", multiplying, on("multiplexed", wide, tall, nil)),
		combinator("kronecker-product", "the Kronecker product of two block-encoded matrices",
			"Block-encodes A ⊗ B, with the product of their α.", tensoring, on("multiplexed", wide, tall, nil)),
		combinator("direct-sum", "two block-encoded matrices along a diagonal",
			"Block-encodes A ⊕ B, with the larger of their α.", stacking, on("multiplexed", wide, tall, nil)),
		assembly,
		hessianGenerator(),
	}
}

// readEncoding encodes the named matrix, or else one of normal deviates, with a
// fraction of the request's error.
func readEncoding(r *entry.Reader, name string, fraction float64) (*mat.Dense, spec.BlockEncoding, error) {
	if r.Err != nil {
		return nil, spec.BlockEncoding{}, r.Err
	}
	a := r.Matrices[name]
	if a == nil {
		a = mat.NewDense(r.Size, r.Size, r.Vector(name, r.Size*r.Size))
	}
	e, err := New(a, r.Style, r.Share(fraction))
	return a, e, err
}

func buildEncoding(request spec.Request) (spec.Circuit, error) {
	a, e, err := readEncoding(entry.Read(request, maxSize), "matrix", 1)
	if err != nil {
		return spec.Circuit{}, err
	}
	return e.Claiming(a), nil
}

func buildTranspose(request spec.Request) (spec.Circuit, error) {
	a, e, err := readEncoding(entry.Read(request, maxSize), "matrix", 1)
	if err != nil {
		return spec.Circuit{}, err
	}
	return Transpose(e).Claiming(a.T()), nil
}

func buildArrowhead(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, MaxDim)
	sizes, total := r.Integers("cones"), 0
	for _, size := range sizes {
		total = min(total+min(max(size, 1), MaxDim), MaxDim+1)
	}
	u := r.Vector("vector", cmp.Or(request.Size, total, r.Size))
	if r.Err != nil {
		return spec.Circuit{}, r.Err
	}
	if sizes == nil {
		sizes = []int{len(u)}
	}
	e, err := Arrowhead(u, sizes, r.Style, r.Options)
	if err != nil {
		return spec.Circuit{}, err
	}
	return e.Claiming(arrowheadMatrix(u, sizes)), nil
}

// combination is a way to combine two matrices: as circuits, and entry by entry.
type combination struct {
	encode func(r *entry.Reader, a, b spec.BlockEncoding) (spec.BlockEncoding, error)
	at     func(r *entry.Reader, a, b *mat.Dense, i, j int) float64
}

// operandShare is each matrix's part of the error. In a product the two add up.
// In a sum only the larger counts, which leaves the rest for its own rotations.
const operandShare = 0.5

func (c combination) build(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, maxSize)
	a, first, err := readEncoding(r, "matrix", operandShare)
	if err != nil {
		return spec.Circuit{}, err
	}
	b, second, err := readEncoding(r, "second", operandShare)
	if err != nil {
		return spec.Circuit{}, err
	}
	e, err := c.encode(r, first, second)
	if err != nil {
		return spec.Circuit{}, err
	}
	return e.Claiming(formula{e.Rows, e.Cols, func(i, j int) float64 { return c.at(r, a, b, i, j) }}), nil
}

var (
	adding = combination{
		func(r *entry.Reader, a, b spec.BlockEncoding) (spec.BlockEncoding, error) {
			return Sum([]spec.BlockEncoding{a, b}, r.Share(1-operandShare))
		},
		func(_ *entry.Reader, a, b *mat.Dense, i, j int) float64 { return a.At(i, j) + b.At(i, j) },
	}
	multiplying = combination{
		func(_ *entry.Reader, a, b spec.BlockEncoding) (spec.BlockEncoding, error) { return Product(a, b) },
		func(_ *entry.Reader, a, b *mat.Dense, i, j int) float64 { return mat.Dot(a.RowView(i), b.ColView(j)) },
	}
	tensoring = combination{
		func(_ *entry.Reader, a, b spec.BlockEncoding) (spec.BlockEncoding, error) { return Kronecker(a, b) },
		func(_ *entry.Reader, a, b *mat.Dense, i, j int) float64 {
			rows, cols := b.Dims()
			return a.At(i/rows, j/cols) * b.At(i%rows, j%cols)
		},
	}
	stacking = combination{
		func(r *entry.Reader, a, b spec.BlockEncoding) (spec.BlockEncoding, error) {
			return DirectSum([]spec.BlockEncoding{a, b}, r.Share(1-operandShare))
		},
		func(_ *entry.Reader, a, b *mat.Dense, i, j int) float64 {
			rows, cols := a.Dims()
			return atOrZero(a, i, j) + atOrZero(b, i-rows, j-cols)
		},
	}
	assembling = combination{
		func(r *entry.Reader, a, b spec.BlockEncoding) (spec.BlockEncoding, error) {
			at := r.Integers("at", 1, 1)
			if r.Err != nil || len(at) != 2 {
				return spec.BlockEncoding{}, cmp.Or(r.Err, errors.New("--at takes a row and a column, such as 0,2"))
			}
			blocks := []Placed{{0, 0, a}, {at[0], at[1], b}}
			return Assemble(max(a.Rows, at[0]+b.Rows), max(a.Cols, at[1]+b.Cols), blocks, r.Share(1-operandShare))
		},
		func(r *entry.Reader, a, b *mat.Dense, i, j int) float64 {
			at := r.Integers("at", 1, 1)
			return atOrZero(a, i, j) + atOrZero(b, i-at[0], j-at[1])
		},
	}
)
