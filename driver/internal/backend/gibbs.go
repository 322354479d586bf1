package backend

import (
	"context"
	"errors"
	"math"

	"qcompile/driver/internal/linalg"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/blockenc"
)

// An error δ in each of two amplitudes, relative to the Gibbs state's, makes one
// of up to 8αδ in a trace. Estimation gets two thirds of that, and the circuit one.
const (
	estimationShare = 1.0 / 12
	circuitShare    = 1.0 / 24
)

// ErrLostState reports a Gibbs state that succeeds far less often than it must.
var ErrLostState = errors.New("the Gibbs state's circuit succeeds too rarely for its Hamiltonian")

// Ensemble is a list of symmetric observables, to be measured in many Gibbs
// states. Its runs reach the ledger when it is settled.
type Ensemble struct {
	// Coherent chooses quantum search over the observables, from the second on, in
	// place of an estimate of each. Set it before the first request.
	Coherent bool
	// Repeats is how many alike requests each one stands for. It starts as 1.
	Repeats float64

	backend     *Backend
	observables []*linalg.Sparse
	dim         int
	// diagonal is whether every observable is, and so every Hamiltonian.
	diagonal bool
	alphas   []float64
	maxAlpha float64

	circuits gibbsCircuits
	accounts gibbsAccounts
}

// NewEnsemble takes observables of one size, none of them zero.
func (b *Backend) NewEnsemble(observables []*linalg.Sparse) (*Ensemble, error) {
	e := &Ensemble{Repeats: 1, backend: b, observables: observables, diagonal: true}
	e.dim, _ = observables[0].Dims()
	for _, a := range observables {
		alpha, diagonal, err := e.normalization(a)
		if err != nil {
			return nil, err
		}
		e.alphas, e.maxAlpha, e.diagonal = append(e.alphas, alpha), max(e.maxAlpha, alpha), e.diagonal && diagonal
	}
	return e, nil
}

func (e *Ensemble) normalization(a *linalg.Sparse) (alpha float64, diagonal bool, err error) {
	entries, diagonal := a.Diagonal()
	if !diagonal {
		alpha, err = blockenc.Alpha(a, e.backend.Encoding)
		return alpha, false, err
	}
	for _, entry := range entries {
		alpha = max(alpha, math.Abs(entry))
	}
	return alpha, true, nil
}

// GibbsRequest asks for the state ρ = e^(−H)/Tr e^(−H).
type GibbsRequest struct {
	// Hamiltonian is a combination of the observables and the identity, with no
	// eigenvalue below gibbs.MinEnergy.
	Hamiltonian *linalg.Sparse
	// MinPartition bounds Tr e^(−H) from below.
	MinPartition float64
	// Precision bounds the error of each trace, except with the chance Failure.
	Precision, Failure float64
}

// Gibbs is a Gibbs state whose chance of success has been estimated.
type Gibbs struct {
	// Partition holds Tr e^(−H).
	Partition amplitude.Interval

	ensemble *Ensemble
	request  GibbsRequest
	shape    gibbsShape
	// truth is what the shots are drawn from. Estimates see only the shots.
	truth gibbsTruth
	// amplitude is the estimate of the state's amplitude of success.
	amplitude float64
	traces    map[int]float64
}

// gibbsTruth is what a back end knows of a state's circuits.
type gibbsTruth struct {
	// success is the state's chance of success, Tr e^(−H)/alpha².
	success, alpha float64
	// bias holds Tr(Aρ)/α for each observable.
	bias []float64
}

// testAngle returns the θ with which the test of ± an observable succeeds.
func (t gibbsTruth) testAngle(observable int, sign float64) float64 {
	return successAngle(t.success * (1 + sign*t.bias[observable]) / 2)
}

func successAngle(chance float64) float64 { return math.Asin(math.Sqrt(min(max(chance, 0), 1))) }

// Prepare builds a Gibbs state, and estimates its partition function.
func (e *Ensemble) Prepare(ctx context.Context, request GibbsRequest) (*Gibbs, error) {
	relative := request.Precision / e.maxAlpha
	// No state's Alpha is above √dim.
	floor := math.Sqrt(request.MinPartition / float64(e.dim))
	shape, err := e.shapeOf(request.Hamiltonian, circuitShare*relative*floor)
	if err != nil {
		return nil, err
	}
	g := &Gibbs{ensemble: e, request: request, shape: shape, traces: map[int]float64{}}
	if e.backend.Kind == Model {
		g.truth, err = e.modelTruth(ctx, request.Hamiltonian, shape)
	} else {
		g.truth, err = e.checkedTruth(ctx, request.Hamiltonian, shape)
	}
	if err != nil {
		return nil, err
	}
	found, err := g.estimate(ctx, job{partitionJob, 0}, successAngle(g.truth.success), amplitude.Goal{
		Absolute: estimationShare * relative * floor, Relative: estimationShare * relative, Failure: request.Failure / 2,
	})
	if err != nil {
		return nil, err
	}
	if found.High < floor/2 {
		return nil, ErrLostState
	}
	g.amplitude = found.Value()
	low, high := max(found.Low-shape.eps, 0)*g.truth.alpha, (found.High+shape.eps)*g.truth.alpha
	g.Partition = amplitude.Interval{Low: low * low, High: high * high}
	return g, nil
}

// Trace estimates Tr(Aρ) for one observable. It charges for that only once.
func (g *Gibbs) Trace(ctx context.Context, observable int) (float64, error) {
	if trace, known := g.traces[observable]; known {
		return trace, nil
	}
	goal := amplitude.Goal{Absolute: g.tolerance(g.ensemble.alphas[observable]), Failure: g.request.Failure / 2}
	found, err := g.estimate(ctx, job{traceJob, observable}, g.truth.testAngle(observable, 1), goal)
	if err != nil {
		return 0, err
	}
	g.traces[observable] = g.traceFrom(observable, found.Value())
	return g.traces[observable], nil
}

// tolerance returns the error allowed in the amplitude of an observable's test.
func (g *Gibbs) tolerance(alpha float64) float64 {
	return estimationShare * g.request.Precision / alpha * g.amplitude
}

// traceFrom returns the trace for which a test succeeds with the given amplitude.
func (g *Gibbs) traceFrom(observable int, amplitude float64) float64 {
	ratio := amplitude / g.amplitude
	return g.ensemble.alphas[observable] * (2*ratio*ratio - 1)
}

// estimate runs iterative amplitude estimation on a circuit that succeeds with
// the given angle.
func (g *Gibbs) estimate(ctx context.Context, what job, angle float64, goal amplitude.Goal) (amplitude.Interval, error) {
	account := g.ensemble.open(circuitKey{job: what, gibbsShape: g.shape}, g.request.Hamiltonian)
	return amplitude.Estimate(ctx, func(steps int64, shots int) (int, error) {
		g.ensemble.charge(account, steps, shots)
		chance, successes := amplifiedChance(angle, steps), 0
		for range shots {
			if g.ensemble.backend.Random.Float64() < chance {
				successes++
			}
		}
		return successes, nil
	}, goal)
}

func amplifiedChance(angle float64, steps int64) float64 {
	amplified := math.Sin(float64(2*steps+1) * angle)
	return amplified * amplified
}
