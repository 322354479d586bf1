package reports

import (
	"fmt"

	"qcompile/driver"
	"qcompile/reports/internal/published"
)

// byFormulas returns what Dalzell et al.'s formulas give for a solve's read-outs,
// and says where they were evaluated. If they do not apply it returns nil, and why.
func byFormulas(result *driver.Result) (cost *published.Cost, basis string) {
	const formulas = "Tables III to V of Dalzell et al. (arXiv:2211.12489)"
	switch method := result.Settings.Method; method {
	case driver.InfeasibleIPM, driver.FeasibleIPM, driver.FeasibleQRIPM, driver.LinearSolve:
	default:
		return nil, fmt.Sprintf("None: the paper of the method %s bounds its queries, and gives no formulas for gates.", method)
	}
	if result.Dimension == 0 {
		return nil, "None: no linear system was read out."
	}
	steps := result.History
	switch {
	case len(steps) == 0:
		steps = []driver.Iteration{{Dimension: result.Dimension, Kappa: result.Kappa, Xi: result.Xi, CircuitRuns: toFloat(result.CircuitRuns)}}
		basis = fmt.Sprintf("%s at L = %d, κ_F = %g and ξ = %g, for the same circuit runs.", formulas, result.Dimension, result.Kappa, result.Xi)
	case result.Settings.Design == driver.Published:
		basis = formulas + " at each iteration's own L, κ, last ξ and circuit runs."
	default:
		basis = formulas + " at each tuned iteration's own L, κ, last ξ and circuit runs. That prices the paper's circuits " +
			"in our loop; the paper's own loop (--design published) costs far more."
	}
	cost = &published.Cost{}
	for _, step := range steps {
		if step.CircuitRuns > 0 && step.Xi > 0 {
			plain, controlled := published.System{Dimension: step.Dimension, Kappa: step.Kappa, Xi: step.Xi}.Solver()
			*cost = cost.Then(step.CircuitRuns/2, plain).Then(step.CircuitRuns/2, controlled)
		}
	}
	return cost, basis
}
