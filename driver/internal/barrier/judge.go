package barrier

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"qcompile/problems"
)

// certificateTolerance is the largest error of a ray that counts as a proof.
const certificateTolerance = 1e-8

// judge checks a loop's points and rays on the user's own problem, and keeps the best.
type judge struct {
	source    *problems.SDP
	tolerance float64
	// anyPoint accepts a feasible point whatever its objective, and no improving ray.
	anyPoint bool

	answer *problems.Answer
	// trace is that of the answer's X.
	trace                 float64
	leastError, lastError float64
	certificate           *problems.Certificate
	// rayIsPrimal is whether the certificate came from X, and not from y.
	rayIsPrimal bool
}

func newJudge(source *problems.SDP, tolerance float64) *judge {
	return &judge{source: source, tolerance: tolerance, leastError: math.Inf(1), lastError: math.Inf(1)}
}

func (j *judge) over() bool { return j.leastError <= j.tolerance || j.certificate != nil }

func (j *judge) point(x []mat.Symmetric, y []float64) {
	answer := j.source.Recover(x, y)
	if j.lastError = answer.PrimalResidual; !j.anyPoint {
		j.lastError = max(answer.Gap, answer.PrimalResidual, answer.DualResidual)
	}
	if j.lastError < j.leastError {
		j.answer, j.leastError, j.trace = &answer, j.lastError, 0
		for _, block := range x {
			j.trace += mat.Trace(block)
		}
	}
}

func (j *judge) dualRay(y []float64) { j.ray(j.source.DualRay(y), false) }

func (j *judge) primalRay(x []mat.Symmetric) { j.ray(j.source.PrimalRay(x), true) }

func (j *judge) ray(ray problems.Certificate, primal bool) {
	if !j.over() && ray.Error <= certificateTolerance && (!j.anyPoint || ray.Verdict == problems.Infeasible) {
		j.certificate, j.rayIsPrimal = &ray, primal
	}
}
