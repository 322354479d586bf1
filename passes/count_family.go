package passes

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"qcompile/ir"
)

const (
	// opsPerRotation is how many operations take as long to build and count as
	// one rotation takes to synthesise.
	opsPerRotation = 256
	// A sample has at least minSample members, for the sake of its standard
	// error, and at most maxSample.
	minSample, maxSample = 8, 256
	sampleSeed           = 1
)

// members counts a call's routine, or each member of its family, or a sample of them.
func (c *counter) members(call *ir.Call) ([]*tally, error) {
	if !call.IsFamily() {
		callee := c.routine(call.Callee(0))
		return []*tally{callee}, callee.err
	}
	size, within := call.Count, c
	if call.Count > minSample {
		walk := noveltyWalk{common: map[*ir.Routine]bool{}, seen: map[*ir.Routine]bool{}}
		perMember := max(1, walk.novelty(call.Callee(call.Count/2), call.Callee(call.Count/2+1)))
		if affordable := float64(c.budget) / perMember; float64(call.Count) > affordable {
			size = int64(min(max(affordable, minSample), maxSample))
			within = &counter{budget: c.budget / int(size), common: walk.common, outer: c}
		}
	}
	members := make([]*tally, size)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, index := range stratified(call.Count, size) {
		group.Go(func() error {
			members[i] = within.routine(call.Callee(index))
			return members[i].err
		})
	}
	return members, group.Wait()
}

// stratified draws one index from each of size equal runs of 0 to n−1.
func stratified(n, size int64) []int64 {
	random := rand.New(rand.NewPCG(sampleSeed, uint64(n)))
	start := func(run int64) int64 { return run*(n/size) + run*(n%size)/size }
	indices := make([]int64, size)
	for run := range size {
		indices[run] = start(run) + random.Int64N(start(run+1)-start(run))
	}
	return indices
}

// familyCost sums a family's members, and scales a sample up to the whole.
func familyCost(call *ir.Call, members []*tally) Resources {
	sum := NoResources(members[0].Name)
	tCounts := make([]float64, len(members))
	for i, member := range members {
		sum = sum.Plus(member.Resources)
		tCounts[i], _ = member.TCount.Float64()
	}
	size, count := big.NewInt(int64(len(members))), big.NewInt(call.Count)
	layers := count
	if call.Parallel() {
		layers = bigOne
	}
	total := sum.scaled(count, layers, size)
	if call.Parallel() {
		for _, member := range members {
			total.TDepth, total.Depth = larger(total.TDepth, member.TDepth), larger(total.Depth, member.Depth)
		}
	}
	if size.Cmp(count) == 0 {
		return total
	}
	total.StdErr += float64(call.Count) * stat.StdDev(tCounts, nil) / math.Sqrt(float64(len(members)))
	return markSampled(total, members, float64(call.Count))
}

// markSampled marks the rows whose count varies from member to member, and
// gives them their standard errors.
func markSampled(total Resources, members []*tally, count float64) Resources {
	rows := make([]Resources, len(members))
	for i, member := range members {
		rows[i] = member.Resources
	}
	total.Children = markChildren(total.Children, rows, count)
	total.Sampled, total.Exact = true, false
	return total
}

func markChildren(children, parents []Resources, count float64) []Resources {
	for k := range children {
		child := &children[k]
		rows, tCounts := make([]Resources, len(parents)), make([]float64, len(parents))
		for i, parent := range parents {
			for _, row := range parent.Children {
				if row.Name == child.Name {
					rows[i] = row
					tCounts[i], _ = row.TCount.Float64()
				}
			}
		}
		if spread := stat.StdDev(tCounts, nil); spread > 0 {
			child.StdErr += count * spread / math.Sqrt(float64(len(parents)))
			child.Sampled, child.Exact = true, false
		}
		child.Children = markChildren(child.Children, rows, count)
	}
	return children
}

func larger(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// noveltyWalk compares two members of a family, to find what each further
// member costs to count and which routines they all share.
type noveltyWalk struct {
	common, seen map[*ir.Routine]bool
}

// novelty returns the work, in rotations, of counting r once twin is counted.
// twin may be nil.
func (w noveltyWalk) novelty(r, twin *ir.Routine) float64 {
	switch {
	case r.Name() == rotationName && r.NumQubits() == 1:
		// Whether two words are one routine depends on a cache, and the count must not.
		return 1
	case r == twin:
		w.common[r] = true
		return 0
	case w.seen[r]:
		return 0
	}
	w.seen[r] = true
	twinCalls, twinByName := map[*ir.Routine]bool{}, map[string]*ir.Routine{}
	if twin != nil {
		for _, op := range twin.Ops() {
			if op.Kind == ir.OpCall {
				callee := op.Call.Callee(0)
				twinCalls[callee], twinByName[callee.Label()] = true, callee
			}
		}
	}
	work := float64(len(r.Ops())) / opsPerRotation
	for _, op := range r.Ops() {
		if op.Kind != ir.OpCall {
			continue
		}
		callee := op.Call.Callee(0)
		counterpart := twinByName[callee.Label()]
		if twinCalls[callee] {
			counterpart = callee
		}
		if novel := w.novelty(callee, counterpart); op.Call.IsFamily() {
			work += float64(op.Call.Count) * max(1, novel)
		} else {
			work += novel
		}
	}
	return work
}
