package backend

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
	"qcompile/passes"
	"qcompile/subroutines/amplitude"
)

// thermalCase is a Hamiltonian, whose least eigenvalue is a little above 1, and observables.
type thermalCase struct {
	hamiltonian *linalg.Sparse
	observables []*linalg.Sparse
}

func square(entries ...float64) *linalg.Sparse {
	n := int(math.Sqrt(float64(len(entries))))
	return linalg.FromMatrix(mat.NewDense(n, n, entries))
}

var thermalCases = map[string]thermalCase{
	"dense": {square(2, 0.5, 0, 0.5, 3, -1, 0, -1, 2.5), []*linalg.Sparse{
		square(0, 1, 0, 1, 0, 0, 0, 0, -1), square(1, 0, 0, 0, 0, 0, 0, 0, 0), square(0, 0, 0, 0, 0, 1, 0, 1, 0),
	}},
	"diagonal": {square(2, 0, 0, 0, 1.2, 0, 0, 0, 4), []*linalg.Sparse{
		square(1, 0, 0, 0, -1, 0, 0, 0, 0), square(0.2, 0, 0, 0, 0, 0, 0, 0, 1), square(0, 0, 0, 0, -1, 0, 0, 0, 0.5),
	}},
}

// exact returns the partition function and the traces, by a Padé exponential.
func (c thermalCase) exact() (partition float64, traces []float64) {
	var negated, weights mat.Dense
	negated.Scale(-1, c.hamiltonian)
	weights.Exp(&negated)
	for _, a := range c.observables {
		traces = append(traces, a.Dot(&weights)/weights.Trace())
	}
	return weights.Trace(), traces
}

const tracePrecision = 0.01

func (c thermalCase) prepare(t *testing.T, b *Backend, coherent bool) *Gibbs {
	t.Helper()
	ensemble, err := b.NewEnsemble(c.observables)
	if err != nil {
		t.Fatal(err)
	}
	ensemble.Coherent = coherent
	state, err := ensemble.Prepare(t.Context(), GibbsRequest{c.hamiltonian, 0.1, tracePrecision, 1e-4})
	if err != nil {
		t.Fatal(err)
	}
	return state
}

func forEachThermalCase(t *testing.T, test func(*testing.T, thermalCase, *Backend)) {
	for name, c := range thermalCases {
		for _, config := range []Config{{Kind: Model}, {Kind: Gates}, {Kind: Circuit}, {Kind: Circuit, Encoding: "lookup"}} {
			t.Run(fmt.Sprint(name, " ", config.Kind, " ", config.Encoding), func(t *testing.T) { test(t, c, New(config)) })
		}
	}
}

func TestGibbsRequestsMeetTheirPrecision(t *testing.T) {
	forEachThermalCase(t, func(t *testing.T, c thermalCase, b *Backend) {
		state := c.prepare(t, b, true)
		partition, traces := c.exact()
		if found := state.Partition; partition < found.Low || partition > found.High || found.High > found.Low*(1+tracePrecision) {
			t.Errorf("the partition function %g is put in %v", partition, found)
		}
		for j, want := range traces {
			if got, err := state.Trace(t.Context(), j); err != nil || math.Abs(got-want) > tracePrecision {
				t.Errorf("trace %d is %g, and estimated as %g, %v", j, want, got, err)
			}
		}

		signed := []float64{traces[1], -traces[1], traces[2], -traces[2]}
		for _, weights := range [][]float64{{1, 1, 1, 1}, {0, 1, 0, 0}, {1, 9, 0.1, 0}} {
			want := 0
			for i, weight := range weights {
				if weight > 0 && (weights[want] == 0 || (signed[i]+1)/weight > (signed[want]+1)/weights[want]) {
					want = i
				}
			}
			index, trace, err := state.Find(t.Context(), Query{Level: -1, Weights: weights})
			if err != nil || index != want || math.Abs(trace-signed[want]) > tracePrecision {
				t.Errorf("weights %v on %v gave %d with %g, %v", weights, signed, index, trace, err)
			}
		}
		if index, _, err := state.Find(t.Context(), Query{Level: 1, Weights: []float64{1, 1, 1, 1}, Any: true}); index != -1 || err != nil {
			t.Errorf("a search above every trace gave %d, %v", index, err)
		}

		var eigen mat.EigenSym
		eigen.Factorize(mat.NewSymDense(3, mat.DenseCopyOf(c.hamiltonian).RawMatrix().Data), false)
		lowest, err := state.ensemble.LowestEigenvalue(t.Context(), c.hamiltonian, 1e-4)
		if want := eigen.Values(nil)[0]; err != nil || math.Abs(lowest-want) > EigenvalueError {
			t.Errorf("the least eigenvalue is %g, and found as %g, %v", want, lowest, err)
		}
	})
}

func TestABrokenGateChangesTheTracesAndFailsTheirCheck(t *testing.T) {
	for name, c := range thermalCases {
		for _, kind := range []Kind{Gates, Circuit} {
			state := c.prepare(t, New(Config{Kind: kind}), false)
			e := state.ensemble
			e.backend.tamper = withoutOneGate
			if _, err := e.Prepare(t.Context(), state.request); err == nil || !strings.Contains(err.Error(), "contract") {
				t.Errorf("%s, %s: got %v, want a broken contract", name, kind, err)
			}
			// Past that check too, the shots come from the gates and are wrong.
			broken, err := e.simulatedTruth(t.Context(), c.hamiltonian, state.shape)
			if err != nil || math.Abs(broken.bias[0]-state.truth.bias[0]) < tracePrecision {
				t.Errorf("%s, %s: the biases %v are still %v, %v", name, kind, state.truth.bias, broken.bias, err)
			}
		}
	}
}

func TestSettlingEqualsCountingEachRun(t *testing.T) {
	b, c := New(Config{Kind: Model, Encoding: "lookup"}), thermalCases["diagonal"]
	ensemble, err := b.NewEnsemble(c.observables)
	if err != nil {
		t.Fatal(err)
	}
	ensemble.Repeats = 3
	account := ensemble.open(circuitKey{job: job{traceJob, 1}, gibbsShape: gibbsShape{eps: 1e-3}}, c.hamiltonian)
	circuit, err := ensemble.circuitOf(t.Context(), account, new(map[gibbsShape]amplitude.State))
	if err != nil {
		t.Fatal(err)
	}
	want := passes.NoResources("")
	for steps, shots := range map[int64]int{0: 20, 1: 10, 7: 10, 1000: 1} {
		ensemble.charge(account, steps, shots)
		compiled, err := b.Compile(t.Context(), amplitude.Amplify(circuit, steps).Routine, account.key.extras())
		if err != nil {
			t.Fatal(err)
		}
		cost, err := passes.Count(t.Context(), compiled)
		if err != nil {
			t.Fatal(err)
		}
		want = want.Plus(cost.Times(big.NewInt(int64(3 * shots))))
	}
	if err := ensemble.Settle(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got := b.Ledger.Cost.TCount; got.Cmp(want.TCount) != 0 || b.Ledger.Runs != 3*41 {
		t.Errorf("the ledger has %v T gates in %g runs, and the runs have %v", got, b.Ledger.Runs, want.TCount)
	}
}
