package simulate

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"qcompile/internal/opnorm"
	"qcompile/ir"
	"qcompile/simulate/internal/sparse"
)

// Comparison says how far apart two routines are.
type Comparison struct {
	// Distance includes the global phase, unless the routines measure: each
	// outcome then has a phase of its own, which nothing can see.
	Distance float64
	// UpToPhase is the distance once the second routine is turned back by Phase radians.
	UpToPhase, Phase float64
	// Exact is whether every basis state was run, and the distances are operator
	// norms. Otherwise they are the largest over some random states, or if the
	// routines measure the root mean square.
	Exact bool
	// States is the number of inputs that each routine was run on.
	States int
}

const (
	// maxExactQubits bounds the inputs for which operators are compared whole.
	maxExactQubits = 8
	// maxFullQubits bounds the circuits that get inputs with every amplitude random.
	maxFullQubits = 18
	// A routine that measures is run on more states, each with its own outcomes.
	randomStates, measuredStates = 6, 24
	// A wider circuit gets a few basis states in superposition, and more of them
	// while a run takes less than cheapRun updates of a term.
	fewestTerms, mostTerms, cheapRun = 2, 1024, 1 << 26
)

// Compare runs two routines on the same inputs, and on several branches of their
// erasures. Wires correspond by number. The inputs cover a's Data and Borrowed
// ports; every other wire starts in zero, so b may have ancillas as further
// ports. A measurement into an output, or a reset, gives in b what it gave in a.
// The seed also chooses the inputs, and options.Erasures is not used.
func Compare(ctx context.Context, a, b *ir.Routine, options Options) (Comparison, error) {
	c := comparer{a: a, b: b, options: options, random: rand.New(rand.NewPCG(options.Seed, 5))}
	for _, port := range a.Ports() {
		for k := 0; k < port.Qubits.Len && (port.Role == ir.Data || port.Role == ir.Borrowed); k++ {
			c.inputs = append(c.inputs, int(port.Qubits.First)+k)
		}
	}
	if n := len(c.inputs); n > 0 && c.inputs[n-1] >= b.NumPortQubits() {
		return Comparison{}, fmt.Errorf("cannot compare a routine on %d qubits with one on %d", c.inputs[n-1]+1, b.NumPortQubits())
	}
	if outputBits(b) < outputBits(a) {
		return Comparison{}, fmt.Errorf("cannot compare a routine with %d output bits to one with %d", outputBits(a), outputBits(b))
	}
	measuring := measures(a) || measures(b)
	if !measuring && len(c.inputs) <= maxExactQubits {
		return c.exactly(ctx)
	}
	return c.onRandomStates(ctx, measuring)
}

type comparer struct {
	a, b    *ir.Routine
	options Options
	random  *rand.Rand
	inputs  []int
}

func (c *comparer) exactly(ctx context.Context) (Comparison, error) {
	result, branches := Comparison{Exact: true, States: 1 << len(c.inputs)}, 1
	if c.a.NumBits()+c.b.NumBits() > 0 || usesGradient(c.a) || usesGradient(c.b) {
		branches = len(erasureBranches)
	}
	for branch := range branches {
		pairs, overlap := make([]pair, result.States), complex128(0)
		for j := range pairs {
			ones := ir.NewMask(c.a.NumPortQubits())
			deposit(ones, c.inputs, uint64(j))
			var err error
			if pairs[j], err = c.runBoth(ctx, Terms{{ones, 1}}, branch); err != nil {
				return Comparison{}, err
			}
			overlap += pairs[j].a.Dot(pairs[j].b)
		}
		if branch == 0 {
			result.Phase = cmplx.Phase(overlap)
		}
		result.Distance = max(result.Distance, operatorDistance(pairs, 0))
		result.UpToPhase = max(result.UpToPhase, operatorDistance(pairs, result.Phase))
	}
	return result, nil
}

func operatorDistance(columns []pair, phase float64) float64 {
	var difference opnorm.Matrix
	for j, p := range columns {
		for ones, amplitude := range p.difference(phase).All() {
			difference.Add(ones, j, amplitude)
		}
	}
	return difference.Norm(len(columns)) + columns[0].gradientError
}

func (c *comparer) onRandomStates(ctx context.Context, measuring bool) (Comparison, error) {
	result, terms := Comparison{States: randomStates}, fewestTerms
	if measuring {
		result.States = measuredStates
	}
	for trial := range result.States {
		p, err := c.runBoth(ctx, c.randomInput(terms), trial)
		if err != nil {
			return Comparison{}, err
		}
		if p.work < cheapRun {
			terms = min(8*terms, mostTerms)
		}
		distance := func(phase float64) float64 { return math.Sqrt(p.difference(phase).SquaredNorm()) + p.gradientError }
		phase := cmplx.Phase(p.a.Dot(p.b))
		if measuring {
			result.Distance = math.Hypot(result.Distance, distance(phase)/math.Sqrt(measuredStates))
			result.UpToPhase = result.Distance
			continue
		}
		if trial == 0 {
			result.Phase = phase
		}
		result.Distance = max(result.Distance, distance(0))
		result.UpToPhase = max(result.UpToPhase, distance(result.Phase))
	}
	return result, nil
}

// randomInput returns a random state: a full one if that is cheap, or else one of
// the given number of terms.
func (c *comparer) randomInput(terms int) Terms {
	full := len(c.inputs) <= maxExactQubits || max(c.a.NumQubits(), c.b.NumQubits()) <= maxFullQubits
	if full {
		terms = 1 << len(c.inputs)
	}
	input := make(Terms, terms)
	for j := range input {
		input[j] = Term{ir.NewMask(c.a.NumPortQubits()), complex(c.random.NormFloat64(), c.random.NormFloat64())}
		if full {
			deposit(input[j].Ones, c.inputs, uint64(j))
			continue
		}
		// Each term has its own share of ones, so that gates with many controls fire too.
		share := c.random.Float64()
		for _, wire := range c.inputs {
			if c.random.Float64() < share {
				input[j].Ones.Set(wire)
			}
		}
	}
	return input
}

// pair is what the two routines make of one input.
type pair struct {
	a, b          *sparse.Vector
	gradientError float64
	work          int64
}

// difference returns a − e^(−i·phase)·b.
func (p pair) difference(phase float64) *sparse.Vector { return p.a.Plus(-cmplx.Rect(1, -phase), p.b) }

// runBoth scales b's state by how much likelier b makes the outcomes that a gave.
func (c *comparer) runBoth(ctx context.Context, input Terms, branch int) (pair, error) {
	options := c.options
	options.Seed += uint64(branch)
	options.Erasures = erasureBranches[min(branch, len(erasureBranches)-1)]
	log := outcomeLog{random: c.random, outcomes: map[event][]outcome{}, likelihood: 1}
	first, err := execute(ctx, c.a, input, options, log.recorder(c.a))
	if err != nil {
		return pair{}, err
	}
	second, err := execute(ctx, c.b, input, options, log.replayer(c.b))
	if err != nil {
		return pair{}, err
	}
	width := max(first.qubits, second.qubits)
	p := pair{
		sparse.Collect(width, first.vector.All()), sparse.Collect(width, second.vector.All()),
		first.gradientError + second.gradientError, first.work + second.work,
	}
	if shared := outputBits(c.a); !slices.Equal(first.bits[:shared], second.bits[:shared]) {
		log.likelihood = 0
	}
	p.b.Scale(complex(math.Sqrt(log.likelihood), 0))
	return p, nil
}

type measuresKey struct{}

// measures reports whether r has a measurement other than an erasure.
func measures(r *ir.Routine) bool {
	return !r.Invertible() && ir.Memo(r, measuresKey{}, func() bool {
		return slices.ContainsFunc(r.Ops(), func(op ir.Op) bool {
			return op.Kind == ir.OpMeasure || op.Kind == ir.OpHerald || op.Kind == ir.OpReset ||
				op.Call != nil && measures(op.Call.Callee(0))
		})
	})
}
