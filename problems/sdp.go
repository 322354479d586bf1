package problems

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"qcompile/problems/internal/conic"
)

// SDP is a semidefinite program over block-diagonal symmetric matrices:
//
//	maximise tr(C·X)  subject to  tr(A[i]·X) = B[i],        X ⪰ 0
//	minimise B·y      subject to  S = Σ y[i]·A[i] − C,      S ⪰ 0
//
// In SDPA's notation C is F₀, A[i] is Fᵢ₊₁ and B is c. As in SDPA, the user's
// problem is the second of the two, unless the program was reduced from another
// kind. The fields of a program that this package built must not be changed.
type SDP struct {
	Name   string
	Blocks []Block
	C      SparseMatrix
	A      []SparseMatrix
	B      []float64

	origin *origin
	// pack, if set, turns X into the vector that origin lifts.
	pack func(x []mat.Symmetric) []float64
	// round, if set, adds to an answer what is read from X itself.
	round func(x []mat.Symmetric, answer *Answer)
}

// Block is one block on the diagonal of an SDP's matrices.
type Block struct {
	Size     int
	Diagonal bool
}

// SparseMatrix lists the nonzero entries of a symmetric block-diagonal matrix
// on and above the diagonal, each once.
type SparseMatrix []Entry

// Entry stands for the entries (Row, Column) and (Column, Row) of a block. All
// count from 0, and Row ≤ Column.
type Entry struct {
	Block, Row, Column int
	Value              float64
}

// Dot returns the trace of the product with X, which has a matrix for each block.
func (m SparseMatrix) Dot(x []mat.Symmetric) float64 {
	trace := 0.0
	for _, entry := range m {
		product := entry.Value * x[entry.Block].At(entry.Row, entry.Column)
		if entry.Row != entry.Column {
			product *= 2
		}
		trace += product
	}
	return trace
}

// Dimension returns the side of the whole matrix.
func (p *SDP) Dimension() int {
	total := 0
	for _, block := range p.Blocks {
		total += block.Size
	}
	return total
}

func (p *SDP) String() string {
	return fmt.Sprintf("%s: semidefinite program of dimension %d with %d constraints", p.Name, p.Dimension(), len(p.B))
}

// Validate reports mismatched sizes, misplaced entries and numbers that are not finite.
func (p *SDP) Validate() error {
	switch {
	case len(p.Blocks) == 0 || slices.ContainsFunc(p.Blocks, func(b Block) bool { return b.Size < 1 }):
		return invalid(p.Name, "an SDP needs at least one block, and no empty one")
	case len(p.A) == 0 || len(p.A) != len(p.B):
		return invalid(p.Name, "there are %d constraint matrices and %d right-hand sides", len(p.A), len(p.B))
	case !finite(p.B...):
		return invalid(p.Name, notFinite)
	}
	for _, matrix := range append([]SparseMatrix{p.C}, p.A...) {
		for _, entry := range matrix {
			if !p.holds(entry) {
				return invalid(p.Name, "the entry %+v is not in the upper triangle of a block", entry)
			}
			if !finite(entry.Value) {
				return invalid(p.Name, notFinite)
			}
		}
	}
	return nil
}

func (p *SDP) holds(e Entry) bool {
	if e.Block < 0 || e.Block >= len(p.Blocks) {
		return false
	}
	block := p.Blocks[e.Block]
	return 0 <= e.Row && e.Row <= e.Column && e.Column < block.Size && (!block.Diagonal || e.Row == e.Column)
}

// Recover returns the point (X, y) in the user's terms, checked on the original
// problem. X has a matrix for each block, such as a *mat.SymDense or a
// *mat.DiagDense; only the diagonal of a diagonal block is read. A nil X is zero.
func (p *SDP) Recover(x []mat.Symmetric, y []float64) Answer {
	answer := p.source().answer(p.vector(x), y)
	if p.round != nil {
		p.round(x, &answer)
	}
	return answer
}

// PrimalRay checks a direction X ⪰ 0 with tr(A[i]·X) = 0 and tr(C·X) > 0, of
// any length. The verdict is in the user's terms: Infeasible for an SDPA file.
func (p *SDP) PrimalRay(x []mat.Symmetric) Certificate {
	return p.source().certificate(p.vector(x), make([]float64, len(p.B)), true)
}

// DualRay checks a direction y with Σ y[i]·A[i] ⪰ 0 and B·y < 0, of any length.
// The verdict is in the user's terms: Unbounded for an SDPA file.
func (p *SDP) DualRay(y []float64) Certificate {
	return p.source().certificate(p.vector(nil), y, false)
}

func (p *SDP) source() *origin {
	if p.origin != nil {
		return p.origin
	}
	return p.ownOrigin()
}

// ownOrigin states the problem in y as the user's. Its multipliers are X.
func (p *SDP) ownOrigin() *origin {
	model := &conic.Model{Variables: len(p.B), Objective: conic.Dense(0, p.B)}
	starts := make([]int, len(p.Blocks))
	for i, block := range p.Blocks {
		starts[i] = len(model.Rows)
		cone, count := conic.Cone{Kind: conic.Semidefinite, Order: block.Size}, 1
		if block.Diagonal {
			cone, count = conic.Cone{Kind: conic.Nonnegative, Order: 1}, block.Size
		}
		for range count {
			model.Constrain(cone, make([]conic.Affine, cone.Len())...)
		}
	}
	locate := func(entry Entry) (*conic.Affine, float64) {
		index, weight := conic.Packed(entry.Row, entry.Column)
		if p.Blocks[entry.Block].Diagonal {
			index = entry.Row
		}
		return &model.Rows[starts[entry.Block]+index], weight * entry.Value
	}
	for _, entry := range p.C {
		row, value := locate(entry)
		row.Constant -= value
	}
	for i, matrix := range p.A {
		for _, entry := range matrix {
			row, value := locate(entry)
			row.Terms = append(row.Terms, conic.Term{Index: i, Value: value})
		}
	}
	lift := func(x, y []float64, _ float64) (variables, multipliers []float64) { return y, x }
	return &origin{model: model, lift: lift, dualised: true}
}

// vector returns X as the vector that the origin lifts.
func (p *SDP) vector(x []mat.Symmetric) []float64 {
	if x == nil {
		for _, block := range p.Blocks {
			x = append(x, mat.NewDiagDense(block.Size, nil))
		}
	}
	if p.pack != nil {
		return p.pack(x)
	}
	var packed []float64
	for i, block := range p.Blocks {
		if !block.Diagonal {
			packed = appendPacked(packed, x[i])
			continue
		}
		for j := range block.Size {
			packed = append(packed, x[i].At(j, j))
		}
	}
	return packed
}

func appendPacked(packed []float64, matrix mat.Symmetric) []float64 {
	for row := range matrix.SymmetricDim() {
		for column := range row + 1 {
			_, weight := conic.Packed(row, column)
			packed = append(packed, weight*matrix.At(row, column))
		}
	}
	return packed
}
