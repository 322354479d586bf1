package blockenc

import (
	"qcompile/ir"
	"qcompile/subroutines/internal/mindepth"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/internal/swapnet"
	"qcompile/subroutines/spec"
)

// minimumDepth is the circuit of [byRows] with minimum-depth preparations, on
// about four qubits for each entry. The block port holds a register as wide as
// the data, and then the angle qubits. The two preparations share those, as in
// the paper, unless T-depth is to be least: on qubits of their own, the last
// rotations of one and the first of the other leave the critical path.
func minimumDepth(a *matrix, opts spec.Options) (*ir.Routine, error) {
	dense, err := a.dense()
	if err != nil {
		return nil, err
	}
	vectors := make([][]float64, a.rows)
	for i := range vectors {
		vectors[i] = dense.RawRowView(i)
	}
	rowQubits, colQubits := spec.IndexQubits(a.rows), spec.IndexQubits(a.cols)
	// The two preparations are equally deep, so they share the error equally.
	norms := mindepth.Preparation(prepare.States{
		Name: "row-norm preparation", Vectors: [][]float64{a.rowNorms()}, DataQubits: rowQubits,
	}, opts.Eps/2)
	row := mindepth.Preparation(prepare.States{
		Name: "row preparation", Vectors: vectors, IndexQubits: rowQubits, DataQubits: colQubits,
	}, opts.Eps/2)
	normAngles, rowAngles := norms.Port(mindepth.AnglesPort).Len, row.Port(mindepth.AnglesPort).Len
	overlap, rowStart := opts.Minimize == spec.TDepth, 0
	if overlap {
		rowStart = normAngles
	}

	b := ir.NewBuilder(routineName)
	width := max(rowQubits, colQubits)
	data, block := b.Port(spec.DataPort, width), b.Port(spec.BlockPort, width+max(normAngles, rowStart+rowAngles))
	angles := block.Slice(width, block.Len())
	run := func() {
		b.Call(norms, ir.Qubits{}, block.Slice(0, rowQubits), angles.Slice(0, normAngles))
		swapnet.Exchange(b, data, block.Slice(0, width))
		b.Call(row.Adjoint(), data.Slice(0, rowQubits), block.Slice(0, colQubits), angles.Slice(rowStart, rowStart+rowAngles))
	}
	if overlap {
		b.Parallel(run)
	} else {
		run()
	}
	return b.Build(), nil
}
