package backend

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/readout"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

// productRun asks for shots of the circuit that multiplies a vector by an
// operator, and amplifies the product.
type productRun struct {
	vector []float64
	steps  int64
	// reference, if set, is a unit vector that the state is interfered with.
	reference []float64
	// eps is the error of the whole circuit, and precision that of its read-out.
	eps, precision, shots float64
}

// gain is the number of calls to the encoding, and the factor on the state's angle.
func (r productRun) gain() float64 { return float64(2*r.steps + 1) }

// productShape is what the cost of a product's run depends on.
type productShape struct {
	operator   *Operator
	steps      int64
	partEps    float64
	referenced bool
}

// productEpsBase makes few precisions, each of which needs its own encoding, serve
// a whole solve. It adds two bits to an angle on average.
const productEpsBase = 16

// partEps is the error of each call of the encoding and of the preparation, of the
// reference state, and of the phase gradient.
func (o *Operator) partEps(run productRun) float64 {
	eps := roundDown(run.eps/(2*run.gain()+2), productEpsBase)
	if eps < minPartEps {
		eps = minPartEps
		o.backend.Assume(beyondDoubles)
	}
	o.backend.Ledger.Allow(o.purpose+", each call", eps)
	return eps
}

// sample runs the circuit, charges it to the ledger, and returns how often each
// outcome was seen.
func (o *Operator) sample(ctx context.Context, run productRun) (Outcomes, error) {
	b, eps := o.backend, o.partEps(run)
	if err := b.Predict(o.predictedSeconds(run)); err != nil {
		return Outcomes{}, err
	}
	answer := o.simulate
	if b.Kind == Model {
		answer = o.model
	}
	probabilities, err := answer(ctx, run, eps)
	if err != nil {
		return Outcomes{}, err
	}
	return drawShots(b.Random, probabilities, run.shots), ctx.Err()
}

// model charges for a run, and returns the probabilities of exact gates.
func (o *Operator) model(ctx context.Context, run productRun, eps float64) (Outcomes, error) {
	state := o.entries.Times(run.vector)
	if length := floats.Norm(state, 2); length > 0 {
		angle := math.Asin(min(1, length/(o.alpha*floats.Norm(run.vector, 2))))
		floats.Scale(math.Sin(run.gain()*angle)/length, state)
	}
	shape := productShape{o, run.steps, eps, run.reference != nil}
	return interfere(state, run.reference), o.backend.ChargeShared(ctx, o.purpose, shape, func() (*ir.Routine, error) {
		generic := run
		generic.vector = genericVector(o.cols)
		if run.reference != nil {
			generic.reference = genericVector(o.rows)
		}
		return o.compile(ctx, generic, eps)
	}, run.shots)
}

// simulate charges for a run, and returns the probabilities that its gates give.
func (o *Operator) simulate(ctx context.Context, run productRun, eps float64) (Outcomes, error) {
	compiled, err := o.compile(ctx, run, eps)
	if err != nil {
		return Outcomes{}, err
	}
	state, err := o.backend.Simulate(ctx, compiled)
	if err != nil {
		return Outcomes{}, err
	}
	probabilities := chancesOf(state, run.reference != nil, o.rows, func(i int) int { return i })
	return probabilities, o.backend.Charge(ctx, o.purpose, compiled, run.shots)
}

func (o *Operator) compile(ctx context.Context, run productRun, eps float64) (*ir.Routine, error) {
	b, style := o.backend, qlss.PreparationStyle(o.backend.Encoding)
	encoding, err := remember(&o.encodings, eps, func() (spec.BlockEncoding, error) { return o.encode(ctx, eps) })
	if err != nil {
		return nil, err
	}
	vector, err := stateprep.New(run.vector, style, b.options(eps))
	if err != nil {
		return nil, err
	}
	state, err := qsvt.Apply(encoding, vector)
	if err != nil {
		return nil, err
	}
	if run.steps > 0 {
		state = amplitude.Amplify(state, run.steps)
	}
	circuit := qlss.Solution{Routine: state.Routine}
	if run.reference != nil {
		reference, err := stateprep.New(run.reference, style, b.options(eps))
		if err != nil {
			return nil, err
		}
		circuit = readout.Interfere(circuit, reference)
	}
	return b.Compile(ctx, circuit.Routine, eps)
}

// encode builds the operator's encoding. If it will be simulated, it is checked.
func (o *Operator) encode(ctx context.Context, eps float64) (spec.BlockEncoding, error) {
	b := o.backend
	if b.Kind == Model {
		if len(o.encodings) >= keptEncodings {
			clear(o.encodings)
		}
		return b.encodeMatrix(o.entries, eps, b.DenseCosts)
	}
	encoding, err := b.encodeMatrix(o.entries, eps, false)
	if err != nil {
		return encoding, err
	}
	return b.checked(ctx, encoding, o.entries)
}
