package prepare

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/subroutines/spec"
)

// roundoff bounds what double precision adds to the error of a circuit whose
// angles are computed from its data.
const roundoff = 1e-14

// Budget returns the part of an error that synthesis and truncation may spend.
func Budget(eps float64) float64 { return max(eps-roundoff, eps/2) }

// Achieved returns the error of a circuit that spent Budget(eps). It is eps,
// unless that is finer than double precision can give the angles.
func Achieved(eps float64) float64 { return max(eps, eps/2+roundoff) }

// Norms outside this range would overflow, or lose digits to underflow.
const minNorm, maxNorm = 1e-280, 1e280

// CheckScale reports a vector or matrix whose norm is too extreme to work with.
func CheckScale(what string, norm float64) error {
	if !(norm >= minNorm && norm <= maxNorm) {
		return fmt.Errorf("the %s has norm %g: scale it to between %g and %g", what, norm, minNorm, maxNorm)
	}
	return nil
}

// The most amplitudes that a Method takes, so that its circuit fits in a few
// gigabytes. Lookup lists an operation for each when it saves qubits.
const maxAmplitudes, maxWalked = 1 << 24, 1 << 20

// CheckMultiplexed reports more amplitudes than Multiplexed takes.
func CheckMultiplexed(amplitudes int64) error {
	if amplitudes > maxAmplitudes {
		return fmt.Errorf("%d numbers are too many to load: the limit is %d", amplitudes, maxAmplitudes)
	}
	return nil
}

// CheckLookup reports more amplitudes than Lookup takes for an objective.
func CheckLookup(amplitudes int64, minimize spec.Objective) error {
	if minimize == spec.Qubits && amplitudes > maxWalked {
		return fmt.Errorf("%d numbers are too many to look up on few qubits: the limit is %d", amplitudes, maxWalked)
	}
	return CheckMultiplexed(amplitudes)
}

// CheckVector reports a vector that is empty, too long, not finite or zero.
func CheckVector(v []float64, maxLen int) error {
	if len(v) == 0 || len(v) > maxLen {
		return fmt.Errorf("the vector has %d entries, and must have 1 to %d", len(v), maxLen)
	}
	for i, x := range v {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("entry %d of the vector is %v", i+1, x)
		}
	}
	norm := floats.Norm(v, 2)
	if norm == 0 {
		return errors.New("the vector is zero, and cannot be normalised")
	}
	return CheckScale("vector", norm)
}
