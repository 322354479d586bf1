package backend

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/spec"
)

// modelTruth takes the chances of success from the Hamiltonian's spectrum.
func (e *Ensemble) modelTruth(ctx context.Context, h *linalg.Sparse, shape gibbsShape) (gibbsTruth, error) {
	e.backend.Assume("The model takes each Gibbs state from an exact matrix exponential, and samples its amplitude estimates.")
	alpha, calls := math.Exp(-gibbs.MinEnergy/2.0), int64(0)
	if !e.diagonal {
		recipe, err := e.recipe(ctx, shape)
		if err != nil {
			return gibbsTruth{}, err
		}
		alpha, calls = recipe.Alpha, recipe.Calls
	}
	truth, _, err := e.exactTruth(h, alpha*math.Sqrt(float64(e.dim)))
	if err != nil {
		return gibbsTruth{}, err
	}
	return truth, e.backend.Predict(e.simulationSeconds(calls))
}

// exactTruth returns what exact circuits give for a state of the given Alpha, and
// the Hamiltonian's least eigenvalue.
func (e *Ensemble) exactTruth(h *linalg.Sparse, alpha float64) (truth gibbsTruth, lowest float64, err error) {
	spectrum, err := linalg.Decompose(h)
	if err != nil {
		return gibbsTruth{}, 0, err
	}
	// No circuit can apply a weight above that of the least energy allowed.
	weight := func(energy float64) float64 { return math.Exp(-max(energy, gibbs.MinEnergy)) }
	var partition float64
	for _, energy := range spectrum.Values {
		partition += weight(energy)
	}
	if !(partition > 0) {
		return gibbsTruth{}, 0, ErrLostState
	}
	truth, weights := gibbsTruth{success: partition / (alpha * alpha), alpha: alpha}, spectrum.Map(weight)
	for j, a := range e.observables {
		truth.bias = append(truth.bias, a.Dot(weights)/partition/e.alphas[j])
	}
	return truth, floats.Min(spectrum.Values), nil
}

// simulationSeconds predicts how long the circuit back end takes over one Gibbs
// state whose polynomial makes the given number of calls. The constants are fitted
// to MAXCUT on 4 to 8 vertices.
func (e *Ensemble) simulationSeconds(calls int64) float64 {
	const perEntry, perSearch, perFusedEntry, perCall, perProduct = 1e-4, 1e-3, 1e-5, 1e-4, 3e-9
	side := math.Exp2(float64(spec.IndexQubits(e.dim)))
	observables := float64(len(e.observables))
	seconds := perEntry * side * observables
	if e.Coherent {
		seconds += perSearch * (side + observables*observables)
	}
	if e.diagonal {
		return seconds
	}
	polynomial := perFusedEntry*math.Pow(side, 4) + float64(calls)*(perCall+perProduct*math.Pow(side, 5))
	// These styles have wide blocks, of which little can be fused.
	switch e.backend.Encoding {
	case "sparse":
		polynomial *= side
	case "min-depth":
		polynomial *= math.Exp2(side * side / 2)
	}
	return seconds + polynomial
}
