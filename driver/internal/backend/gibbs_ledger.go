package backend

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"

	"qcompile/driver/internal/linalg"
	"qcompile/passes"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/minimum"
)

// jobKind is what a circuit is run for. It heads a row of the ledger.
type jobKind string

const (
	partitionJob  jobKind = "partition function"
	traceJob      jobKind = "trace estimation"
	searchJob     jobKind = "search over traces"
	eigenvalueJob jobKind = "least eigenvalue"
)

type job struct {
	kind       jobKind
	observable int
}

// circuitKey names the circuits that share a count, their Grover steps aside.
type circuitKey struct {
	job
	gibbsShape
	minimum.Precision
}

// gibbsAccount sums the runs of one kind of circuit.
type gibbsAccount struct {
	key circuitKey
	// hamiltonian is that of the first request, whose circuit is counted.
	hamiltonian            *linalg.Sparse
	requests, shots, steps float64
	mostSteps              int64
}

type gibbsAccounts struct {
	byKey map[circuitKey]*gibbsAccount
	// inOrder keeps the ledger's rows the same from run to run.
	inOrder []*gibbsAccount
}

// open enters one request, and returns the account for its runs.
func (e *Ensemble) open(key circuitKey, h *linalg.Sparse) *gibbsAccount {
	account, _ := remember(&e.accounts.byKey, key, func() (*gibbsAccount, error) {
		opened := &gibbsAccount{key: key, hamiltonian: h}
		e.accounts.inOrder = append(e.accounts.inOrder, opened)
		return opened, nil
	})
	account.requests += e.Repeats
	return account
}

func (e *Ensemble) charge(account *gibbsAccount, steps int64, shots int) {
	runs := e.Repeats * float64(shots)
	e.backend.Ledger.Runs += runs
	account.shots += runs
	account.steps += runs * float64(steps)
	account.mostSteps = max(account.mostSteps, steps)
}

// Settle counts the circuits of all the requests so far, and enters them in the ledger.
func (e *Ensemble) Settle(ctx context.Context) error {
	accounts := e.accounts.inOrder
	e.accounts = gibbsAccounts{}
	if e.backend.SkipCosts {
		return nil
	}
	// The accounts of one shape mostly follow each other, and share its state.
	var states map[gibbsShape]amplitude.State
	for _, account := range accounts {
		if _, built := states[account.key.gibbsShape]; !built && len(states) >= keptEncodings {
			clear(states)
		}
		circuit, err := e.circuitOf(ctx, account, &states)
		if err == nil {
			err = e.settle(ctx, account, circuit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// settle enters an account's runs. Each Grover step costs the same, so they are
// counted as the one longest run and others of as equal a length as can be.
func (e *Ensemble) settle(ctx context.Context, account *gibbsAccount, circuit amplitude.State) error {
	if account.shots == 0 {
		return nil
	}
	others, rest := account.shots-1, account.steps-float64(account.mostSteps)
	mean := math.Floor(rest / max(others, 1))
	longer := min(max(rest-mean*others, 0), others)
	row, ledger := passes.NoResources(string(account.key.kind)), &e.backend.Ledger
	row.Calls, _ = big.NewFloat(account.requests).Int(nil)
	for _, runs := range []struct {
		steps int64
		shots float64
	}{{account.mostSteps, 1}, {int64(mean), others - longer}, {int64(mean) + 1, longer}} {
		if runs.shots == 0 {
			continue
		}
		compiled, err := e.backend.Compile(ctx, amplitude.Amplify(circuit, runs.steps).Routine, account.key.extras())
		if err != nil {
			return err
		}
		cost, err := passes.QuickCount(ctx, compiled)
		if err != nil {
			return err
		}
		cost = markShared(cost)
		shots, _ := big.NewFloat(runs.shots).Int(nil)
		row = row.Containing(cost.Times(shots))
		if cost.TCount.Cmp(ledger.Longest.TCount) > 0 {
			ledger.Longest = cost
		}
	}
	ledger.Cost = ledger.Cost.Containing(row)
	return nil
}

// circuitOf builds an account's circuit, before any Grover step.
func (e *Ensemble) circuitOf(ctx context.Context, account *gibbsAccount, states *map[gibbsShape]amplitude.State) (amplitude.State, error) {
	key, b := account.key, e.backend
	if key.kind == eigenvalueJob {
		return e.eigenvalueCircuit(account)
	}
	state, err := remember(states, key.gibbsShape, func() (amplitude.State, error) {
		return e.state(ctx, account.hamiltonian, key.gibbsShape)
	})
	if err != nil || key.kind == partitionJob {
		return state, err
	}
	encodings, err := e.encodedObservables(key.extras())
	if err != nil {
		return state, err
	}
	if key.kind == traceJob {
		return gibbs.Trace(state, encodings[key.observable])
	}
	thresholds := genericThresholds(2*len(encodings[1:]), key.Bits)
	return gibbs.Search(state, encodings[1:], thresholds, key.Precision, b.options(key.eps))
}

func (e *Ensemble) eigenvalueCircuit(account *gibbsAccount) (amplitude.State, error) {
	source, err := e.eigenvalueSource(account)
	if err != nil {
		return amplitude.State{}, err
	}
	return minimum.Below(source, genericThresholds(1, source.Bits), e.backend.Minimize)
}

func (e *Ensemble) eigenvalueSource(account *gibbsAccount) (minimum.Source, error) {
	key, b := account.key, e.backend
	if e.diagonal {
		energies, _ := account.hamiltonian.Diagonal()
		return minimum.Table(energyTable(energies), b.options(key.eps))
	}
	encoding, err := e.encode(account.hamiltonian, key.eps/2)
	if err != nil {
		return minimum.Source{}, err
	}
	return minimum.Eigenvalues(encoding, key.Precision, b.options(key.eps))
}

// genericThresholds stand for those of any attempt: odd, and so no cheaper to compare with.
func genericThresholds(n, bits int) []uint64 {
	random, thresholds := rand.New(rand.NewPCG(0, 0)), make([]uint64, n)
	for i := range thresholds {
		thresholds[i] = random.Uint64N(1<<bits) | 1
	}
	return thresholds
}
