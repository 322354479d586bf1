package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/problems"
	"qcompile/reports"
)

func newEstimateCommand() *cobra.Command {
	return withProblems(&cobra.Command{
		Use:   "estimate [PROBLEM]",
		Short: "Print a solve's end-to-end cost, by subroutine and beside the published formulas",
		Long: `Print a solve's end-to-end cost, by subroutine and beside the published formulas.

It runs the same loop as solve, unless --kappa and --xi give the parameters to cost.
PROBLEM is an MPS, CBF or sparse SDPA file, or one of the kinds below. With none, a built-in example is used.`,
		Example: `  qcompile estimate portfolio prices.csv --assets 100 --gap 1e-7 --physical --report cost.html
  qcompile estimate portfolio --assets 100 --design published --kappa 1.6e4 --xi 1e-3 --shots 3.3e8
  qcompile estimate portfolio --assets 10 --waterfall --plot waterfall.svg
  qcompile estimate model.mps --compare`,
	}, "estimate", func(cmd *cobra.Command, load problemLoader) {
		var flags estimateFlags
		flags.addTo(cmd)
		cmd.RunE = func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args, load) }
	})
}

type estimateFlags struct {
	settings  driver.Settings
	given     driver.Parameters
	output    costOutput
	physical  physicalFlags
	plot      plotFlag
	page      string
	compare   []string
	waterfall bool
}

// everyMethod is the value of a bare --compare.
const everyMethod = "all"

func (f *estimateFlags) addTo(cmd *cobra.Command) {
	addSettingsFlags(cmd, &f.settings)
	f.output.addFlags(cmd)
	f.physical.addFlags(cmd)
	f.plot.addFlag(cmd, "plot the waterfall, the comparison, or else the iterations")
	flags := cmd.Flags()
	flags.Float64Var(&f.given.Kappa, "kappa", 0, "run no solver, and cost the condition number `K`; needs --xi")
	flags.Float64Var(&f.given.Xi, "xi", 0, "with --kappa, the read-out's precision `X`")
	flags.Float64Var(&f.given.Shots, "shots", 0, "with --kappa, the runs `S` of each of an iteration's two circuits (default: the proven number)")
	flags.StringSliceVar(&f.compare, "compare", nil, "also solve on the model with every method that applies, or with --compare=`A,B`")
	cmd.Flag("compare").NoOptDefVal = everyMethod
	flags.BoolVar(&f.waterfall, "waterfall", false, "also solve from the published design to the tuned one, a lever at a time")
	flags.StringVar(&f.page, "report", "", "write a self-contained web page to `FILE`")
}

// check refuses what it can before any long work.
func (f *estimateFlags) check(cmd *cobra.Command) error {
	if err := cmp.Or(requirePositive(cmd, "kappa", "xi", "shots"), f.physical.check(cmd), f.plot.check(cmd), checkWritable(cmd, "report")); err != nil {
		return err
	}
	switch {
	case f.given == driver.Parameters{}:
		return nil
	case f.given.Kappa == 0 || f.given.Xi == 0:
		return errors.New("costing given parameters needs both --kappa and --xi")
	case f.settings.Backend == driver.GatesBackend || f.settings.Backend == driver.CircuitBackend:
		return refuseFlags(cmd, "with --kappa, which runs no solver", "backend")
	}
	return refuseFlags(cmd, "with --kappa, which runs no solver", "compare", "waterfall", "max-iterations", "nesterov-todd")
}

func (f *estimateFlags) run(cmd *cobra.Command, args []string, load problemLoader) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	problem, err := loadProblem(cmd, args, load, &f.settings)
	if err != nil {
		return err
	}
	methods, err := f.comparedMethods(problem)
	if err != nil {
		return err
	}
	estimate := reports.Estimate{Machine: f.physical.machine()}
	if f.given.Kappa > 0 {
		estimate.Result, err = driver.CostGiven(cmd.Context(), problem, f.settings, f.given)
	} else {
		err = f.solve(cmd, problem, methods, &estimate)
	}
	if err != nil {
		return solveError(err)
	}
	report, err := estimate.Report()
	if err != nil {
		return failed(err)
	}
	if err := f.output.print(cmd, report); err != nil {
		return err
	}
	if f.page != "" {
		if err := writeOutput(cmd, f.page, estimate.WriteHTML); err != nil {
			return failed(err)
		}
	}
	if err := f.plot.write(cmd, estimate.WritePlot); err != nil {
		return err
	}
	return unfinished(estimate.Result)
}

func (f *estimateFlags) comparedMethods(problem problems.Problem) ([]driver.Method, error) {
	applicable := driver.MethodsFor(problem)
	if slices.Contains(f.compare, everyMethod) {
		return applicable, nil
	}
	var methods []driver.Method
	for _, name := range f.compare {
		if !slices.Contains(applicable, driver.Method(name)) {
			return nil, fmt.Errorf("--compare names %q, and the methods for this problem are %v", name, applicable)
		}
		methods = append(methods, driver.Method(name))
	}
	return methods, nil
}

// solve runs the loop, and those that are shown beside it.
func (f *estimateFlags) solve(cmd *cobra.Command, problem problems.Problem, methods []driver.Method, estimate *reports.Estimate) (err error) {
	settings := f.settings
	if (len(methods) > 0 || f.waterfall) && settings.Backend == driver.AutoBackend {
		settings.Backend = driver.ModelBackend
	}
	if f.waterfall {
		if estimate.Waterfall, err = withProgress(cmd, driver.Waterfall, problem, settings); err != nil {
			return err
		}
	}
	if estimate.Result, estimate.Encodings, err = solveWithEncodings(cmd, problem, settings); err != nil {
		return err
	}
	if len(methods) > 0 {
		finish := showProgress(cmd, &settings)
		estimate.Methods, err = driver.CompareMethods(cmd.Context(), problem, settings, methods)
		if finish(); err != nil {
			return err
		}
	}
	estimate.ClassicalTime, err = driver.ClassicalTime(cmd.Context(), problem)
	if err != nil && cmd.Context().Err() == nil {
		warn(cmd, "no classical time is shown: %v", err)
	}
	return cmd.Context().Err()
}
