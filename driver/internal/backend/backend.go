package backend

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"qcompile/driver/internal/linalg"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/spec"
)

// Kind names a back end.
type Kind string

// The back ends.
const (
	Gates   Kind = "gates"
	Circuit Kind = "circuit"
	Model   Kind = "model"
)

// Solver names a quantum linear-system solver.
type Solver string

// The solvers.
const (
	Adiabatic        Solver = "adiabatic"
	KernelReflection Solver = "kernel-reflection"
)

// ArrowheadEncoding assembles a matrix from its arrowheads and what remains.
const ArrowheadEncoding = "arrowhead"

// Config fixes the circuits that a back end runs and charges for.
type Config struct {
	Kind   Kind
	Solver Solver
	// Encoding is a style of block-encoding, or ArrowheadEncoding.
	Encoding string
	// ProvenSteps gives the adiabatic walk its proven length, not the observed one.
	ProvenSteps bool
	// DenseCosts charges for a dense matrix with no zero angle, as the papers do.
	DenseCosts bool
	Minimize   spec.Objective
	Seed       uint64
	// SkipCosts builds no circuit on the model, and so counts only runs.
	SkipCosts  bool
	NoOptimize bool
	// Rehearses, if set, is the back end whose time a run on the model predicts.
	// TimeLimit then bounds PredictedSeconds.
	Rehearses Kind
	TimeLimit time.Duration
}

// Backend serves one solve. It is not safe for concurrent use.
type Backend struct {
	Config
	// Random is the one source of every measurement outcome.
	Random *rand.Rand
	Ledger Ledger
	// PredictedSeconds is about how long the rehearsed back end takes over the runs so far.
	PredictedSeconds float64
	// BeforeRun, if set, sees each linear-system run first. Its error ends the solve.
	BeforeRun func(*System, Run) error

	assumptions     []string
	simulations     uint64
	sharedCosts     map[any]passes.Resources
	sharedEncodings []sharedEncoding
	parts           partStyles
	// tamper lets tests break each encoding.
	tamper func(*ir.Routine) *ir.Routine
	// lastFactors lends a pivot order to the next matrix of the same dimension.
	lastFactors map[int]*linalg.LU
}

// New returns a back end with an empty ledger.
func New(config Config) *Backend {
	config.Encoding = cmp.Or(config.Encoding, "multiplexed")
	b := &Backend{
		Config: config, Random: rand.New(rand.NewPCG(config.Seed, 0)),
		Ledger: newLedger(), sharedCosts: map[any]passes.Resources{},
		parts: cheapestParts, lastFactors: map[int]*linalg.LU{},
	}
	if b.OnCircuits() {
		b.parts = narrowestParts
	}
	return b
}

func (b *Backend) options(eps float64) spec.Options {
	return spec.Options{Eps: min(eps, spec.MaxEps), Minimize: b.Minimize}
}

// OnCircuits reports whether circuits are simulated, or that is being rehearsed.
// Loops then ask for less precision.
func (b *Backend) OnCircuits() bool { return b.Kind != Model || b.Rehearses != "" }

// Assume records, once, something that the result rests on and the circuits do
// not prove.
func (b *Backend) Assume(statement string) {
	if !slices.Contains(b.assumptions, statement) {
		b.assumptions = append(b.assumptions, statement)
	}
}

// Assumptions returns what Assume recorded, in order.
func (b *Backend) Assumptions() []string { return b.assumptions }
