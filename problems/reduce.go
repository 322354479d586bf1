package problems

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/problems/internal/conic"
)

// reduce returns a model as a *ConeProgram, or as an *SDP if it has a semidefinite cone.
func reduce(name string, model *conic.Model) (Problem, error) {
	if slices.ContainsFunc(model.Cones, func(c conic.Cone) bool { return c.Kind == conic.Semidefinite }) {
		return asProblem(reduceToSDP(name, model))
	}
	return asProblem(reduceToConeProgram(name, model))
}

// asProblem keeps a nil pointer from becoming a Problem that is not nil.
func asProblem[P Problem](problem P, err error) (Problem, error) {
	if err != nil {
		return nil, err
	}
	return problem, nil
}

func reduceToConeProgram(name string, model *conic.Model) (*ConeProgram, error) {
	if variables, _, _ := model.Size(); max(variables, model.Variables) > maxDimension {
		return nil, tooManyVariables(name, max(variables, model.Variables))
	}
	standard, err := model.Standardise()
	if err != nil {
		return nil, invalid(name, "%v", err)
	}
	program := &ConeProgram{
		Name: name, A: mat.NewDense(len(standard.Rows), len(standard.Cost), nil), C: standard.Cost,
		origin: &origin{model: model, lift: standard.Lift},
	}
	for i, row := range standard.Rows {
		for _, term := range row.Terms {
			program.A.Set(i, term.Index, term.Value)
		}
		program.B = append(program.B, -row.Constant)
	}
	for _, cone := range standard.Cones {
		program.Cones = append(program.Cones, cone.Order)
	}
	return program, program.Validate()
}

func tooManyVariables(name string, variables int) error {
	return invalid(name, "the problem needs %d variables, and the limit is %d", variables, maxDimension)
}

// reduceToSDP takes the model or its dual as the problem in X, whichever has
// fewer equations: a matrix variable suits the one, a matrix inequality the other.
func reduceToSDP(name string, model *conic.Model) (*SDP, error) {
	standardise := model.Standardise
	_, equations, dualEquations := model.Size()
	if dualEquations < equations {
		standardise, equations = model.StandardiseDual, dualEquations
	}
	if equations > maxDimension {
		return nil, invalid(name, "the problem needs %d constraints, and the limit is %d", equations, maxDimension)
	}
	standard, err := standardise()
	if err != nil {
		return nil, invalid(name, "%v", err)
	}
	source := origin{model: model, lift: standard.Lift, dualised: standard.Dualised}
	return embed(name, standard.Rows, standard.Cost, standard.Cones, source)
}

// SDP returns the program as a semidefinite one, whose answers are still in the
// user's terms. The nonnegative variables form one diagonal block, and each
// larger cone a dense block.
func (p *ConeProgram) SDP() (*SDP, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	rows := make([]conic.Affine, len(p.B))
	for i, b := range p.B {
		rows[i] = conic.Dense(-b, p.A.RawRowView(i))
	}
	return embed(p.Name, rows, p.C, p.cones(), *p.source())
}

// embed writes "minimise cost·x subject to rows(x) = 0, x in cones" as the
// problem in X of an SDP, with x[k] = tr(E[k]·X) for the matrices E of embedding.
func embed(name string, rows []conic.Affine, cost []float64, cones []conic.Cone, source origin) (*SDP, error) {
	blocks, basis := embedding(cones)
	if err := checkBlocks(blocks); err != nil {
		return nil, invalid(name, "%v", err)
	}
	matrixOf := func(f conic.Affine) (matrix SparseMatrix) {
		for _, term := range f.Terms {
			for _, entry := range basis[term.Index] {
				entry.Value *= term.Value
				matrix = append(matrix, entry)
			}
		}
		return matrix
	}
	program := &SDP{Name: name, Blocks: blocks, C: matrixOf(conic.Dense(0, cost).Scaled(-1))}
	for _, row := range rows {
		program.A, program.B = append(program.A, matrixOf(row)), append(program.B, -row.Constant)
	}
	program.pack = func(x []mat.Symmetric) []float64 {
		coordinates := make([]float64, len(basis))
		for k, matrix := range basis {
			coordinates[k] = matrix.Dot(x)
		}
		return coordinates
	}
	lift := source.lift
	source.lift = func(x, y []float64, weight float64) (variables, multipliers []float64) {
		return lift(x, floats.ScaleTo(make([]float64, len(y)), -1, y), weight) // The SDP maximises.
	}
	program.origin = &source
	return program, program.Validate()
}

// embedding returns blocks, and a matrix E[k] for each coordinate of the cones,
// such that Σ s[k]·E[k] ⪰ 0 exactly when s is in the cones. For a second-order
// cone that sum is the arrowhead matrix.
func embedding(cones []conic.Cone) (blocks []Block, basis []SparseMatrix) {
	diagonal := -1
	for _, cone := range cones {
		if cone.Kind == conic.Nonnegative {
			if diagonal < 0 {
				diagonal, blocks = len(blocks), append(blocks, Block{Diagonal: true})
			}
			i := blocks[diagonal].Size
			blocks[diagonal].Size++
			basis = append(basis, SparseMatrix{{diagonal, i, i, 1}})
			continue
		}
		block := len(blocks)
		blocks = append(blocks, Block{Size: cone.Order})
		if cone.Kind == conic.SecondOrder {
			basis = append(basis, arrowheadBasis(block, cone.Order)...)
			continue
		}
		for column := range cone.Order {
			for row := range column + 1 {
				_, weight := conic.Packed(row, column)
				basis = append(basis, SparseMatrix{{block, row, column, 1 / weight}})
			}
		}
	}
	return blocks, basis
}

func arrowheadBasis(block, order int) []SparseMatrix {
	basis := make([]SparseMatrix, order)
	for i := range order {
		basis[0] = append(basis[0], Entry{block, i, i, 1})
		if i > 0 {
			basis[i] = SparseMatrix{{block, 0, i, 1}}
		}
	}
	return basis
}
