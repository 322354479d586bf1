package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"qcompile/driver"
)

// newStepCommand applies a verb to the circuit of one iteration of a solve.
func newStepCommand(verbName string, verb circuitVerb) *cobra.Command {
	return withProblems(&cobra.Command{
		Use:     "step [PROBLEM]",
		Short:   "the solver circuit that solve runs at one iteration",
		Example: "  qcompile " + verbName + " step portfolio prices.csv --assets 2 --iteration 3",
	}, verbName+" step", func(cmd *cobra.Command, load problemLoader) {
		var settings driver.Settings
		var variant driver.Variant
		addSettingsFlags(cmd, &settings)
		addFormFlags(cmd, &variant)
		iteration := cmd.Flags().Int("iteration", 1, "the iteration `K`, counted from 1")
		bind(cmd, verb, func(cmd *cobra.Command, args []string) (namedCircuit, error) {
			problem, err := loadProblem(cmd, args, load, &settings)
			if err != nil {
				return namedCircuit{}, err
			}
			defer showProgress(cmd, &settings)()
			circuit, err := driver.Step(cmd.Context(), problem, settings, *iteration, variant)
			return namedCircuit{Circuit: circuit, name: fmt.Sprintf("step %d of %v", *iteration, problem), seed: settings.Seed}, solveError(err)
		})
	})
}
