package qlss

import (
	"fmt"
	"math"

	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// MaxKappa is the largest bound on the condition number that a solver takes.
const MaxKappa = 1e14

// Solver is a linear-system solver with its parameters fixed.
type Solver interface {
	// Calls returns how often the circuit calls the encoding and the preparation,
	// adjoints included.
	Calls() (encodings, preparations int64)
	// Build returns the circuit, whose own rotations together make an error of
	// at most eps.
	Build(a spec.BlockEncoding, b spec.StatePrep, eps float64) Solution
}

// Solution is a circuit that starts from zero and leaves a state on the port
// "data" where the port "block" ends in zero.
type Solution struct {
	Routine *ir.Routine
	// Eps bounds the error that synthesis and rounding add to that state.
	Eps float64
}

// Budget is the error allowed to each part of a solver's circuit.
type Budget struct {
	// Encoding and Preparation are for one call, and Rotations for all of the
	// solver's own together.
	Encoding, Preparation, Rotations float64
}

// Split shares an error among the parts of a solver. The encoding costs most,
// and gets half. Each share is rounded down to a power of two, so that circuits
// of nearly one precision have the same rotations.
func Split(solver Solver, eps float64) Budget {
	encodings, preparations := solver.Calls()
	share := func(x float64) float64 { return math.Exp2(math.Floor(math.Log2(x))) }
	return Budget{share(eps / 2 / float64(encodings)), share(eps / 4 / float64(preparations)), share(eps / 4)}
}

func checkKappa(kappa float64) error {
	if !(kappa > 1 && kappa <= MaxKappa) {
		return fmt.Errorf("the bound %g on the condition number is not above 1 and at most %g", kappa, MaxKappa)
	}
	return nil
}

// carve returns a function that hands out a register's qubits in turn.
func carve(register ir.Qubits) func(n int) ir.Qubits {
	used := 0
	return func(n int) ir.Qubits {
		used += n
		return register.Slice(used-n, used)
	}
}

// prepare calls a preparation, or a variant of it, on the low qubits of a
// system register that may be wider.
func prepare(b *ir.Builder, p spec.StatePrep, variant *ir.Routine, system, workspace ir.Qubits, controls ...ir.Qubits) {
	b.Call(variant, append(controls, system.Slice(0, p.DataQubits()), workspace)...)
}
