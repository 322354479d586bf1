package blockenc

import (
	"errors"
	"fmt"
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/arithmetic"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/spec"
)

// Transpose encodes the transpose of e's matrix, by running e backwards.
func Transpose(e spec.BlockEncoding) spec.BlockEncoding {
	e.Routine, e.Rows, e.Cols = e.Routine.Adjoint(), e.Cols, e.Rows
	return e
}

// Scale encodes e's matrix times a factor that is not zero. It changes α, and
// at most the sign of the circuit.
func Scale(e spec.BlockEncoding, factor float64) (spec.BlockEncoding, error) {
	e.Alpha *= math.Abs(factor)
	if err := prepare.CheckScale("scaled matrix", e.Alpha); err != nil {
		return spec.BlockEncoding{}, err
	}
	if factor < 0 {
		b := ir.NewBuilder("")
		b.Call(e.Routine, b.PortsOf(e.Routine)...)
		b.Phase(gates.PiTimes(1, 1), 0)
		e.Routine = b.Build()
	}
	return e, nil
}

// Sum encodes the sum of matrices of one shape, with the sum of their α. Its
// error is that of the worst term, plus opts.Eps for its own rotations.
func Sum(terms []spec.BlockEncoding, opts spec.Options) (spec.BlockEncoding, error) {
	if len(terms) == 0 {
		return spec.BlockEncoding{}, errors.New("a sum needs at least one matrix")
	}
	rows, cols := terms[0].Rows, terms[0].Cols
	blocks := make([]Placed, len(terms))
	for k, term := range terms {
		if term.Rows != rows || term.Cols != cols {
			return spec.BlockEncoding{}, fmt.Errorf("cannot add a %d×%d matrix to a %d×%d one", term.Rows, term.Cols, rows, cols)
		}
		blocks[k].Encoding = term
	}
	return assemble("matrix sum", rows, cols, blocks, opts)
}

// DirectSum encodes the block-diagonal matrix of the parts, with the largest of
// their α. Its error is that of the worst part, plus opts.Eps for its own rotations.
func DirectSum(parts []spec.BlockEncoding, opts spec.Options) (spec.BlockEncoding, error) {
	var rows, cols int
	blocks := make([]Placed, len(parts))
	for k, part := range parts {
		blocks[k] = Placed{rows, cols, part}
		rows, cols = rows+part.Rows, cols+part.Cols
	}
	return assemble("direct sum", rows, cols, blocks, opts)
}

// Product encodes left·right. The α multiply, and the errors add.
func Product(left, right spec.BlockEncoding) (spec.BlockEncoding, error) {
	if left.Cols != right.Rows {
		return spec.BlockEncoding{}, fmt.Errorf("cannot multiply a %d×%d matrix by a %d×%d one", left.Rows, left.Cols, right.Rows, right.Cols)
	}
	// An inner dimension may need more qubits than the outer ones. They start
	// and end in zero, so they belong to the block.
	width := spec.IndexQubits(max(left.Rows, right.Cols))
	inner := max(0, indexQubits(left)-width, indexQubits(right)-width)
	b := ir.NewBuilder("matrix product")
	data := b.Port(spec.DataPort, width)
	block := b.Port(spec.BlockPort, inner+ancillaQubits(right)+ancillaQubits(left))
	index := ir.Concat(data, block.Slice(0, inner))
	apply(b, right, index, block.Slice(inner, block.Len()))
	apply(b, left, index, block.Slice(inner+ancillaQubits(right), block.Len()))
	return multiplied(b.Build(), left.Rows, right.Cols, left, right)
}

// Kronecker encodes outer ⊗ inner, whose row i·inner.Rows + k pairs row i of
// outer with row k of inner, and likewise its columns. The α multiply, and the
// errors add.
func Kronecker(outer, inner spec.BlockEncoding) (spec.BlockEncoding, error) {
	if max(float64(outer.Rows)*float64(inner.Rows), float64(outer.Cols)*float64(inner.Cols)) > ir.MaxQubits {
		return spec.BlockEncoding{}, fmt.Errorf("the Kronecker product has more than %d rows or columns", ir.MaxQubits)
	}
	rows, cols := outer.Rows*inner.Rows, outer.Cols*inner.Cols
	width, innerWidth := spec.IndexQubits(max(rows, cols)), indexQubits(inner)
	// If inner fills its qubits, the two indices are the two ends of the data.
	// Otherwise a division takes the outer index into the block, and back.
	aligned := inner.Rows == 1<<innerWidth && inner.Cols == inner.Rows && width == innerWidth+indexQubits(outer)
	quotientQubits := indexQubits(outer)
	if aligned {
		quotientQubits = 0
	}
	b := ir.NewBuilder("Kronecker product")
	data := b.Port(spec.DataPort, width)
	block := b.Port(spec.BlockPort, quotientQubits+ancillaQubits(inner)+ancillaQubits(outer))
	outerIndex := data.Slice(innerWidth, width)
	if !aligned {
		outerIndex = block.Slice(0, quotientQubits)
		b.Call(division(width, quotientQubits, inner.Cols), data, outerIndex)
	}
	apply(b, inner, data, block.Slice(quotientQubits, block.Len()))
	apply(b, outer, outerIndex, block.Slice(quotientQubits+ancillaQubits(inner), block.Len()))
	if !aligned {
		b.Call(division(width, quotientQubits, inner.Rows).Adjoint(), data, outerIndex)
	}
	return multiplied(b.Build(), rows, cols, outer, inner)
}

// division takes |x⟩|0⟩ to |x mod divisor⟩|x div divisor⟩, if the quotient fits.
func division(width, quotientQubits, divisor int) *ir.Routine {
	b := ir.NewBuilder("index division")
	x, quotient := b.Port("dividend", width), b.Port("quotient", quotientQubits)
	for digit := min(width, quotientQubits) - 1; digit >= 0; digit-- {
		high, fits := x.Slice(digit, width), quotient.At(digit)
		arithmetic.FlipIfBelow(b, high, uint64(divisor), fits)
		b.X(fits)
		arithmetic.AddConstant(b, -int64(divisor), high, fits)
	}
	return b.Build()
}

func multiplied(routine *ir.Routine, rows, cols int, a, b spec.BlockEncoding) (spec.BlockEncoding, error) {
	e := spec.BlockEncoding{Routine: routine, Rows: rows, Cols: cols, Alpha: a.Alpha * b.Alpha, Eps: a.Eps + b.Eps}
	return e, prepare.CheckScale("product", e.Alpha)
}

// indexQubits returns how many of e's data qubits its rows and columns use.
func indexQubits(e spec.BlockEncoding) int {
	return min(e.DataQubits(), spec.IndexQubits(max(e.Rows, e.Cols)))
}

// ancillaQubits returns how many more qubits e has. They start and end in zero.
func ancillaQubits(e spec.BlockEncoding) int {
	return e.DataQubits() - indexQubits(e) + e.BlockQubits()
}

// apply runs e, under the control if there is one, on the low qubits of an index
// and the first of some ancillas.
func apply(b *ir.Builder, e spec.BlockEncoding, index, ancillas ir.Qubits, control ...ir.Qubit) {
	spare := e.DataQubits() - indexQubits(e)
	data := ir.Concat(index.Slice(0, indexQubits(e)), ancillas.Slice(0, spare))
	block := ancillas.Slice(spare, ancillaQubits(e))
	if len(control) > 0 {
		b.Call(e.Routine.Controlled(), ir.List(control...), data, block)
	} else {
		b.Call(e.Routine, data, block)
	}
}
