package blockenc

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/spec"
)

// multiplexed synthesises a rotation for each entry, and needs no work qubit.
func multiplexed(a *matrix, opts spec.Options) (*ir.Routine, error) {
	if err := prepare.CheckMultiplexed(a.area()); err != nil {
		return nil, err
	}
	return byRows(a, opts, prepare.Multiplexed)
}

// byLookup reads the angles from tables, at a T-count that grows as the square
// root of the number of entries.
func byLookup(a *matrix, opts spec.Options) (*ir.Routine, error) {
	if err := prepare.CheckLookup(a.area(), opts.Minimize); err != nil {
		return nil, err
	}
	return byRows(a, opts, prepare.Lookup)
}

// byRows encodes a over its Frobenius norm (Kerenidis and Prakash,
// arXiv:1603.08675): prepare the rows' norms, exchange that register with the
// data, and unprepare the row that the data now names.
func byRows(a *matrix, opts spec.Options, preparation prepare.Method) (*ir.Routine, error) {
	dense, err := a.dense()
	if err != nil {
		return nil, err
	}
	rows, cols := dense.Dims()
	rowQubits, colQubits := spec.IndexQubits(rows), spec.IndexQubits(cols)
	vectors := make([][]float64, rows)
	for i := range vectors {
		vectors[i] = dense.RawRowView(i)
	}
	// The rows cost more than their norms, and so get more of the error.
	normsEps := opts.Eps / float64(1+min(cols, maxErrorRatio))
	norms := preparation(prepare.States{
		Name: "row-norm preparation", Vectors: [][]float64{a.rowNorms()}, DataQubits: rowQubits,
	}, opts.WithEps(normsEps))
	row := preparation(prepare.States{
		Name: "row preparation", Vectors: vectors, IndexQubits: rowQubits, DataQubits: colQubits,
	}, opts.WithEps(opts.Eps-normsEps))

	b := ir.NewBuilder(routineName)
	width := max(rowQubits, colQubits)
	data, block := b.Port(spec.DataPort, width), b.Port(spec.BlockPort, width)
	b.Call(norms, ir.Qubits{}, block.Slice(0, rowQubits))
	b.Each(gates.Swap, data, block)
	b.Call(row.Adjoint(), data.Slice(0, rowQubits), block.Slice(0, colQubits))
	return b.Build(), nil
}

// maxErrorRatio bounds how unevenly two parts of a circuit share an error.
const maxErrorRatio = 7
