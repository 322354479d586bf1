package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

// program is a cone program in the units in which the loop works. The user's
// vectors are x∘primalUnits, y∘multiplierUnits and s∘slackUnits.
type program struct {
	source *problems.ConeProgram
	a      *linalg.Sparse
	b, c   []float64
	cones  cones

	primalUnits, multiplierUnits, slackUnits []float64
	objectiveUnit                            float64
}

// programSweeps is the number of sweeps that equilibrate the constraints.
const programSweeps = 10

// newProgram converts a program. With rescale it chooses units in which the data
// have size about 1, so that the start x = s = e is of the solution's size.
func newProgram(source *problems.ConeProgram, rescale bool) *program {
	a := linalg.FromMatrix(source.A)
	rows, cols := linalg.Ones(len(source.B)), linalg.Ones(len(source.C))
	primalUnit, dualUnit := 1.0, 1.0
	if rescale {
		for range programSweeps {
			rowSteps, colSteps := a.Scaled(rows, cols).RuizSweep()
			cones(source.Cones).flatten(colSteps)
			floats.Mul(rows, rowSteps)
			floats.Mul(cols, colSteps)
		}
		primalUnit, dualUnit = typicalSize(times(source.B, rows)), typicalSize(times(source.C, cols))
	}
	return &program{
		source: source, a: a.Scaled(rows, cols), cones: source.Cones,
		b: linalg.Scaled(1/primalUnit, times(source.B, rows)), c: linalg.Scaled(1/dualUnit, times(source.C, cols)),
		primalUnits: linalg.Scaled(primalUnit, cols), multiplierUnits: linalg.Scaled(dualUnit, rows),
		slackUnits:    linalg.Scaled(dualUnit, over(linalg.Ones(len(cols)), cols)),
		objectiveUnit: primalUnit * dualUnit,
	}
}

// typicalSize returns the root mean square of a vector, or 1 if that is 0.
func typicalSize(v []float64) float64 {
	if length := floats.Norm(v, 2); length > 0 {
		return length / math.Sqrt(float64(len(v)))
	}
	return 1
}

func times(u, v []float64) []float64 { return floats.MulTo(make([]float64, len(u)), u, v) }

func over(u, v []float64) []float64 { return floats.DivTo(make([]float64, len(u)), u, v) }
