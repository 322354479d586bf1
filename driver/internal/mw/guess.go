package mw

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/backend"
	"qcompile/subroutines/gibbs"
)

// verdict says where the optimum lies from a guess.
type verdict int

const (
	undecided verdict = iota
	// higher means that the last Gibbs state, scaled, is about feasible and beats the guess.
	higher
	// lower means that the mean reply is about feasible and within ε of the guess.
	lower
)

// guess is one run of the Arora–Kale loop.
type guess struct {
	*solver
	// value is the guess α, and eps the error allowed in it.
	value, eps float64
	oracle     *oracle
	// weights describe H: each is a matrix's weight in it. That of C is negative.
	weights []float64
	// floor bounds H's least eigenvalue from below.
	floor float64
}

func (s *solver) newGuess(value, eps float64) *guess {
	return &guess{
		solver: s, value: value, eps: eps, weights: make([]float64, len(s.b)),
		oracle: newOracle(s.b[1:], s.traceBound, value/s.dualBound),
	}
}

// prepare shifts H until its spectrum starts just above the least that a Gibbs
// state allows, and prepares that state. Unless the least eigenvalue is searched
// for, H's free energy must be at most slack above floor.
func (g *guess) prepare(ctx context.Context, slack, precision, failure float64) (*backend.Gibbs, error) {
	if g.Search {
		low, _ := g.spectralRange(g.weights)
		lowest, err := g.ensemble.LowestEigenvalue(ctx, g.combine(gibbs.MinEnergy-low, g.weights), failure)
		if err != nil {
			return nil, err
		}
		g.floor, slack = lowest+low-gibbs.MinEnergy-backend.EigenvalueError, 2*backend.EigenvalueError
	}
	return g.ensemble.Prepare(ctx, backend.GibbsRequest{
		Hamiltonian:  g.combine(gibbs.MinEnergy-g.floor, g.weights),
		MinPartition: math.Exp(-gibbs.MinEnergy - slack), Precision: precision, Failure: failure,
	})
}

// loss returns the weights of the matrix Σ y_j·A_j − C for a reply, and the
// weight that y gives the identity.
func (g *guess) loss(answer reply) (weights []float64, identity float64) {
	weights = make([]float64, len(g.b))
	weights[0] = -1
	add := func(p point, y float64) {
		if p.index < 0 {
			identity += y * p.trace
		} else {
			weights[1+p.index/2] += y * float64(1-2*(p.index%2))
		}
	}
	add(answer.first, g.dualBound*answer.share)
	add(answer.second, g.dualBound*(1-answer.share))
	return weights, identity
}

// meanReply returns H's weights, scaled so that C's is −1.
func (g *guess) meanReply() []float64 {
	return floats.ScaleTo(make([]float64, len(g.weights)), -1/g.weights[0], g.weights)
}

// maxModelledRounds is how many rounds of the published loop the model runs for
// one guess. If there are more, each stands for several.
const maxModelledRounds = 10_000

// playPublished is the paper's Meta-Algorithm 2, with its step, precision and
// number of rounds.
func (g *guess) playPublished(ctx context.Context) (verdict, error) {
	bigR, r := g.traceBound, g.dualBound
	width, entropy := r+1, math.Log(float64(max(g.dim, 2)))
	rounds := math.Ceil(9 * width * width * bigR * bigR * entropy / (g.eps * g.eps))
	eta, theta := math.Sqrt(entropy/rounds), g.eps/(12*bigR*r)
	// Each round makes six requests, and the whole guess may fail a third of the time.
	failure := 1 / (3 * 6 * rounds)
	stride := 1.0
	if modelled := maxModelledRounds * g.patience; !g.quantum.OnCircuits() && rounds > modelled {
		stride = math.Ceil(rounds / modelled)
		g.quantum.Assume("The published loop has too many rounds to model one by one. " +
			"Each modelled round stands for a run of them: it takes their whole step, and is charged for them all.")
	}
	for done := 0.0; done < rounds; done += stride {
		g.ensemble.Repeats = min(stride, rounds-done)
		if !g.nextRound() {
			return undecided, nil
		}
		state, err := g.prepare(ctx, 0, theta, failure)
		if err != nil {
			return undecided, err
		}
		objective, err := state.Trace(ctx, 0)
		if err != nil {
			return undecided, err
		}
		answer, found, err := g.oracle.reach(ctx, state, (objective-width*theta)/r)
		if !found {
			return higher, err
		}
		loss, _ := g.loss(answer)
		floats.AddScaled(g.weights, g.ensemble.Repeats*eta/width, loss)
	}
	return lower, nil
}

const (
	// Errors of ε/(R·(r+1)) in the traces cannot mislead the loop even if they all
	// conspire. They seldom do, so a guess starts with looseness times that, and
	// halves it each time that it has run looseRounds rounds for each dimension.
	looseness, looseRounds = 16, 100
	// maxTraceError keeps the estimate of the partition function meaningful.
	maxTraceError = 1
	// tunedFailure is the chance that an estimate is off by more. That costs the
	// loop a round, and never makes the bracket wrong.
	tunedFailure = 0.02
	// maxStep bounds how far one round moves H's eigenvalues apart.
	maxStep = 1.0
	// safeGain is the step, in units of margin/spread², that no variance can make too long.
	safeGain = 4.0
	// The step grows by stepChange while replies still refute the next state, and
	// shrinks by as much when they do not. Overshooting costs little at first, so
	// while the traces are loose it grows by up to boldGrowth.
	stepChange, boldGrowth = 0.1, 0.5
)

// playTuned is the same loop with steps as long as the replies can bear. It
// stops as soon as the free energy, which bounds H's least eigenvalue from below,
// shows that the mean reply is good enough.
func (g *guess) playTuned(ctx context.Context) (verdict, error) {
	allowance := g.eps / g.traceBound
	choose := g.oracle.best
	if g.Search {
		choose = g.oracle.reach
	}
	var loss []float64
	var identity float64
	for round, gain := 0, float64(g.dim); g.nextRound(); round++ {
		loose := max(math.Ldexp(looseness/g.patience, -round/(looseRounds*g.dim)), 1)
		state, err := g.prepare(ctx, maxStep, min(loose*allowance/(g.dualBound+1), maxTraceError), tunedFailure)
		if err != nil {
			return undecided, err
		}
		g.floor -= gibbs.MinEnergy + math.Log(state.Partition.High)
		if total := -g.weights[0]; total > 0 {
			if floats.Dot(g.b, g.weights)+g.traceBound*max(-g.floor, 0) <= (g.value+g.eps)*total {
				return lower, nil
			}
			if remaining, err := expectation(ctx, state, loss); err != nil {
				return undecided, err
			} else if remaining+identity+allowance > 0 {
				gain *= 1 + max(boldGrowth*loose/looseness, stepChange)
			} else {
				gain *= 1 - stepChange
			}
		}
		objective, err := state.Trace(ctx, 0)
		if err != nil {
			return undecided, err
		}
		answer, found, err := choose(ctx, state, objective/g.dualBound)
		if !found {
			return higher, err
		}
		loss, identity = g.loss(answer)
		low, high := g.spectralRange(loss)
		spread, margin := max(high-low, allowance), g.dualBound*answer.trace()-objective+allowance
		gain = min(max(gain, safeGain), maxStep*spread/margin)
		eta := gain * margin / (spread * spread)
		floats.AddScaled(g.weights, eta, loss)
		g.floor += eta * low
	}
	return undecided, nil
}

// expectation estimates the trace of a combination of the matrices.
func expectation(ctx context.Context, state *backend.Gibbs, weights []float64) (sum float64, err error) {
	for j, weight := range weights {
		if weight != 0 {
			trace, err := state.Trace(ctx, j)
			if err != nil {
				return 0, err
			}
			sum += weight * trace
		}
	}
	return sum, nil
}
