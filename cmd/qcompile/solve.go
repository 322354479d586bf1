package main

import (
	"errors"

	"github.com/spf13/cobra"

	"qcompile/driver"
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
		var format reports.Format
		addSettingsFlags(cmd, &settings)
		addFormatFlag(cmd, &format)
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			problem, err := loadProblem(cmd, args, load, &settings)
			if err != nil {
				return err
			}
			finish := showProgress(cmd, &settings)
			result, err := driver.Solve(cmd.Context(), problem, settings)
			finish()
			if err != nil {
				return solveError(err)
			}
			if err := printReport(cmd, reports.Solve(result), format); err != nil {
				return err
			}
			return unfinished(result)
		}
	})
}

// unfinished returns a failure for a solve that stopped short of what was asked.
func unfinished(result *driver.Result) error {
	if result.Status != driver.Stopped || result.StoppedAsAsked {
		return nil
	}
	return failed(errors.New("the solve stopped: " + result.Reason))
}
