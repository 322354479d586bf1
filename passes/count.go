package passes

import (
	"context"
	"fmt"
	"math/big"

	"qcompile/internal/interrupt"
	"qcompile/ir"
	"qcompile/passes/internal/depth"
)

const (
	// fullBudget and quickBudget are how many distinct rotations, or as much other
	// work, one family may take before it is sampled.
	fullBudget  = 1 << 15
	quickBudget = 1 << 9
	// maxFlatGates is the longest circuit whose depth Count finds gate by gate.
	maxFlatGates = 30_000_000
	// maxScheduledBits keeps the scheduler's times within an int64. Longer
	// circuits are scheduled one call after another.
	maxScheduledBits = 61
)

// Count returns what a compiled routine costs, by subroutine. It takes time in
// proportion to the circuit's description. Counts are exact unless a family has
// more than about 30,000 distinct rotations, and depths are exact up to
// 30 million gates; the result says when they are not.
func Count(ctx context.Context, r *ir.Routine) (Resources, error) {
	total, err := CountTree(ctx, r)
	if err != nil || !total.DepthIsBound || !total.Exact {
		return total, err
	}
	length := new(big.Int).Add(total.TCount, total.Cliffords)
	if length.Add(length, total.Measurements).Cmp(big.NewInt(maxFlatGates)) > 0 {
		return total, nil
	}
	return interrupt.Await(ctx, func() (Resources, error) {
		flat := depth.Flat(r)
		total := total.withDepths(flat.T, flat.All)
		total.DepthIsBound = false
		return total, nil
	})
}

// CountTree is Count without the flattening, so its depths are bounds wherever
// there are calls.
func CountTree(ctx context.Context, r *ir.Routine) (Resources, error) {
	return countWithin(ctx, r, fullBudget)
}

// QuickCount is CountTree for when there are thousands of circuits to count. It
// samples families past about 500 distinct rotations.
func QuickCount(ctx context.Context, r *ir.Routine) (Resources, error) {
	return countWithin(ctx, r, quickBudget)
}

func countWithin(ctx context.Context, r *ir.Routine, budget int) (Resources, error) {
	return interrupt.Await(ctx, func() (Resources, error) {
		counted := (&counter{budget: budget}).routine(r)
		return counted.Resources, counted.err
	})
}

// tally is the cost of one call of a routine.
type tally struct {
	Resources
	// profile is nil if the routine is too long to schedule.
	profile *depth.Profile
	err     error
}

// counter counts within a budget. The members of a sampled family are counted
// within a share of it, but what they have in common within the whole.
type counter struct {
	budget int
	common map[*ir.Routine]bool
	outer  *counter
}

type tallyKey struct{ budget int }

func (c *counter) routine(r *ir.Routine) *tally {
	if c.common[r] {
		return c.outer.routine(r)
	}
	return ir.Memo(r, tallyKey{c.budget}, func() *tally {
		counted, err := c.count(r)
		if err != nil {
			return &tally{err: err}
		}
		return counted
	})
}

func (c *counter) count(r *ir.Routine) (*tally, error) {
	total, err := ownGates(r)
	if err != nil {
		return nil, err
	}
	var calls callTotals
	placements := map[*ir.Op]depth.Members{}
	for i := range r.Ops() {
		op := &r.Ops()[i]
		if op.Kind != ir.OpCall {
			continue
		}
		members, err := c.members(op.Call)
		if err != nil {
			return nil, err
		}
		calls.add(op.Call, members)
		placements[op] = profilesOf(members)
		total.DepthIsBound = true
	}
	total = calls.addTo(total)
	if total.Depth.BitLen() > maxScheduledBits {
		return &tally{Resources: total}, nil
	}
	profile := depth.Schedule(r, placements)
	if len(placements) > 0 && isShallow(r, total, profile) {
		profile = depth.Schedule(ir.Inline(r), nil)
	}
	total = total.withDepths(profile.Length.T, profile.Length.All)
	total.DepthIsBound = total.DepthIsBound || !profile.Exact
	return &tally{Resources: total, profile: profile}, nil
}

// isShallow reports whether a routine is so shallow that the few layers lost
// around its calls would matter, and so small that it is cheap to flatten.
func isShallow(r *ir.Routine, cost Resources, profile *depth.Profile) bool {
	const maxTDepth, maxGates, maxQubits = 40, 2000, 256
	length := new(big.Int).Add(cost.TCount, cost.Cliffords)
	return cost.Exact && profile.Length.T > 0 && profile.Length.T <= maxTDepth && r.NumQubits() <= maxQubits &&
		length.Add(length, cost.Measurements).Cmp(big.NewInt(maxGates)) <= 0
}

func profilesOf(members []*tally) depth.Members {
	profiles := make(depth.Members, len(members))
	for i, member := range members {
		profiles[i] = member.profile
	}
	return profiles
}

// ownGates counts the routine without its calls, as if no two gates overlapped.
func ownGates(r *ir.Routine) (Resources, error) {
	var tGates, cliffords, measurements int64
	for i := range r.Ops() {
		switch op := &r.Ops()[i]; {
		case op.Kind == ir.OpFanout:
			cliffords += int64(op.Wide.Count())
		case op.Measures() || op.Kind == ir.OpReset:
			measurements++
		case op.Kind != ir.OpGate:
		case !op.Gate.IsLowered():
			return Resources{}, fmt.Errorf("%q has the gate %v: compile it before counting", r.Label(), op.Gate)
		case op.Gate.IsT():
			tGates++
		case op.Guard != nil && op.Guard.Parity:
			cliffords += int64(op.Guard.Pattern.Count())
		default:
			cliffords++
		}
	}
	source := originOf(r)
	return Resources{
		Name: r.Name(), Calls: bigOne, Qubits: r.NumQubits(), Children: []Resources{},
		Exact: !r.CountingOnly(), StandIn: r.CountingOnly(),
		TCount: big.NewInt(tGates), Cliffords: big.NewInt(cliffords), Measurements: big.NewInt(measurements),
		TDepth: big.NewInt(tGates), Depth: big.NewInt(tGates + cliffords + measurements),
		Toffolis: big.NewInt(source.toffolis), Rotations: big.NewInt(source.rotations),
	}, nil
}

// callTotals gathers a routine's calls, so that the tree of a callee is added
// once however often it is called.
type callTotals struct {
	index map[*tally]int
	parts []repeated
}

// repeated is a cost, how often it is paid, and how often in sequence.
type repeated struct {
	cost          Resources
	count, layers *big.Int
}

func (t *callTotals) add(call *ir.Call, members []*tally) {
	if call.IsFamily() {
		t.parts = append(t.parts, repeated{familyCost(call, members), bigOne, bigOne})
		return
	}
	i, seen := t.index[members[0]]
	if !seen {
		if t.index == nil {
			t.index = map[*tally]int{}
		}
		i = len(t.parts)
		t.index[members[0]] = i
		t.parts = append(t.parts, repeated{members[0].Resources, new(big.Int), new(big.Int)})
	}
	part := t.parts[i]
	part.count.Add(part.count, big.NewInt(call.Count))
	if call.Parallel() {
		part.layers.Add(part.layers, bigOne)
	} else {
		part.layers.Add(part.layers, big.NewInt(call.Count))
	}
}

func (t *callTotals) addTo(total Resources) Resources {
	for _, part := range t.parts {
		if part.count.Cmp(bigOne) != 0 {
			part.cost = part.cost.scaled(part.count, part.layers, bigOne)
		}
		total = total.Containing(part.cost)
	}
	return total
}
