package driver

import (
	"cmp"
	"fmt"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
)

// Design is a set of choices for everything that the papers leave open or that
// can be done more cheaply.
type Design string

// The designs.
const (
	Tuned     Design = "tuned"
	Published Design = "published"
)

// Backend says what answers a loop's quantum calls.
type Backend string

// The back ends.
const (
	// AutoBackend is CircuitBackend if that is predicted to take under two
	// minutes, and otherwise ModelBackend.
	AutoBackend Backend = "auto"
	// GatesBackend simulates each Clifford+T circuit gate by gate.
	GatesBackend = Backend(backend.Gates)
	// CircuitBackend simulates the same circuits, each inner routine only once.
	CircuitBackend = Backend(backend.Circuit)
	// ModelBackend samples the same read-out from classical linear algebra.
	ModelBackend = Backend(backend.Model)
)

// Solver names a quantum linear-system solver.
type Solver string

// The solvers.
const (
	Adiabatic        = Solver(backend.Adiabatic)
	KernelReflection = Solver(backend.KernelReflection)
)

// Encodings returns the values of Settings.Encoding.
func Encodings() []string {
	return append(blockenc.Styles(), backend.ArrowheadEncoding, ComposedEncoding)
}

// Settings say how to solve a problem. A field left zero takes its default.
type Settings struct {
	Method  Method
	Design  Design
	Backend Backend
	// Solver and Encoding follow the design unless they are set.
	Solver   Solver
	Encoding string
	Minimize spec.Objective
	// Gap is the duality gap μ at which an interior-point method stops, the
	// relative width of an SDP method's bracket, or a linear system's relative error.
	Gap float64
	// NesterovTodd makes an interior-point method take that direction.
	NesterovTodd bool
	// QuantumSearch makes multiplicative weights find each reply and least eigenvalue
	// by quantum search, as the published design always does.
	QuantumSearch bool
	// ClassicalProducts makes the barrier method compute the slack and the gradient
	// classically, and read only the Newton step out of circuits.
	ClassicalProducts bool
	// TraceBound and DualBound are the SDP methods' R and r.
	TraceBound, DualBound float64
	MaxIterations         int
	Seed                  uint64
	// NoOptimize lowers the circuits and no more.
	NoOptimize bool
	// SkipCosts counts no gates, which is quicker on the model.
	SkipCosts bool
	// Progress is called after each iteration, with the share of the solve done.
	Progress func(iteration int, done float64)
}

func (s Settings) check() error {
	for _, err := range []error{
		oneOf("method", s.Method, Methods()...),
		oneOf("design", s.Design, Tuned, Published),
		oneOf("back end", s.Backend, AutoBackend, GatesBackend, CircuitBackend, ModelBackend),
		oneOf("solver", s.Solver, Adiabatic, KernelReflection),
		oneOf("encoding", s.Encoding, Encodings()...),
		oneOf("objective", s.Minimize, spec.TCount, spec.TDepth, spec.Qubits),
	} {
		if err != nil {
			return err
		}
	}
	switch {
	case !(s.Gap >= 0 && s.Gap < 1):
		return fmt.Errorf("the gap %g is not between 0 and 1", s.Gap)
	case !(s.TraceBound >= 0 && s.DualBound >= 0):
		return fmt.Errorf("the bounds %g and %g are not both positive", s.TraceBound, s.DualBound)
	case s.MaxIterations < 0:
		return fmt.Errorf("the limit of %d iterations is negative", s.MaxIterations)
	case s.Design == Published && (s.Backend == GatesBackend || s.Backend == CircuitBackend):
		return fmt.Errorf("the published design is too long and wide for the %s back end: use the model", s.Backend)
	}
	return nil
}

func oneOf[T ~string](what string, value T, choices ...T) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("there is no %s %q: choose from %v", what, value, choices)
}

// on returns the settings for a back end, with the design's choices filled in.
func (s Settings) on(kind Backend) Settings {
	s.Backend, s.Design, s.Minimize = kind, cmp.Or(s.Design, Tuned), cmp.Or(s.Minimize, spec.TCount)
	switch {
	case s.Design == Published && s.Method == MultiplicativeWeights:
		// Its paper reads the matrices through sparse access.
		s.Encoding = cmp.Or(s.Encoding, "sparse")
	case s.Design == Published:
		s.Solver, s.Encoding = cmp.Or(s.Solver, Adiabatic), cmp.Or(s.Encoding, "min-depth")
	case kind == ModelBackend:
		s.Encoding = cmp.Or(s.Encoding, tunedEncoding)
	default:
		s.Encoding = cmp.Or(s.Encoding, simulatedEncoding)
	}
	s.Solver = cmp.Or(s.Solver, KernelReflection)
	return s
}

const (
	// tunedEncoding has the least normalisation and, at scale, the fewest gates.
	tunedEncoding = "sparse"
	// simulatedEncoding needs no work qubits, and so is the quickest to simulate.
	simulatedEncoding = "multiplexed"
)

func (s Settings) backendConfig() backend.Config {
	if s.Encoding == ComposedEncoding { // Its factors take the design's style.
		s.Encoding = ""
		s.Encoding = s.on(s.Backend).Encoding
	}
	return backend.Config{
		Kind: backend.Kind(s.Backend), Solver: backend.Solver(s.Solver), Encoding: s.Encoding,
		ProvenSteps: s.Design == Published, DenseCosts: s.Design == Published,
		Minimize: s.Minimize, Seed: s.Seed, SkipCosts: s.SkipCosts, NoOptimize: s.NoOptimize,
	}
}

func (s Settings) report(iteration int, done float64) {
	if s.Progress != nil {
		s.Progress(iteration, done)
	}
}
