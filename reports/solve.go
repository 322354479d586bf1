package reports

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"qcompile/driver"
	"qcompile/passes"
)

// solveData is the JSON form of a solve.
type solveData struct {
	Problem   string        `json:"problem"`
	Status    driver.Status `json:"status"`
	Reason    string        `json:"reason,omitempty"`
	Objective number        `json:"objective"`
	Solution  vector        `json:"solution"`
	answerDetails
	Figures vector `json:"figures,omitzero"`

	Method        driver.Method  `json:"method"`
	Design        driver.Design  `json:"design"`
	Backend       driver.Backend `json:"backend"`
	BackendReason string         `json:"backend_reason,omitempty"`
	Solver        driver.Solver  `json:"solver,omitempty"`
	Encoding      string         `json:"encoding"`
	Minimize      string         `json:"minimize"`
	Seed          uint64         `json:"seed"`

	Iterations    int                `json:"iterations"`
	Dimension     int                `json:"dimension"`
	Kappa         number             `json:"kappa"`
	Xi            number             `json:"xi"`
	CircuitRuns   *big.Int           `json:"circuit_runs"`
	ErrorBudget   []driver.Allowance `json:"error_budget"`
	Assumptions   []string           `json:"assumptions"`
	ClassicalWork []string           `json:"classical_work"`
	Resources     passes.Resources   `json:"resources"`

	Encodings []comparisonRow `json:"encodings,omitempty"`
}

// answerDetails are what shows an answer or a verdict to be right.
type answerDetails struct {
	DualObjective *number `json:"dual_objective,omitempty"`
	Duals         vector  `json:"duals,omitzero"`
	Errors        vector  `json:"errors,omitzero"`
	Certificate   vector  `json:"certificate,omitzero"`
}

func newSolveData(result *driver.Result, encodings []driver.Alternative) solveData {
	settings := result.Settings
	data := solveData{
		Problem: result.Problem, Status: result.Status, Reason: result.Reason, Objective: number(math.NaN()),
		Method: settings.Method, Design: settings.Design, Backend: settings.Backend, BackendReason: result.BackendReason,
		Encoding: settings.Encoding, Minimize: string(settings.Minimize), Seed: settings.Seed,
		Iterations: result.Iterations, Dimension: result.Dimension, Kappa: number(result.Kappa), Xi: number(result.Xi),
		CircuitRuns: result.CircuitRuns, Resources: result.Resources, Encodings: compared(encodings),
		ErrorBudget: orEmpty(result.Budget), Assumptions: orEmpty(result.Assumptions), ClassicalWork: orEmpty(result.ClassicalWork),
	}
	if result.Dimension > 0 {
		data.Solver = settings.Solver
	}
	figures := result.Figures
	if answer := result.Answer; answer != nil {
		data.Objective, data.Solution = number(answer.Objective), vector{answer.Names, answer.Values}
		data.Duals = vector{answer.DualNames, answer.Duals}
		data.Errors.add("primal_residual", answer.PrimalResidual)
		if dual := number(answer.DualObjective); dual.known() {
			data.DualObjective = &dual
			data.Errors.add("dual_residual", answer.DualResidual)
			data.Errors.add("gap", answer.Gap)
		}
		figures = slices.Concat(answer.Metrics, figures)
	}
	if ray := result.Certificate; ray != nil {
		data.Certificate = vector{ray.Names, ray.Values}
		data.Errors.add("certificate_error", ray.Error)
	}
	for _, figure := range figures {
		data.Figures.add(figure.Name, figure.Value)
	}
	return data
}

// orEmpty keeps an empty list from being null in JSON.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }

// Solve returns the report of a solve: its answer, its cost by subroutine, and
// what both rest on. Any results of [driver.CompareEncodings] are shown beside it.
func Solve(result *driver.Result, encodings ...driver.Alternative) Report {
	data := newSolveData(result, encodings)
	report := Report{Facts: data.facts(), Data: data, Resources: &data.Resources}
	if len(data.Solution.values) > 0 {
		report.Tables = append(report.Tables, data.Solution.table("Solution"))
	}
	report.Tables = append(report.Tables, costTable(data.Resources), data.budgetTable())
	if len(encodings) > 0 {
		report.Tables = append(report.Tables, encodingsTable(data.Encodings))
	}
	return report
}

func (d solveData) facts() []Fact {
	var facts []Fact
	add := func(name string, value any, present bool) {
		if present {
			facts = append(facts, Fact{name, value})
		}
	}
	because := func(what, why string) string { return strings.TrimSuffix(what+": "+why, ": ") }
	add("Problem", d.Problem, true)
	add("Status", because(string(d.Status), d.Reason), true)
	add("Objective", d.Objective.precise(), d.Objective.known())
	facts = append(append(facts, d.Errors.facts()...), d.Figures.facts()...)
	add("Method", string(d.Method)+", "+string(d.Design), true)
	add("Back end", because(string(d.Backend), d.BackendReason), true)
	add("Circuits", strings.TrimPrefix(string(d.Solver)+" solver, ", " solver, ")+cmp.Or(d.Encoding, "own")+" encoding", true)
	add("Iterations", d.Iterations, true)
	add("Linear system", d.Dimension, d.Dimension > 0)
	add("Largest κ", float64(d.Kappa), d.Kappa > 0)
	add("Finest ξ", float64(d.Xi), d.Xi > 0)
	add("Circuit runs", d.CircuitRuns, true)
	return facts
}

// budgetTable returns the error budget, with the assumptions as its notes.
func (d solveData) budgetTable() Table {
	budget := Table{Title: "Error budget", Columns: []string{"Part", "Least error allowed"}}
	for _, allowance := range d.ErrorBudget {
		budget.Add(allowance.Part, allowance.Eps)
	}
	for _, statement := range d.Assumptions {
		budget.Notes = append(budget.Notes, "Assumption: "+statement)
	}
	for _, work := range d.ClassicalWork {
		budget.Notes = append(budget.Notes, "Classical work: "+work)
	}
	return budget
}
