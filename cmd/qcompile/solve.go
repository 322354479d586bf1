package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/problems"
	"qcompile/reports"
)

func newSolveCommand() *cobra.Command {
	return withProblems(&cobra.Command{
		Use:   "solve [PROBLEM]",
		Short: "Run a quantum solver, and print the answer and what it cost",
		Long: `Run a quantum solver, and print the answer and what it cost.

PROBLEM is an MPS, CBF or sparse SDPA file, or one of the kinds below. With none, a built-in example is solved.`,
		Example: `  qcompile solve
  qcompile solve model.mps --backend model
  qcompile solve portfolio prices.csv --assets 2 --gap 1e-5 --backend circuit`,
	}, "solve", func(cmd *cobra.Command, load problemLoader) {
		var settings driver.Settings
		var output costOutput
		addSettingsFlags(cmd, &settings)
		output.addFlags(cmd)
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			problem, err := loadProblem(cmd, args, load, &settings)
			if err != nil {
				return err
			}
			result, encodings, err := solveWithEncodings(cmd, problem, settings)
			if err != nil {
				return solveError(err)
			}
			if err := output.print(cmd, reports.Solve(result, encodings...)); err != nil {
				return err
			}
			return unfinished(result)
		}
	})
}

// solveWithEncodings solves a problem and, if its matrices are assembled from
// arrowheads, also finds what loading them whole would cost.
func solveWithEncodings(cmd *cobra.Command, problem problems.Problem, settings driver.Settings) (*driver.Result, []driver.Alternative, error) {
	result, err := withProgress(cmd, driver.Solve, problem, settings)
	if err != nil {
		return nil, nil, err
	}
	encodings, err := withProgress(cmd, driver.CompareEncodings, problem, settings)
	return result, encodings, err
}

// withProgress runs one of the driver's solves under a progress bar.
func withProgress[T any](
	cmd *cobra.Command, solve func(context.Context, problems.Problem, driver.Settings) (T, error),
	problem problems.Problem, settings driver.Settings,
) (T, error) {
	defer showProgress(cmd, &settings)()
	return solve(cmd.Context(), problem, settings)
}

// unfinished returns a failure for a solve that stopped short of what was asked.
func unfinished(result *driver.Result) error {
	if result.Status != driver.Stopped || result.StoppedAsAsked {
		return nil
	}
	return failed(errors.New("the solve stopped: " + result.Reason))
}
