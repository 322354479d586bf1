package passes

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// MaxEffort is the highest effort.
const MaxEffort = 3

// Options steer Compile. The zero value lowers a generated circuit and
// optimises nothing.
type Options struct {
	// Eps is the error, in operator norm, shared by the rotations that have no
	// error of their own.
	Eps float64
	// Unitary selects the forms that do not measure.
	Unitary bool
	// InlineRotations writes each rotation's gates in place, where the optimiser
	// can reach them. Otherwise a rotation is a call to a shared routine.
	InlineRotations bool
	// Effort is from 0, for no optimisation, to MaxEffort. Effort 1 cancels gates
	// and merges rotations, 2 also reduces phase polynomials, and 3 searches.
	Effort int
	// Ancillas is how many qubits the optimiser may add, to the outermost routine
	// only: at effort 3 to save T gates, and with MinimizeDepth to save layers.
	Ancillas int
	// MinimizeDepth puts T-depth before T-count.
	MinimizeDepth bool
	// Seed fixes the optimiser's search.
	Seed uint64
	// StopAfter, if set, names the last pass to run.
	StopAfter string

	// callee is set for every routine but the outermost.
	callee bool
	// maxQubits is the width that the outermost routine may grow to.
	maxQubits int
	strategy  strategy
}

// forCallees returns the options for a routine that is called. It may be one of
// very many, so it gets no search, and one of a family, so it keeps its width.
func (o Options) forCallees() Options {
	o.callee, o.Effort = true, min(o.Effort, searchEffort-1)
	o.Ancillas, o.maxQubits, o.strategy = 0, 0, noMeasurement
	return o
}

func (o Options) check() error {
	switch {
	case o.Eps < 0 || math.IsNaN(o.Eps) || math.IsInf(o.Eps, 0):
		return fmt.Errorf("the error %g is not a positive number", o.Eps)
	case o.Effort < 0 || o.Effort > MaxEffort:
		return fmt.Errorf("the effort %d is not between 0 and %d", o.Effort, MaxEffort)
	case o.Ancillas < 0:
		return fmt.Errorf("cannot add %d ancillas", o.Ancillas)
	case o.StopAfter != "" && !slices.Contains(Names(), o.StopAfter):
		return fmt.Errorf("there is no pass %q: choose from %s", o.StopAfter, strings.Join(Names(), ", "))
	}
	return nil
}
