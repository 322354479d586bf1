package barrier

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

// embedding turns a program into one with a known point near its central path:
//
//	Ā_i = diag(A_i, 0, b_i/R − tr A_i),  Ā_(m+1) = diag(I, 1, 0),
//	b̄ = (b/R, n + 1),  C̄ = diag(δ·C/‖C‖, 0, −1),  y = (0, …, 0, 1),  η = 1.
//
// If R bounds X and δ is small, R times the first rows and columns of its X solve
// the program.
type embedding struct {
	original     *program
	bound, delta float64
}

func (e embedding) costScale() float64 {
	return e.delta / cmp.Or(e.original.spectralNorm(e.original.c), 1)
}

func (e embedding) program() *program {
	p, source := e.original, e.original.source
	extra := len(source.Blocks)
	corner := func(i int, value float64) problems.Entry {
		return problems.Entry{Block: extra, Row: i, Column: i, Value: value}
	}
	embedded := &problems.SDP{
		Blocks: append(slices.Clip(source.Blocks), problems.Block{Size: 2, Diagonal: true}),
		B:      append(linalg.Scaled(1/e.bound, p.b), float64(p.side+1)),
	}
	for i, trace := range p.a.Times(p.identity()) {
		embedded.A = append(embedded.A, append(slices.Clip(source.A[i]), corner(1, p.b[i]/e.bound-trace)))
	}
	identity := problems.SparseMatrix{corner(0, 1)}
	for block, shape := range source.Blocks {
		for i := range shape.Size {
			identity = append(identity, problems.Entry{Block: block, Row: i, Column: i, Value: 1})
		}
	}
	embedded.A = append(embedded.A, identity)
	result := newProgram(embedded)
	result.c = append(linalg.Scaled(e.costScale(), p.c), 0, -1)
	return result
}

// shortStep is Algorithm 3 of the paper, on an embedding.
type shortStep struct {
	*machine
	judge     *judge
	embedding embedding
	y         []float64
	eta       float64
	// judgedAt is η when the judge last saw a point, and x is that point's X.
	judgedAt float64
	x        []float64
	// The last iteration's figures set the precision of the next slack.
	leastSlack, decrement, condition float64
}

func newShortStep(m *machine, j *judge, e embedding) *shortStep {
	s := &shortStep{machine: m, judge: j, embedding: e, y: make([]float64, len(m.b)), eta: 1, condition: 1, x: m.identity()}
	s.y[len(s.y)-1], s.leastSlack, s.decrement = 1, 1/math.Sqrt(float64(m.side)), s.growth()
	return s
}

// growth is the share by which η grows in each iteration.
func (p *shortStep) growth() float64 { return newtonStepSize / (20 * math.Sqrt(float64(p.side))) }

const (
	// judgeEvery is the factor by which η grows between two checks of the answer.
	judgeEvery = 1.05
	// errorSources is the number of errors that share a bound of Lemma 6.1.
	errorSources = 2
	// standardErrors make a bound of a norm's standard error.
	standardErrors = 3
	// precisionsPerOctave is how finely the step's precision is rounded down.
	precisionsPerOctave = 2
)

var errEmbeddingSolved = errors.New("the embedding was solved, but its solution is not the program's")

func (p *shortStep) iterate(ctx context.Context) (Iteration, error) {
	// The paper stops at this gap. If the embedding is sound, going on is the same
	// as having chosen a smaller δ.
	if delta := p.embedding.delta; float64(p.side)/p.eta <= delta*delta && (p.boundIsActive() || p.infeasibility() > delta) {
		return Iteration{}, errEmbeddingSolved
	}
	// Remark 6.2 divides each error by κ(H). The slack's also shows in the
	// gradient, against which it must be small.
	s, err := p.readSlack(ctx, p.y, p.c, p.leastSlack, robustError*p.decrement/(errorSources*p.condition))
	if err != nil {
		return Iteration{}, err
	}
	system, err := p.loadHessian(ctx, s)
	if err != nil {
		return Iteration{}, err
	}
	p.leastSlack, p.condition = s.least, system.SpectralNorm()*system.Condition/system.Alpha
	precision := robustError / (errorSources * p.condition)
	read := reading{before: linalg.Scaled(p.eta, p.b), after: linalg.Scaled(p.eta*(1+p.growth()), p.b)}
	// Near the path the gradient is what the growth of η adds to it.
	traces, err := p.traces(ctx, s.inverse, precision*floats.Distance(read.after, read.before, 2)/guessTrust)
	if err != nil {
		return Iteration{}, err
	}
	// Rounding lets the circuits of many iterations share one count.
	precision = p.quantum.Attainable(math.Exp2(math.Floor(precisionsPerOctave*math.Log2(precision)) / precisionsPerOctave))
	read.descent = linalg.Plus(traces, -1, read.after)
	if read.step, err = readStepOnce(ctx, system.System, read.descent, precision); err != nil {
		return Iteration{}, err
	}
	p.eta *= 1 + p.growth()
	p.decrement = math.Sqrt(math.Abs(floats.Dot(read.step, read.descent)))
	if p.y = linalg.Plus(p.y, 1, read.step); p.eta >= judgeEvery*p.judgedAt {
		p.offer(p.primalPoint(s, 1/p.eta, read.step))
	}
	return Iteration{
		Gap: 1 / p.eta, Decrement: p.decrement, Dim: system.Dim, Kappa: system.Condition, Xi: precision,
		Conditions: p.audit(s, system, read),
	}, nil
}

// readStepOnce is lines 26 to 29: the direction by tomography, times the norm.
func readStepOnce(ctx context.Context, system *backend.System, rhs []float64, precision float64) ([]float64, error) {
	direction, err := system.Tomography(ctx, rhs, precision)
	if err != nil {
		return nil, err
	}
	length, err := system.EstimateNorm(ctx, rhs, 0, precision/standardErrors)
	return linalg.Scaled(length, direction), err
}

// offer shows the judge the embedding's point, in the original program's terms.
func (p *shortStep) offer(x []float64) {
	e := p.embedding
	p.x, p.judgedAt = x, p.eta
	primal, y := e.original.sourceX(linalg.Scaled(e.bound, x)), linalg.Scaled(1/e.costScale(), p.y[:len(p.y)-1])
	p.judge.point(primal, y)
	p.judge.dualRay(y)
	p.judge.primalRay(primal)
}

// infeasibility returns the last entry of X, which makes up for unmet constraints.
func (p *shortStep) infeasibility() float64 { return p.x[p.length-1] }

// boundIsActive reports whether X has used up nearly all the trace that R allows.
func (p *shortStep) boundIsActive() bool {
	const nearlyNone = 0.25 // A true bound leaves at least about 1/2 of the n + 1.
	return p.x[p.length-2] < nearlyNone
}
