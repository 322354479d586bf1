package reports

import (
	"bytes"
	"encoding/json"
	"errors"
	"image/png"
	"math"
	"math/big"
	"strings"
	"testing"

	"qcompile/driver"
	"qcompile/passes"
	"qcompile/problems"
)

// madeUpResult has a loader that two callers share, and two parts under 1%.
func madeUpResult() *driver.Result {
	loader := func(gates int64) passes.Resources {
		return costing("loader", 2, 0).Containing(costing("lookup", 2, gates))
	}
	walk := costing("walk", 1, 10).Containing(loader(9000)).Containing(costing("mirror", 1, 3)).Containing(costing("swap", 1, 7))
	total := costing("solve", 1, 0).Containing(costing("filter", 1, 0).Containing(loader(980))).Containing(walk)
	total.Qubits = 5
	return &driver.Result{
		Problem: "made up", Settings: driver.Settings{Method: driver.InfeasibleIPM}, Status: driver.Optimal,
		Answer:  &problems.Answer{Names: []string{"x"}, Values: []float64{1}},
		History: []driver.Iteration{{Gap: 0.1, Distance: math.Inf(1), Dimension: 4, Kappa: 3, Xi: 0.5, CircuitRuns: 10}}, Dimension: 4,
		CircuitRuns: big.NewInt(10), Resources: total, LongestRun: walk,
	}
}

func reportOf(t *testing.T, estimate Estimate) Report {
	t.Helper()
	report, err := estimate.Report()
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestOnlyPeopleSeeFoldedRows(t *testing.T) {
	report := Solve(madeUpResult())
	var names []string
	for _, row := range report.Tables[1].Abridged.Rows {
		names = append(names, readable(row[0])+" "+readable(row[3]))
	}
	want := "solve 10,000|  filter 980|    loader … 980|  walk 9,020|    loader 9,000|      lookup 9,000|    swap and 1 more … 10"
	if got := strings.Join(names, "|"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if strings.Contains(rendered(t, report, Text), "mirror") {
		t.Error("a row under 1% is shown")
	}
	for _, text := range []string{rendered(t, report.Unabridged(), Text), rendered(t, report, CSV), rendered(t, report, JSON)} {
		if !strings.Contains(text, "mirror") || strings.Count(text, "lookup") != 2 {
			t.Errorf("rows are missing from\n%s", text)
		}
	}
}

func TestEstimateHasEveryKeyOfSolve(t *testing.T) {
	var solve, estimate map[string]json.RawMessage
	result := madeUpResult()
	if err := errors.Join(
		json.Unmarshal([]byte(rendered(t, Solve(result), JSON)), &solve),
		json.Unmarshal([]byte(rendered(t, reportOf(t, Estimate{Result: result}), JSON)), &estimate),
	); err != nil {
		t.Fatal(err)
	}
	for key, value := range solve {
		if !bytes.Equal(estimate[key], value) {
			t.Errorf("%s is %s, and in solve %s", key, estimate[key], value)
		}
	}
}

// Dalzell et al. print 7e29, 2e24 and 8e6, from factors rounded to one digit. Their
// tables, evaluated without rounding, give the figures below.
func TestFormulasGiveThePapersTotals(t *testing.T) {
	const iterations, runs, twoDigits = 7902, 2 * 3.3e8, 0.02
	given := &driver.Result{
		Settings: driver.Settings{Method: driver.InfeasibleIPM}, Dimension: 1406, Kappa: 1.6e4, Xi: 1e-3, CircuitRuns: big.NewInt(iterations * runs),
	}
	ran := *given
	for range iterations {
		ran.History = append(ran.History, driver.Iteration{Dimension: 1406, Kappa: 1.6e4, Xi: 1e-3, CircuitRuns: runs})
	}
	for _, result := range []*driver.Result{given, &ran} {
		cost, _ := byFormulas(result)
		if max(math.Abs(cost.TCount/5.8e29-1), math.Abs(cost.TDepth/1.4e24-1), math.Abs(cost.Qubits/7.9e6-1)) > twoDigits {
			t.Errorf("got %+v", cost)
		}
	}
	given.Settings.Method = driver.Barrier
	if cost, why := byFormulas(given); cost != nil || !strings.Contains(why, "no formulas") {
		t.Errorf("the barrier method has %+v: %s", cost, why)
	}
}

func TestQREFChildrenAddUpUnderValidNames(t *testing.T) {
	tree := costing("2 qubits", 1, 5).Containing(costing("a-b", 1, 7)).Containing(costing("a b", 1, 9))
	root := newQREFRoutine(tree)
	names, sum := root.Name, int64(0)
	for _, child := range root.Children {
		names, sum = names+" "+child.Name, sum+child.Resources[0].Value.Int64()
	}
	if names != "_2_qubits a_b a_b_ own_gates" || sum != 21 || root.Resources[0].Value.Int64() != 21 {
		t.Errorf("got %s, whose children have %d T gates", names, sum)
	}
}

func TestPageKeepsNamesAsText(t *testing.T) {
	const name = `<b id="x">`
	result := madeUpResult()
	result.Problem, result.Answer.Names[0], result.Resources.Children[0].Name, result.Assumptions = name, name, name, []string{name}
	var page strings.Builder
	estimate := Estimate{Result: result, Machine: &Machine{}, Methods: []driver.Alternative{{Name: name, Err: errors.New(name)}}}
	if err := estimate.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	text := page.String()
	// ZgotmplZ is what html/template puts in place of a value that it rejects.
	for _, unwanted := range []string{"<b id", "<script", "ZgotmplZ", "http://", "https://"} {
		if strings.Contains(text, unwanted) {
			t.Errorf("the page holds %s", unwanted)
		}
	}
	// The distance and the infeasibility have no point to draw.
	if strings.Count(text, "<img") != 3 || !strings.Contains(text, "&lt;b id=&#34;x&#34;&gt;") || !strings.Contains(text, "width: 90.2000%") {
		t.Error("the page lacks its plots, the name or the walk's frame")
	}
}

func TestWaterfallShowsEachSaving(t *testing.T) {
	cheap, dear := madeUpResult(), madeUpResult()
	dear.Resources = dear.Resources.Times(big.NewInt(250))
	estimate := Estimate{Result: cheap, Waterfall: []driver.Stage{{Name: "published", Result: dear}, {Name: "lever", Result: cheap}}}
	if got := rendered(t, reportOf(t, estimate), CSV); !strings.HasSuffix(got, ",10000,0,5,250\n") {
		t.Errorf("no saving of 250 in\n%s", got)
	}
	var vector, raster bytes.Buffer
	if err := errors.Join(estimate.WritePlot(&vector, SVG), estimate.WritePlot(&raster, PNG)); err != nil {
		t.Fatal(err)
	}
	if _, err := png.Decode(&raster); err != nil || !strings.Contains(vector.String(), "1e4 (÷250)") {
		t.Errorf("the plot lacks the saving, or is no image: %v", err)
	}
}

func TestSecondsTakeAUnitThatSuitsThem(t *testing.T) {
	for seconds, want := range map[Seconds]string{0: "0 s", 50e-9: "50 ns", 1e-4: "100 µs", 90: "1.5 min", 3.15576e27: "1e+20 years"} {
		if got := readable(seconds); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
