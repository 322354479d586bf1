package sweep

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"qcompile/driver"
	"qcompile/passes"
	"qcompile/reports"
)

// madeUp returns a plan whose solves take about n² iterations, and a count of them.
func madeUp(path string) (Plan, *atomic.Int32) {
	var solves atomic.Int32
	return Plan{
		Sizes: []int{8, 2, 4}, Instances: 3, Seed: 1, Path: path, Settings: map[string]string{"--gap": "0.1"},
		Prepare: func(job Job) (Solve, error) {
			return func(context.Context) (*driver.Result, error) {
				solves.Add(1)
				return &driver.Result{
					Status: driver.Optimal, Iterations: job.Size * job.Size * int(100+job.Seed%10),
					CircuitRuns: new(big.Int), Resources: passes.NoResources(""),
				}, nil
			}, nil
		},
	}, &solves
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fileOf(t *testing.T, results *Results) string {
	t.Helper()
	var text strings.Builder
	if err := results.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestResumesFromAnyCut(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.jsonl")
	plan, solves := madeUp(path)
	plan.Sizes, plan.Instances = []int{2}, 2
	whole := fileOf(t, must(Run(t.Context(), plan)))
	for cut := range len(whole) + 1 {
		nearBreak := strings.Contains(whole[max(cut-2, 0):min(cut+2, len(whole))], "\n")
		if cut%29 > 1 && !nearBreak {
			continue
		}
		write(t, path, whole[:cut])
		solves.Store(0)
		must(Run(t.Context(), plan))
		// A line that lacks only its line break is whole.
		kept := max(strings.Count(whole[:min(cut+1, len(whole))], "\n")-1, 0)
		if got := fileOf(t, must(Merge(path))); got != whole || int(solves.Load()) != 2-kept {
			t.Fatalf("cut at %d with %d runs kept: %d solves gave\n%s", cut, kept, solves.Load(), got)
		}
	}
}

func TestShardsMergeIntoTheWholeSweep(t *testing.T) {
	plan, solves := madeUp("")
	whole := fileOf(t, must(Run(t.Context(), plan)))
	for _, count := range []int{2, 3, 11} {
		solves.Store(0)
		var paths []string
		for index := range count {
			plan.Shard, plan.Workers, plan.Path = Shard{index + 1, count}, index%3+1, filepath.Join(t.TempDir(), "part")
			must(Run(t.Context(), plan))
			paths = append(paths, plan.Path)
		}
		if got := fileOf(t, must(Merge(append(paths, paths[0])...))); got != whole || solves.Load() != 9 {
			t.Errorf("%d shards took %d solves, and gave\n%s", count, solves.Load(), got)
		}
	}
}

func TestLeavesAFileThatItRefuses(t *testing.T) {
	plan, _ := madeUp("")
	good := fileOf(t, must(Run(t.Context(), plan)))
	plan.Path = filepath.Join(t.TempDir(), "runs.jsonl")
	for want, text := range map[string]string{
		":1: these results have --gap = 0.2": strings.Replace(good, `"0.1"`, `"0.2"`, 1),
		"have --c = 2":                       strings.Replace(good, `"settings":{`, `"settings":{"--c":"2",`, 1),
		"the seed 7":                         strings.Replace(good, `"seed":1,`, `"seed":7,`, 1),
		"version 2":                          strings.Replace(good, `"version":1`, `"version":2`, 1),
		":2: this line is damaged":           strings.Replace(good, `"status"`, `status`, 1),
		":11: this line lacks":               good + "{}\n",
		"two different results":              good + strings.Replace(good, "optimal", "stopped", 1),
		"not a sweep's results":              "notes with no line break",
	} {
		write(t, plan.Path, text)
		if _, err := Run(t.Context(), plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if string(must(os.ReadFile(plan.Path))) != text {
			t.Errorf("the file with %q was changed", want)
		}
	}
}

func TestFailuresAreKeptAndInterruptsAreNot(t *testing.T) {
	plan, _ := madeUp(filepath.Join(t.TempDir(), "runs.jsonl"))
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	broken := plan
	broken.Workers, broken.Prepare = 1, func(job Job) (Solve, error) {
		return func(context.Context) (*driver.Result, error) {
			if job.Instance == 1 {
				panic("broken")
			}
			interrupt()
			return nil, ctx.Err()
		}, nil
	}
	if _, err := Run(ctx, broken); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	results := must(Run(t.Context(), plan))
	if first := trends(results.sorted())[0].BySize[0]; results.Incomplete() != 1 || first.Runs != 2 {
		t.Errorf("%d runs are incomplete, and size 2 has %+v", results.Incomplete(), first)
	}
}

const fitRounding = 1e-9

// The expected values are from scipy.stats.linregress and numpy.percentile.
func TestReadsVersionOne(t *testing.T) {
	results := must(Merge("testdata/version1.jsonl"))
	got := newTrend(results.sorted(), tCount, 0)
	for _, pair := range [][2]float64{
		{got.OfRuns.Exponent, 0.18340246906059107}, {got.OfRuns.Interval[0], -0.4169303271422693},
		{got.OfRuns.Coefficient, 333346540.02389205}, {got.OfMedians.Exponent, 0.16648097598934086},
		{got.OfMedians.Interval[1], 3.9095040695674865}, {got.BySize[0].Median, 401660936},
		{newSpread([]float64{100, 1, 4, 2, 8}).Low, 1.64}, {newSpread([]float64{100, 1, 4, 2, 8}).High, 41.12},
	} {
		if math.Abs(pair[0]/pair[1]-1) > fitRounding {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
	var plot bytes.Buffer
	if err := results.WritePlot(&plot, reports.SVG); err != nil || !strings.Contains(plot.String(), "n^0.17") {
		t.Errorf("the plot lacks the fit: %v", err)
	}
}

func TestFiguresAtAGapAreThoseOfNearbyIterations(t *testing.T) {
	var history []driver.Iteration
	for i, gap := range []float64{0.5, 0.13, 0.12, 0.11, 0.1, 0.09, 0.08, 0.009, 0.002} {
		history = append(history, driver.Iteration{Gap: gap, Kappa: float64(i), Xi: 0.5, CircuitRuns: float64(10 * i)})
	}
	got := record{ByGap: byGap(history)}
	if f := got.at(0.1); f["kappa"] != 4 || f["circuit_runs"] != 40 || math.Abs(f["inverse_xi_squared"]-4) > fitRounding {
		t.Errorf("at 0.1: %v", f)
	}
	if got.at(0.01)["circuit_runs"] != 70 || got.at(0.001) != nil {
		t.Errorf("got %v", got.ByGap)
	}
}
