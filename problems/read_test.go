package problems

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"qcompile/internal/sharedtest"
)

// Each optimum below is worked out by hand, and small enough to check by eye.
const (
	// max 3x + 2y + 5 with x + y ≤ 4 and x + 3y ≤ 9, x ≤ 3.
	productionMPS = "NAME p/OBJSENSE/ MAX/ROWS/ N gain/ L hours/ L wood/COLUMNS/ x gain 3 hours 1/ x wood 1/ y gain 2 hours 1/ y wood 3/" +
		"RHS/ r hours 4 wood 9/ r gain -5/BOUNDS/ UP b x 3/ENDATA"
	// min t with t ≥ ‖(x, y)‖ and 3x + 4y = 25.
	distanceCBF = "VER/3/OBJSENSE/MIN/VAR/3 1/Q 3/CON/1 1/L= 1/OBJACOORD/1/0 1/ACOORD/2/0 1 3/0 2 4/BCOORD/1/0 -25"
	// min t with t·I − [[2, 1], [1, 2]] ⪰ 0, in a dense block, and t ≥ 1 in a diagonal one.
	eigenvalueSDPA = `"a comment/1 = m/2 = blocks/{2, -1}/{+1.0}/0 1 1 1 2/0 1 1 2 1/0 1 2 2 2/0 2 1 1 1/1 1 1 1 1/1 1 2 2 1/1 2 1 1 1`
	oneColumn      = "ROWS/ N c/ %s r/COLUMNS/ x c %v r 1/RHS/ s r 2/%s/ENDATA"
)

var solvedByHand = map[string]struct {
	text          string
	objective     float64
	values, duals []float64
}{
	"production":          {productionMPS, 16, []float64{3, 1}, []float64{2, 0}},
	"range on L":          {fmt.Sprintf(oneColumn, "L", 1, "RANGES/ s r -0.5"), 1.5, []float64{1.5}, []float64{1}},
	"range on G":          {fmt.Sprintf(oneColumn, "G", -1, "RANGES/ s r -0.5"), -2.5, []float64{2.5}, []float64{-1}},
	"positive range on E": {fmt.Sprintf(oneColumn, "E", -1, "RANGES/ s r 0.5"), -2.5, []float64{2.5}, []float64{-1}},
	"negative range on E": {fmt.Sprintf(oneColumn, "E", 1, "RANGES/ s r -0.5"), 1.5, []float64{1.5}, []float64{1}},
	"negative upper":      {fmt.Sprintf(oneColumn, "L", -1, "BOUNDS/ UP x -3"), 3, []float64{-3}, []float64{0}},
	"fixed":               {fmt.Sprintf(oneColumn, "L", 4, "BOUNDS/ FX b x 0,25"), 1, []float64{0.25}, []float64{0}},
	"second set ignored":  {fmt.Sprintf(oneColumn, "G", 1, " other r 7/BOUNDS/ LO b x -1D30/ UP b x inf"), 2, []float64{2}, []float64{1}},
	"names with spaces": {"NAME/ROWS/ N  the cost/ G  my row/COLUMNS/    my x      the cost  2              my row    1/" +
		"RHS/              my row    3/ENDATA", 6, []float64{3}, []float64{2}},
	"free, dependent and empty rows": {"ROWS/ N c/ E a/ E twice/ E empty/ L idle/ G g/COLUMNS/ x c 1 a 1/ x twice 2 g 1/ y a 1 twice 2/ y g -1/ unused c 0/" +
		"RHS/ r a 4 twice 8/ r g -6 idle 1/BOUNDS/ FR b x/ MI b y/ FR b unused/ENDATA", -1, []float64{-1, 5, 0}, []float64{0.5, 0, 0, 0, 0.5}},
	"quadratic cone": {distanceCBF, 5, []float64{5, 3, 4}, []float64{0.2}},
	// max −x₀ + 1 with 2·x₀·1 ≥ 4².
	"rotated cone": {"VER/1/OBJSENSE/MAX/VAR/1 1/F 1/CON/3 1/QR 3/OBJACOORD/1/0 -1/OBJBCOORD/1/ACOORD/1/0 0 1/BCOORD/2/1 1/2 4",
		-7, []float64{8}, []float64{-1, -8, 4}},
	// The least eigenvalue of [[2, 1], [1, 2]].
	"matrix variable": {"VER/2/OBJSENSE/MIN/PSDVAR/1/2/CON/1 1/L= 1/OBJFCOORD/3/0 0 0 2/0 1 0 1/0 1 1 2/FCOORD/2/0 0 0 0 1/0 0 1 1 1/BCOORD/1/0 -1",
		1, []float64{0.5, -0.5, 0.5}, []float64{1}},
	// min t with [[t, 2], [2, t]] ⪰ 0 and t − 9 ≤ 0.
	"matrix inequality": {"VER/2/OBJSENSE/MIN/VAR/1 1/F 1/PSDCON/1/2/CON/1 1/L- 1/OBJACOORD/1/0 1/ACOORD/1/0 0 1/BCOORD/1/0 -9/" +
		"HCOORD/2/0 0 0 0 1/0 0 1 1 1/DCOORD/1/0 1 0 2", 2, []float64{2}, []float64{0}},
	"SDPA": {eigenvalueSDPA, 3, []float64{3}, nil},
}

// bothForms returns a problem and, for a cone program, also its form as an SDP.
func bothForms(text string) []Problem {
	problem := must(parseProblem("file", lines(text)))
	if program, ok := problem.(*ConeProgram); ok {
		return []Problem{program, must(program.SDP())}
	}
	return []Problem{problem}
}

func TestAnswersComeBackInTheUsersTerms(t *testing.T) {
	for name, want := range solvedByHand {
		t.Run(name, func(t *testing.T) {
			for _, problem := range bothForms(want.text) {
				got := solve(t, problem)
				expectObjective(t, got, want.objective)
				expectNear(t, "values", got.Values, want.values...)
				expectNear(t, "duals", got.Duals, want.duals...)
			}
		})
	}
}

func TestVerdicts(t *testing.T) {
	const inequality = "VER/2/OBJSENSE/%s/VAR/1 1/F 1/PSDCON/1/2/OBJACOORD/1/0 1/HCOORD/1/0 0 0 0 1/DCOORD/1/0 1 1 %d"
	for text, want := range map[string]Verdict{
		fmt.Sprintf(oneColumn, "G", 1, "BOUNDS/ UP b x 1"):                                  Infeasible,
		fmt.Sprintf(oneColumn, "E", 1, "BOUNDS/ FX b x 1"):                                  Infeasible,
		fmt.Sprintf(oneColumn, "G", -1, ""):                                                 Unbounded,
		"ROWS/ N c/ E a/ E b/COLUMNS/ x a 1 b 2/ y a 1 b 2/RHS/ r a 1 b 3/ENDATA":           Infeasible,
		"ROWS/ N c/ G empty/COLUMNS/ x c 1/RHS/ r empty 1/ENDATA":                           Infeasible,
		"ROWS/ N c/COLUMNS/ x c 1/BOUNDS/ FR b x/ENDATA":                                    Unbounded,
		"ROWS/ N c/ E a/COLUMNS/ x c 1 a 1/ y a 1/RHS/ r a 1/BOUNDS/ FR b x/ FR b y/ENDATA": Unbounded,
		"1/1/2/1/0 1 2 2 1/1 1 1 1 1":                                                       Infeasible,
		"1/1/2/-1/1 1 1 1 1/1 1 2 2 1":                                                      Unbounded,
		fmt.Sprintf(inequality, "MIN", -1):                                                  Infeasible,
		fmt.Sprintf(inequality, "MAX", 1):                                                   Unbounded,
	} {
		for _, problem := range bothForms(text) {
			if got := solve(t, problem); got.verdict != want {
				t.Errorf("%s as %T: got %+v, want %s", text, problem, got, want)
			}
		}
	}
}

func TestChecksRejectWrongPoints(t *testing.T) {
	program := TinyLP()
	if answer := program.Recover([]float64{1, 0}, []float64{1}); !answer.Within(0) {
		t.Errorf("the optimum fails: %+v", answer)
	}
	for name, point := range map[string][3]float64{
		"not optimal": {0.5, 0.5, 1}, "off the equation": {0.9, 0, 0.9}, "outside the cone": {1.1, -0.1, 0.9},
		"dual infeasible": {0, 1, 2}, "NaN": {math.NaN(), 0, 1}, "infinite": {1, 0, math.Inf(1)},
	} {
		if answer := program.Recover(point[:2], point[2:]); answer.Within(0.01) {
			t.Errorf("%s passes: %+v", name, answer)
		}
	}
	for _, ray := range []Certificate{
		program.DualRay([]float64{1}), program.DualRay([]float64{-1}), program.DualRay([]float64{0}),
		program.PrimalRay([]float64{1, -1}), program.PrimalRay([]float64{1, 1}), program.PrimalRay([]float64{math.NaN(), 0}),
	} {
		if !(ray.Error >= 0.5) {
			t.Errorf("a false ray passes: %+v", ray)
		}
	}
	program.B[0], program.origin = 1e12, nil
	if ray := program.DualRay([]float64{1}); ray.Error < 0.5 {
		t.Errorf("a distant solution passes for none: %+v", ray)
	}
}

// Presolve must keep the optimum of a program that needs none.
func TestReductionKeepsRandomOptima(t *testing.T) {
	for seed := range uint64(10) {
		program := must(RandomConeProgram([]int{1, 3, 1, 2}, 1+int(seed%5), seed))
		want := solve(t, program).Objective
		model := program.origin.model
		expectObjective(t, solve(t, must(reduceToConeProgram("primal", model))), want)
		dual := must(model.StandardiseDual())
		expectObjective(t, solve(t, must(embed("dual", dual.Rows, dual.Cost, dual.Cones, origin{model: model, lift: dual.Lift, dualised: true}))), want)
	}
}

func TestBadProblemFiles(t *testing.T) {
	change := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	for _, test := range [][3]string{
		{"f.mps", change(productionMPS, "/ENDATA", ""), "ends before ENDATA"},
		{"f.mps", change(productionMPS, "wood 3", "wood NaN"), `f.mps:12: "NaN" is not a finite`},
		{"f.mps", change(productionMPS, "wood 3", "wood 1,500"), "f.mps:12: \"1,500\" is ambiguous"},
		{"f.mps", change(productionMPS, "wood 3", "wool 3"), `f.mps:12: "wool" is not a row`},
		{"f.mps", change(productionMPS, "wood 3", "gain 3"), "f.mps:12: column y has two values"},
		{"f.mps", change(productionMPS, "COLUMNS", "COLUMNS/ M 'MARKER' 'INTORG'"), "f.mps:9: integer variables"},
		{"f.mps", change(productionMPS, "UP b x 3", "BV b x"), "integer variables"},
		{"f.mps", change(productionMPS, "ENDATA", "QUADOBJ/ x x 1/ENDATA"), "quadratic objectives"},
		{"f.mps", productionMPS + "/NAME q/QUADOBJ/ x x 1/ENDATA", "quadratic objectives"},
		{"f.cbf", change(distanceCBF, "Q 3", "EXP 3"), "f.cbf:7: exponential cones"},
		{"f.cbf", change(distanceCBF, "Q 3", "@0:POW 3"), "power cones"},
		{"f.cbf", change(distanceCBF, "CON", "INT/1/0/CON"), "integer variables"},
		{"f.cbf", change(distanceCBF, "Q 3", "Q 2"), "cover 2 variables, but 3"},
		{"f.cbf", change(distanceCBF, "0 2 4", "0 3 4"), "f.cbf:17: the variable's index must be from 0 to 2"},
		{"f.cbf", change(distanceCBF, "0 2 4", "0 1 4"), "given twice"},
		{"f.cbf", change(distanceCBF, "3 1/Q 3", "20000 1/Q 20000"), "the limit is 10000"},
		{"f.dat-s", change(eigenvalueSDPA, "{2, -1}", "{-2, 1}"), "f.dat-s:7: block 1 is diagonal"},
		{"f.dat-s", change(eigenvalueSDPA, "{2, -1}", "{99999, 1}"), "f.dat-s:4: a block has side 99999"},
		{"f.dat-s", eigenvalueSDPA + "/1 1 1 2", "f.dat-s:13: expected five numbers"},
		{"f.dat-s", eigenvalueSDPA + "/0 1 2 1 7", "given twice"},
		{"f.csv", "date,A/1,2", "not an MPS, CBF or sparse SDPA file"},
	} {
		problem, err := parseProblem(test[0], lines(test[1]))
		if expectRefusal(t, err, test[2]); problem != nil {
			t.Errorf("%s: got a problem too", test[2])
		}
	}
}

// The optima are from GLPK, CSDP and CVXOPT.
func TestPublicFiles(t *testing.T) {
	for name, want := range map[string]float64{
		"lp/afiro.mps": -464.75314286, "lp/max_offset.mps": 0,
		"socp/manual_c4.cbf": 5.0984456, "socp/manual_c1_psd.cbf": 0.70571049, "socp/pp-n10-d10_relaxed.cbf": 72.29221,
		"sdp/example1.dat-s": -41.9,
	} {
		t.Run(name, func(t *testing.T) {
			expectObjective(t, solve(t, must(ReadFile(sharedtest.Path(t, "problems/"+name)))), want)
		})
	}
	// This file is in fixed columns, with blank names.
	program := must(ReadFile(sharedtest.Path(t, "problems/lp/plan.mps"))).(*ConeProgram)
	if got := program.Recover(program.C, program.B); len(got.Names) != 7 || !slices.Contains(got.Names, "SILICON") || !slices.Contains(got.DualNames, "YIELD") {
		t.Errorf("got the names %v and %v", got.Names, got.DualNames)
	}
}
