package backend

import (
	"context"
	"math/big"
	"slices"

	"qcompile/ir"
	"qcompile/passes"
)

// Ledger sums the circuits that a solve has run.
type Ledger struct {
	// Runs counts every shot, failed post-selections included.
	Runs float64
	// Cost has a row for each purpose, and under it the circuits that served it.
	Cost passes.Resources
	// Longest is one run of the circuit with the most T gates.
	Longest passes.Resources
	// Budget holds the least error that each part of any circuit was allowed.
	Budget []Allowance
}

// Allowance is the error allowed to one part of a circuit.
type Allowance struct {
	Part string
	Eps  float64
}

func newLedger() Ledger {
	return Ledger{Cost: passes.NoResources(""), Longest: passes.NoResources("")}
}

// Allow records the error that a part of a circuit was given.
func (l *Ledger) Allow(part string, eps float64) {
	i := slices.IndexFunc(l.Budget, func(a Allowance) bool { return a.Part == part })
	if i < 0 {
		l.Budget = append(l.Budget, Allowance{part, eps})
	} else {
		l.Budget[i].Eps = min(l.Budget[i].Eps, eps)
	}
}

// record adds one request for some shots of a circuit.
func (l *Ledger) record(purpose string, circuit passes.Resources, shots float64) {
	runs, _ := big.NewFloat(shots).Int(nil)
	request := passes.NoResources(purpose)
	request.Calls = big.NewInt(1)
	l.Cost = l.Cost.Containing(request.Containing(circuit.Times(runs)))
	if circuit.TCount.Cmp(l.Longest.TCount) > 0 {
		l.Longest = circuit
	}
}

// Charge enters shots of a circuit from [Backend.Compile] in the ledger.
func (b *Backend) Charge(ctx context.Context, purpose string, compiled *ir.Routine, shots float64) error {
	b.Ledger.Runs += shots
	if b.SkipCosts {
		return nil
	}
	cost, err := passes.CountTree(ctx, compiled)
	if err == nil {
		b.Ledger.record(purpose, cost, shots)
	}
	return err
}

// ChargeShared is Charge for the model, where thousands of circuits differ only
// in their data. The first circuit of each shape, a comparable key, is built and
// counted, and its count stands for the rest.
func (b *Backend) ChargeShared(
	ctx context.Context, purpose string, shape any, build func() (*ir.Routine, error), shots float64,
) error {
	b.Ledger.Runs += shots
	if b.SkipCosts {
		return nil
	}
	cost, counted := b.sharedCosts[shape]
	if !counted {
		compiled, err := build()
		if err == nil {
			cost, err = passes.QuickCount(ctx, compiled)
		}
		if err != nil {
			return err
		}
		cost = markShared(cost)
		b.sharedCosts[shape] = cost
	}
	b.Ledger.record(purpose, cost, shots)
	return nil
}

func markShared(cost passes.Resources) passes.Resources {
	cost.Shared, cost.Exact, cost.Children = true, false, slices.Clone(cost.Children)
	for i, child := range cost.Children {
		cost.Children[i] = markShared(child)
	}
	return cost
}
