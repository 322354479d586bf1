package gibbs

import (
	"errors"
	"fmt"

	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/minimum"
	"qcompile/subroutines/spec"
)

// ObservablePort holds the block ancillas of an observable, on which success
// does not depend.
const ObservablePort = "observable"

// Trace returns a Gibbs state followed by a Hadamard test of a symmetric A. If
// the state succeeds with probability p, the result does with probability
// p·(1 + Tr(Aρ)/a.Alpha)/2. It has the state's ports, with the test as the last
// qubit of the block, and then "observable".
func Trace(state amplitude.State, a spec.BlockEncoding) (amplitude.State, error) {
	t, err := newTest(state, []spec.BlockEncoding{a})
	if err != nil {
		return amplitude.State{}, err
	}
	return t.run(func() { t.observe(t.test, a) }), nil
}

// Traces is [Trace] for the observable that a last port, "index", chooses: 2j
// stands for observable j and 2j+1 for its negative.
func Traces(state amplitude.State, observables []spec.BlockEncoding) (amplitude.State, error) {
	t, err := newTest(state, observables)
	if err != nil {
		return amplitude.State{}, err
	}
	index := t.Port(amplitude.IndexPort, 1+spec.IndexQubits(len(observables)))
	return t.run(func() {
		t.CZ(index.At(0), t.test)
		logic.Iterate(t.Builder, index.Slice(1, index.Len()), len(observables), func(j int, active ir.Qubit) {
			var both ir.Qubit
			t.Within(func() { both = t.And(active, t.test) }, func() { t.observe(both, observables[j]) })
		})
	}), nil
}

// hadamardTest builds a test of observables on a Gibbs state.
type hadamardTest struct {
	*ir.Builder
	state                         amplitude.State
	data, block, copies, ancillas ir.Qubits
	test                          ir.Qubit
	// eps is the error of the worst observable.
	eps float64
}

func newTest(state amplitude.State, observables []spec.BlockEncoding) (*hadamardTest, error) {
	if len(observables) == 0 {
		return nil, errors.New("there is no observable")
	}
	width := func(port string) int { return state.Routine.Port(port).Len }
	t := &hadamardTest{Builder: ir.NewBuilder("trace"), state: state}
	ancillas := 0
	for _, a := range observables {
		if a.Rows != a.Cols || a.DataQubits() != width(spec.DataPort) {
			return nil, fmt.Errorf("a %d×%d observable does not fit a state of %d qubits", a.Rows, a.Cols, width(spec.DataPort))
		}
		ancillas, t.eps = max(ancillas, a.BlockQubits()), max(t.eps, a.Eps)
	}
	t.data = t.Port(spec.DataPort, width(spec.DataPort))
	block := t.Port(spec.BlockPort, width(spec.BlockPort)+1)
	t.block, t.test = block.Slice(0, block.Len()-1), block.At(block.Len()-1)
	t.copies, t.ancillas = t.Port(CopyPort, width(CopyPort)), t.Port(ObservablePort, ancillas)
	return t, nil
}

func (t *hadamardTest) observe(control ir.Qubit, a spec.BlockEncoding) {
	t.Call(a.Routine.Controlled(), ir.List(control), t.data, t.ancillas.Slice(0, a.BlockQubits()))
}

func (t *hadamardTest) run(observe func()) amplitude.State {
	t.Call(t.state.Routine, t.data, t.block, t.copies)
	t.Within(func() { t.H(t.test) }, observe)
	return amplitude.State{Routine: t.Build(), Alpha: t.state.Alpha, Eps: t.state.Eps + t.eps}
}

// Search returns the state that succeeds on those indices of [Traces] whose
// coherent estimate is below a threshold of their own. Amplified, it is one attempt
// of a search or a minimisation over the traces. opts.Eps is as for
// [minimum.Amplitudes].
func Search(
	state amplitude.State, observables []spec.BlockEncoding, thresholds []uint64, precision minimum.Precision, opts spec.Options,
) (amplitude.State, error) {
	traces, err := Traces(state, observables)
	if err != nil {
		return amplitude.State{}, err
	}
	estimates, err := minimum.Amplitudes(traces, 2*len(observables), precision, opts)
	if err != nil {
		return amplitude.State{}, err
	}
	return minimum.Below(estimates, thresholds, opts.Minimize)
}
