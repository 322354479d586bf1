package backend

import (
	"math/rand/v2"
	"slices"

	"qcompile/driver/internal/linalg"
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
	SkipCosts bool
}

// Backend serves one solve. It is not safe for concurrent use.
type Backend struct {
	Config
	// Random is the one source of every measurement outcome.
	Random *rand.Rand
	Ledger Ledger

	assumptions []string
	// lastFactors lends its pivot order to the next matrix.
	lastFactors *linalg.LU
}

// New returns a back end with an empty ledger.
func New(config Config) *Backend {
	return &Backend{Config: config, Random: rand.New(rand.NewPCG(config.Seed, 0))}
}

// Assume records, once, something that the result rests on and the circuits do
// not prove.
func (b *Backend) Assume(statement string) {
	if !slices.Contains(b.assumptions, statement) {
		b.assumptions = append(b.assumptions, statement)
	}
}

// Assumptions returns what Assume recorded, in order.
func (b *Backend) Assumptions() []string { return b.assumptions }
