package passes_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes"
)

// flatCost is the slow, obvious count.
type flatCost struct{ t, tDepth, depth, cliffords, measurements int64 }

func countFlat(r *ir.Routine) flatCost {
	var cost flatCost
	type moment struct{ t, all int64 }
	wires, bits := map[ir.Qubit]moment{}, map[ir.Bit]moment{}
	for op := range ir.Flatten(r) {
		if op.Kind == ir.OpPhase {
			continue
		}
		var at moment
		if op.Guard != nil {
			at = bits[op.If]
		}
		for _, q := range op.Operands() {
			at = moment{max(at.t, wires[q].t), max(at.all, wires[q].all)}
		}
		at.all++
		switch {
		case op.Kind != ir.OpGate:
			cost.measurements++
			bits[op.Bit] = at
		case op.Gate.IsT():
			cost.t++
			at.t++
		default:
			cost.cliffords++
		}
		for _, q := range op.Operands() {
			wires[q] = at
		}
		cost.tDepth, cost.depth = max(cost.tDepth, at.t), max(cost.depth, at.all)
	}
	return cost
}

func lower(t *testing.T, r *ir.Routine) *ir.Routine {
	t.Helper()
	lowered, err := passes.Lower(t.Context(), r, 1e-3)
	if err == nil {
		err = ir.Validate(lowered)
	}
	if err != nil {
		t.Fatal(err)
	}
	return lowered
}

func must(t *testing.T) func(passes.Resources, error) passes.Resources {
	return func(cost passes.Resources, err error) passes.Resources {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return cost
	}
}

// randomRoutine nests every kind of call and wide operation.
func randomRoutine(random *rand.Rand, width, levels int) *ir.Routine {
	b := ir.NewBuilder([]string{"", "a", "b"}[random.IntN(3)])
	data := b.Port("data", width)
	pick := func(n int) ir.Qubits {
		var wires []ir.Qubit
		for _, i := range random.Perm(width)[:n] {
			wires = append(wires, data.At(i))
		}
		return ir.List(wires...)
	}
	for range 2 + random.IntN(6) {
		q, inner := pick(3), 3+random.IntN(min(width, 6)-2)
		switch choice := random.IntN(9); {
		case choice == 0:
			b.Toffoli(q.At(0), q.At(1), q.At(2))
		case choice == 1:
			b.Fanout(gates.CX, data.Slice(1, width), nil, data.At(0))
		case choice == 2:
			b.Gate(gates.CH, q.At(0), q.At(1))
		case choice == 3 || levels == 0:
			b.Gate(gates.T, q.At(0))
		case choice == 4:
			b.Repeat(int64(width/3), randomRoutine(random, 3, levels-1), data.Slice(0, width/3*3))
		case choice == 5:
			shared := randomRoutine(random, inner, levels-1)
			b.Family(int64(1+random.IntN(12)), func(i int64) *ir.Routine {
				member := ir.NewBuilder("member")
				wires := member.Port("data", inner)
				member.Rotate(gates.Ry, wires.At(int(i)%inner), gates.Radians(float64(i+1)), 0.1)
				member.Call(shared, wires)
				return member.Build()
			}, pick(inner))
		default:
			b.Repeat(int64(1+random.IntN(3)), randomRoutine(random, inner, levels-1), pick(inner))
		}
	}
	return b.Build()
}

func TestCountsAgreeWithTheFlatCircuit(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		width := 3 + random.IntN(8)
		if seed%20 == 0 {
			width = 1200 // wires then share segments
		}
		r := lower(t, randomRoutine(random, width, 2))
		want := countFlat(r)
		full, quick := must(t)(passes.Count(t.Context(), r)), must(t)(passes.QuickCount(t.Context(), r))
		got := flatCost{
			full.TCount.Int64(), full.TDepth.Int64(), full.Depth.Int64(), full.Cliffords.Int64(), full.Measurements.Int64(),
		}
		if got != want || !full.Exact || full.DepthIsBound {
			t.Fatalf("seed %d: counted %+v, flat %+v", seed, got, want)
		}
		if quick.TDepth.Int64() < want.tDepth || quick.Depth.Int64() < want.depth {
			t.Fatalf("seed %d: depths %v and %v beat the flat %+v", seed, quick.TDepth, quick.Depth, want)
		}
		checkRows(t, full)
	}
}

func checkRows(t *testing.T, parent passes.Resources) {
	t.Helper()
	sum := new(big.Int)
	for _, child := range parent.Children {
		sum.Add(sum, child.TCount)
		if child.Name == "" || child.TDepth.Cmp(parent.TDepth) > 0 {
			t.Fatalf("row %q has T-depth %v within %v", child.Name, child.TDepth, parent.TDepth)
		}
		checkRows(t, child)
	}
	if sum.Cmp(parent.TCount) > 0 {
		t.Fatalf("the rows of %q sum to %v T, above its %v", parent.Name, sum, parent.TCount)
	}
}

func repeated(n int64, r *ir.Routine) *ir.Routine {
	b := ir.NewBuilder("repeat")
	b.Repeat(n, r, b.PortsOf(r)...)
	return b.Build()
}

func toffoli() *ir.Routine {
	b := ir.NewBuilder("toffoli")
	q := b.Port("data", 3)
	b.Gate(gates.CCX, q.At(0), q.At(1), q.At(2))
	return b.Build()
}

func TestNestedRepeatsOverflowNothing(t *testing.T) {
	cost := must(t)(passes.Count(t.Context(), lower(t, repeated(1<<32, repeated(1<<32, toffoli())))))
	text, err := json.Marshal(cost)
	// 7 T and 3 layers, 2^64 times.
	for _, want := range []string{`"t_count":129127208515966861312`, `"t_depth":55340232221128654848`, `"toffolis":18446744073709551616`} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %s (%v)", text, want, err)
		}
	}
}

func TestCallsOnDifferentQubitsOverlap(t *testing.T) {
	threeT := func(wire int) *ir.Routine {
		b := ir.NewBuilder("three")
		q := b.Port("data", 2).At(wire)
		for range 3 {
			b.Gate(gates.T, q)
			b.H(q)
		}
		return b.Build()
	}
	b := ir.NewBuilder("both")
	data := b.Port("data", 2)
	b.Call(threeT(0), data)
	b.Call(threeT(1), data)
	cost := must(t)(passes.QuickCount(t.Context(), lower(t, repeated(1e12, b.Build()))))
	if cost.TDepth.Int64() != 3e12 || !cost.DepthIsBound {
		t.Errorf("T-depth %v, want 3e12 marked as a bound", cost.TDepth)
	}
}

func TestMillionsOfParallelCalls(t *testing.T) {
	const n = 3_000_000
	b := ir.NewBuilder("wide")
	b.Repeat(n, toffoli(), b.Port("data", 3*n))
	cost := must(t)(passes.QuickCount(t.Context(), lower(t, b.Build())))
	if cost.TCount.Int64() != 7*n || cost.TDepth.Int64() != 3 || cost.Qubits != 3*n || cost.Children[0].Calls.Int64() != n {
		t.Errorf("counted %+v", cost)
	}
}

func TestWideParallelFamilyOverlaps(t *testing.T) {
	const n = 400
	b := ir.NewBuilder("wide")
	b.Family(n, func(int64) *ir.Routine { return toffoli() }, b.Port("data", 3*n))
	if cost := must(t)(passes.QuickCount(t.Context(), lower(t, b.Build()))); cost.TDepth.Int64() != 3 || !cost.Exact {
		t.Errorf("counted %+v, want the exact count and T-depth 3", cost)
	}
}

func TestSampleIsWithinItsStandardError(t *testing.T) {
	b := ir.NewBuilder("turns")
	b.Family(3000, func(i int64) *ir.Routine {
		member := ir.NewBuilder("")
		member.Rotate(gates.Rz, member.Port("data", 1).At(0), gates.Radians(math.Sqrt(float64(i+2))), 1e-4)
		return member.Build()
	}, b.Port("data", 1))
	r := lower(t, b.Build())
	exact, sampled := must(t)(passes.Count(t.Context(), r)), must(t)(passes.QuickCount(t.Context(), r))
	row := sampled.Children[0]
	if !exact.Exact || sampled.Exact || !row.Sampled || row.Rotations.Sign() != 0 || sampled.Rotations.Int64() != 3000 {
		t.Fatalf("exact %+v, sampled %+v", exact, sampled)
	}
	miss := math.Abs(float64(exact.TCount.Int64() - sampled.TCount.Int64()))
	if miss > 4*sampled.StdErr || row.StdErr > 0.01*float64(exact.TCount.Int64()) {
		t.Errorf("sampled %v ± %v, exact %v", sampled.TCount, sampled.StdErr, exact.TCount)
	}
}

func TestCountRefusesWhatIsNotLowered(t *testing.T) {
	if _, err := passes.Count(t.Context(), repeated(2, toffoli())); err == nil || !strings.Contains(err.Error(), "ccx") {
		t.Errorf("got %v, want the gate named", err)
	}
}

func TestCompileStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := passes.Lower(ctx, repeated(2, toffoli()), 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
