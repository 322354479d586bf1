package passes

import (
	"context"

	"qcompile/ir"
)

// pass rewrites one routine's own operations. Its callees are already done.
type pass struct {
	name string
	// effort is the least Options.Effort at which the pass runs.
	effort int
	run    func(context.Context, *ir.Routine, Options) (*ir.Routine, error)
}

// synthesisPass parts the table: the error of a rotation is shared out only
// once the passes before it have settled how many rotations there are.
const synthesisPass = "synthesize"

// expansionPass is where Toffoli gates are last seen, and so counted.
const expansionPass = "expand"

// searchEffort is the effort at which the optimiser searches, and may measure.
const searchEffort = 3

// table lists the passes in the order in which they run.
var table = []pass{
	{"simplify", 1, simplify},
	{"uncompute", searchEffort, uncompute},
	{expansionPass, 0, expand},
	{"merge-rotations", 1, mergeRotations},
	{synthesisPass, 0, synthesize},
	{"merge", 1, merge},
	{"gadgetize", searchEffort, gadgetize},
	{"reduce", 2, reduce},
	{"schedule", 1, schedule},
}

// Names returns the names of the passes, in order.
func Names() []string {
	names := make([]string, len(table))
	for i, p := range table {
		names[i] = p.name
	}
	return names
}
