package ipm

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"qcompile/driver/internal/backend"
	"qcompile/internal/sharedtest"
	"qcompile/problems"
)

// referenceProgram returns the program of a row of reference.csv, or nil if the
// row has no cone program to solve.
func referenceProgram(tb testing.TB, file, options string) *problems.ConeProgram {
	tb.Helper()
	name := sharedtest.Path(tb, "problems/"+file)
	var problem problems.Problem
	var err error
	switch filepath.Dir(file) {
	case "lp", "socp":
		problem, err = problems.ReadFile(name)
	case "portfolio":
		problem, err = referencePortfolio(name, options)
	case "svm":
		problem, err = referenceSVM(name, options)
	}
	if err != nil {
		tb.Fatal(err)
	}
	program, _ := problem.(*problems.ConeProgram)
	return program
}

func referencePortfolio(name, text string) (*problems.ConeProgram, error) {
	prices, err := problems.ReadPrices(name)
	if err != nil {
		return nil, err
	}
	options := problems.DefaultPortfolioOptions()
	if _, err := fmt.Sscanf(text, "n=%d", &options.Assets); err != nil {
		return nil, err
	}
	return problems.NewPortfolio(prices, options)
}

func referenceSVM(name, text string) (*problems.ConeProgram, error) {
	samples, err := problems.ReadSamples(name, "")
	if err != nil {
		return nil, err
	}
	options := problems.DefaultSVMOptions()
	if options.Rows, err = strconv.Atoi(text[strings.LastIndex(text, " ")+1:]); err != nil {
		return nil, err
	}
	return problems.NewSVM(samples, options)
}

// TestReferenceOptima compares with the optima that other solvers gave.
func TestReferenceOptima(t *testing.T) {
	text, err := os.ReadFile(sharedtest.Path(t, "problems/reference.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	solved := 0
	for _, row := range rows[1:] {
		file, options, status := row[0], row[1], Status(row[2])
		if status != StatusOptimal && status != StatusInfeasible && status != StatusUnbounded {
			continue
		}
		program := referenceProgram(t, file, options)
		if program == nil {
			continue
		}
		solved++
		t.Run(filepath.Base(file)+" "+options, func(t *testing.T) {
			result := mustSolve(t, program.WithSmallerRiskCone(), model(backend.KernelReflection, 1), Options{Method: Infeasible, Levers: Tuned()})
			if optimum, err := strconv.ParseFloat(row[3], 64); err == nil {
				wantOptimum(t, result, optimum, 2e-6*math.Abs(optimum)+1e-8)
			} else if result.Status != status {
				t.Errorf("got %s %s, want %s", result.Status, result.Reason, status)
			}
		})
	}
	if solved < 23 {
		t.Errorf("only %d rows were solved", solved)
	}
}

func BenchmarkHundredAssets(b *testing.B) {
	program := referenceProgram(b, "portfolio/stock_prices_wide.csv", "n=100")
	for name, options := range map[string]Options{
		"tuned":                    {Method: Infeasible, Levers: Tuned(), Gap: 1e-7},
		"100 published iterations": {Method: Infeasible, MaxIterations: 100},
	} {
		b.Run(name, func(b *testing.B) {
			solver := backend.Adiabatic
			if options.Levers.Refine {
				solver = backend.KernelReflection
			}
			for b.Loop() {
				if _, err := Solve(b.Context(), program, model(solver, 1), options); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
