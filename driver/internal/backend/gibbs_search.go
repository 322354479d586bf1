package backend

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"qcompile/driver/internal/linalg"
	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/minimum"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

const (
	// EigenvalueError bounds the error of [Ensemble.LowestEigenvalue]. A tenth of it
	// goes to the circuit, and the rest to the estimate.
	EigenvalueError = 0.5
	// searchAttempts is about the most attempts that one minimisation makes. Each may
	// amplify a wrong estimate, by up to the number of candidates.
	searchAttempts = 100
	// tableEps is the error of a search that is simulated over a table.
	tableEps = 1e-4
)

// Query asks for one of the signed observables from the second on: 2k stands for
// observable k+1, and 2k+1 for its negative. The score of i is
// (trace − Level)/Weights[i], and a weight of 0 leaves it out.
type Query struct {
	Level   float64
	Weights []float64
	// Any asks for any score of at least 0, by Grover search, and not for the highest.
	Any bool
}

// Find answers a query with a signed observable and its estimated trace, or with
// −1 if there is none.
func (g *Gibbs) Find(ctx context.Context, query Query) (index int, trace float64, err error) {
	if !slices.ContainsFunc(query.Weights, func(weight float64) bool { return weight > 0 }) {
		return -1, 0, nil
	}
	traces, precision, err := g.candidates(ctx, query)
	if err != nil {
		return -1, 0, err
	}
	costs, eligible := make([]float64, len(traces)), 0
	for i, weight := range query.Weights {
		costs[i] = math.Inf(1)
		if weight > 0 && (!query.Any || traces[i] >= query.Level) {
			costs[i] = (query.Level - traces[i]) / weight
			eligible++
		}
	}
	switch e := g.ensemble; {
	case e.Coherent:
		account := e.open(circuitKey{job{searchJob, 0}, g.shape, precision}, g.request.Hamiltonian)
		index, err = e.minimize(ctx, account, costs, query.Any, g.request.Failure)
	case eligible > 0:
		index = slices.Index(costs, slices.Min(costs))
	default:
		index = -1
	}
	if index < 0 || err != nil {
		return -1, 0, err
	}
	return index, traces[index], nil
}

// candidates returns the estimates that a search runs over: coherent ones, which
// lie on a grid, or else measured ones of the observables that the query names.
func (g *Gibbs) candidates(ctx context.Context, query Query) (traces []float64, precision minimum.Precision, err error) {
	e := g.ensemble
	traces = make([]float64, len(query.Weights))
	if e.Coherent {
		precision, err = searchPrecision(g.tolerance(e.maxAlpha), g.request.Failure, len(traces))
	}
	for i := 0; i < len(traces) && err == nil; i++ {
		observable, sign := 1+i/2, float64(1-2*(i%2))
		if e.Coherent {
			// The circuit finds low values, so it tests the negative.
			traces[i] = -g.traceFrom(observable, math.Sin(onGrid(g.truth.testAngle(observable, -sign), precision)))
		} else if query.Weights[i] > 0 {
			traces[i], err = g.Trace(ctx, observable)
			traces[i] *= sign
		}
	}
	return traces, precision, err
}

func searchPrecision(tolerance, failure float64, candidates int) (minimum.Precision, error) {
	return minimum.NewPrecision(tolerance, roundDown(failure/(searchAttempts*float64(candidates)), 2))
}

// onGrid returns the coherent estimate that is nearest to an angle.
func onGrid(angle float64, precision minimum.Precision) float64 {
	spacing := 2 * amplitude.Angle(0, precision.Bits)
	return amplitude.Angle(min(uint64(angle/spacing), 1<<precision.Bits-1), precision.Bits)
}

// LowestEigenvalue finds the least eigenvalue of a positive definite combination
// of the observables and the identity, by generalised minimum finding.
func (e *Ensemble) LowestEigenvalue(ctx context.Context, h *linalg.Sparse, failure float64) (float64, error) {
	key, values, err := e.eigenvalues(ctx, h, failure)
	if err != nil {
		return 0, err
	}
	index, err := e.minimize(ctx, e.open(key, h), values, false, failure)
	if err != nil {
		return 0, err
	}
	return values[index], nil
}

// eigenvalues returns the estimates that the search for the least runs over.
func (e *Ensemble) eigenvalues(ctx context.Context, h *linalg.Sparse, failure float64) (key circuitKey, values []float64, err error) {
	key.job = job{eigenvalueJob, 0}
	if e.diagonal {
		values, _ = h.Diagonal()
		table := energyTable(values)
		for i, word := range table.Words {
			values[i] = float64(word) * EigenvalueError
		}
		key.eps, key.Bits = tableEps, table.Width
		return key, values, nil
	}
	if key.gibbsShape, err = e.shapeOf(h, 1); err != nil {
		return key, nil, err
	}
	key.eps = roundDown(0.1*EigenvalueError/key.bound, gibbsEpsBase)
	if key.Precision, err = searchPrecision(0.9*EigenvalueError/key.bound, failure, e.dim); err != nil {
		return key, nil, err
	}
	if e.backend.Kind != Model {
		if h, err = e.simulatedBlock(ctx, h, key.gibbsShape); err != nil {
			return key, nil, err
		}
	}
	spectrum, err := linalg.Decompose(h)
	for _, value := range spectrum.Values {
		values = append(values, key.bound*math.Sin(onGrid(math.Asin(min(max(value/key.bound, 0), 1)), key.Precision)))
	}
	return key, values, err
}

// energyTable rounds the entries of a diagonal Hamiltonian to multiples of EigenvalueError.
func energyTable(energies []float64) (table qram.Table) {
	for _, energy := range energies {
		table.Words = append(table.Words, uint64(math.Round(max(energy, 0)/EigenvalueError)))
	}
	table.Width = spec.IndexQubits(int(slices.Max(table.Words)) + 1)
	return table
}

// simulatedBlock returns the matrix that the gates of h's encoding hold.
func (e *Ensemble) simulatedBlock(ctx context.Context, h *linalg.Sparse, shape gibbsShape) (*linalg.Sparse, error) {
	b := e.backend
	encoding, err := e.encode(h, shape.eps/2)
	if err != nil {
		return nil, err
	}
	compiled, err := b.Compile(ctx, encoding.Routine, shape.extras())
	if err != nil {
		return nil, err
	}
	block := mat.NewSymDense(e.dim, nil)
	for j := range e.dim {
		column, err := simulate.Run(ctx, compiled, simulate.Values{spec.DataPort: uint64(j)},
			simulate.Options{Method: b.simulationMethod(), Seed: b.Seed})
		if err != nil {
			return nil, err
		}
		for i, entry := range column.Amplitudes(spec.DataPort)[:j+1] {
			block.SetSym(i, j, encoding.Alpha*real(entry))
		}
	}
	return linalg.FromMatrix(block), nil
}

// minimize runs Dürr and Høyer's algorithm over a table, and returns the index of
// its least finite cost, or with once that of any. It returns −1 if it finds none.
func (e *Ensemble) minimize(ctx context.Context, account *gibbsAccount, costs []float64, once bool, failure float64) (int, error) {
	search := e.newTableSearch(costs)
	best := -1
	attempt := func(steps int64) (bool, error) {
		e.charge(account, steps, 1)
		index, err := search.attempt(ctx, steps)
		if index >= 0 {
			best, search.threshold = index, search.ranks[index]
		}
		return index >= 0, err
	}
	schedule := minimum.Schedule{Candidates: len(costs), Failure: failure, Random: e.backend.Random}
	if once {
		_, err := schedule.Search(ctx, attempt)
		return best, err
	}
	err := schedule.Minimize(ctx, attempt)
	return best, err
}

// tableSearch looks for an entry whose rank is below a threshold.
type tableSearch struct {
	backend *Backend
	// ranks counts, for each entry, those that cost less. order sorts the entries.
	ranks     []uint64
	order     []int
	threshold uint64
	// outcomes holds the simulated distribution for each threshold and number of steps.
	outcomes map[[2]uint64]distuv.Categorical
}

func (e *Ensemble) newTableSearch(costs []float64) *tableSearch {
	if e.backend.Kind == Model {
		e.backend.Assume("Searches are costed as coherent circuits. The model runs them over a table of exact values, " +
			"rounded as the median of the circuit's estimates most likely is.")
	} else {
		e.backend.Assume("Searches are costed as coherent circuits, and simulated over a table of rounded values: the traces that " +
			"the simulated trace circuits give, and the eigenvalues of the block that the simulated encoding holds.")
	}
	s := &tableSearch{backend: e.backend, ranks: make([]uint64, len(costs)), order: make([]int, len(costs))}
	for i := range s.order {
		s.order[i] = i
	}
	slices.SortStableFunc(s.order, func(i, j int) int { return cmp.Compare(costs[i], costs[j]) })
	for position, i := range s.order {
		if s.ranks[i] = uint64(position); position > 0 && costs[i] == costs[s.order[position-1]] {
			s.ranks[i] = s.ranks[s.order[position-1]]
		}
		if !math.IsInf(costs[i], 1) {
			s.threshold++
		}
	}
	return s
}

// attempt returns the entry that one run finds, or −1.
func (s *tableSearch) attempt(ctx context.Context, steps int64) (int, error) {
	b := s.backend
	if b.Kind == Model {
		// As many entries are marked as the threshold says.
		if b.Random.Float64() >= amplifiedChance(successAngle(float64(s.threshold)/float64(len(s.ranks))), steps) {
			return -1, nil
		}
		return s.order[b.Random.Uint64N(s.threshold)], nil
	}
	outcomes, err := remember(&s.outcomes, [2]uint64{s.threshold, uint64(steps)}, func() (distuv.Categorical, error) {
		return s.simulate(ctx, steps)
	})
	if err != nil {
		return -1, err
	}
	// The block is the top bit, so a failed run gives an outcome past the table's end.
	if outcome := int(outcomes.Rand()); outcome < len(s.ranks) {
		return outcome, nil
	}
	return -1, nil
}

func (s *tableSearch) simulate(ctx context.Context, steps int64) (none distuv.Categorical, err error) {
	b := s.backend
	source, err := minimum.Table(qram.Table{Words: s.ranks, Width: spec.IndexQubits(len(s.ranks))}, b.options(tableEps))
	if err != nil {
		return none, err
	}
	search, err := minimum.Below(source, []uint64{s.threshold}, b.Minimize)
	if err != nil {
		return none, err
	}
	compiled, err := b.Compile(ctx, amplitude.Amplify(search, steps).Routine, tableEps)
	if err != nil {
		return none, err
	}
	final, err := b.Simulate(ctx, compiled)
	if err != nil {
		return none, err
	}
	return distuv.NewCategorical(final.Probabilities(spec.DataPort, spec.BlockPort), b.Random), nil
}
