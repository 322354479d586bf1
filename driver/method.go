package driver

import (
	"context"
	"fmt"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

// Method names a classical loop around the quantum calls.
type Method string

// The methods.
const (
	// AutoMethod is Barrier for an SDP. For a cone program it is FeasibleQRIPM on
	// circuits, whose matrix is the smallest, and InfeasibleIPM on the model.
	AutoMethod Method = "auto"
	// InfeasibleIPM, FeasibleIPM and FeasibleQRIPM are the interior-point methods of
	// Dalzell et al. (arXiv:2211.12489).
	InfeasibleIPM Method = "ii"
	FeasibleIPM   Method = "if"
	FeasibleQRIPM Method = "if-qr"
	// KPS is that of Kerenidis, Prakash and Szilágyi (arXiv:1908.06720).
	KPS Method = "kps"
	// Barrier is the SDP method of Huang et al. (arXiv:2207.11154).
	Barrier Method = "barrier"
	// MultiplicativeWeights is that of van Apeldoorn et al. (arXiv:1705.01843).
	MultiplicativeWeights Method = "mw"
	// LinearSolve reads out the solution of one linear system.
	LinearSolve Method = "linear"
)

// loop runs a method, and fills in all of the result that is not in the ledger.
type loop func(context.Context, *backend.Backend, Settings) (*Result, error)

// methodEntry declares a method.
type methodEntry struct {
	name Method
	// solves names the problems that it takes.
	solves string
	// bind returns the loop for a problem, or nil if it does not apply.
	bind func(problems.Problem) loop
}

const conePrograms = "linear and second-order cone programs"

var methodTable = []methodEntry{
	{InfeasibleIPM, conePrograms, interiorPoint},
	{FeasibleIPM, conePrograms, interiorPoint},
	{FeasibleQRIPM, conePrograms, interiorPoint},
	{KPS, conePrograms, interiorPoint},
	{Barrier, barrierPrograms, robustBarrier},
	{MultiplicativeWeights, weightsPrograms, multiplicativeWeights},
	{LinearSolve, "linear systems", linearSolve},
}

// Methods returns AutoMethod and then every method.
func Methods() []Method {
	names := []Method{AutoMethod}
	for _, entry := range methodTable {
		names = append(names, entry.name)
	}
	return names
}

// MethodsFor returns the methods that apply to a problem.
func MethodsFor(problem problems.Problem) []Method {
	var names []Method
	for _, entry := range methodTable {
		if entry.bind(problem) != nil {
			names = append(names, entry.name)
		}
	}
	return names
}

// withMethod returns the settings with their method chosen, and its loop.
func (s Settings) withMethod(problem problems.Problem) (Settings, loop, error) {
	if s.Method == "" || s.Method == AutoMethod {
		s.Method = s.defaultMethod(problem)
	}
	i := slices.IndexFunc(methodTable, func(entry methodEntry) bool { return entry.name == s.Method })
	if i < 0 {
		return s, nil, fmt.Errorf("there is no method %q", s.Method)
	}
	run := methodTable[i].bind(problem)
	if run == nil {
		return s, nil, fmt.Errorf("the method %s solves only %s; for this problem, choose from %v",
			s.Method, methodTable[i].solves, MethodsFor(problem))
	}
	if s.Encoding == ComposedEncoding && s.Method != Barrier {
		return s, nil, fmt.Errorf("only the method %s has a matrix to compose: choose another encoding for %s", Barrier, s.Method)
	}
	return s, run, nil
}

func (s Settings) defaultMethod(problem problems.Problem) Method {
	switch problem.(type) {
	case *problems.SDP:
		return Barrier
	case *problems.LinearSystem:
		return LinearSolve
	}
	if s.Backend == ModelBackend || s.Encoding == backend.ArrowheadEncoding {
		return InfeasibleIPM
	}
	return FeasibleQRIPM
}
