package ipm

import (
	"fmt"

	"qcompile/driver/internal/backend"
)

// describe tells the back end what the solve takes on trust, and returns the
// classical work that it does.
func (o Options) describe(quantum *backend.Backend) []string {
	work := []string{"Each iteration builds and scales the Newton matrix, in time proportional to its nonzeros, and checks the point on the original problem."}
	note := func(applies bool, statement string) {
		if applies {
			work = append(work, statement)
		}
	}
	note(o.Method == Feasible, "A basis of the feasible directions is found once: by inspection for a portfolio, else by Gaussian elimination in cubic time.")
	note(o.Method == FeasibleQR, "A basis of the feasible directions is found once, by a QR decomposition in cubic time.")
	note(o.Levers.Condense && !o.Method.feasible() && quantum.Encoding != backend.ArrowheadEncoding,
		"The one-line complementarity equation of each scalar variable is solved classically, in constant time.")
	note(o.Levers.Equilibrate, fmt.Sprintf("Equilibrating each Newton matrix takes %d products of its size with a vector.", 2*equilibrationSweeps))
	note(o.Levers.Project, "Two equations of each cone larger than 1 are solved classically, by projection.")
	note(true, "Each read-out is followed by a few products of the Newton matrix with a vector, for its residuals.")
	note(o.Levers.Refine, "Each round of refinement compiles a state preparation for the new residual.")

	if o.Levers.LongSteps || !o.Method.feasible() {
		quantum.Assume("The number of iterations is the one observed: no proof bounds it for long steps or infeasible iterates.")
	}
	if o.Levers.Refine {
		quantum.Assume("Refinement takes shots for a typical error, not a guaranteed one, and repeats until the classical residual is small. All its rounds are counted.")
	}
	return work
}
