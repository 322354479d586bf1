package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/reports"
	"qcompile/reports/sweep"
)

func newSweepCommand() *cobra.Command {
	cmd := withProblems(&cobra.Command{
		Use:   "sweep PROBLEM",
		Short: "Solve many sizes and random instances, and fit power laws to their costs",
		Long: `Solve many sizes and random instances, and fit power laws to their costs.

PROBLEM is one of the kinds below, or an MPS, CBF or sparse SDPA file, of which only the seed varies.
With -o, each result is saved as it finishes, and the same command resumes the sweep.`,
		Example: `  qcompile sweep portfolio prices.csv --sizes 10,20,40 --instances 16 -o runs.jsonl --plot fits.svg
  qcompile sweep svm --method kps --design published --gap 0.1 --no-costs
  qcompile sweep maxcut --shard 2/8 -o part2.jsonl
  qcompile sweep --merge part*.jsonl -o runs.jsonl`,
	}, "sweep", func(cmd *cobra.Command, load problemLoader) {
		var flags sweepFlags
		flags.addTo(cmd)
		cmd.RunE = func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args, load) }
	})
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		merge, _ := cmd.Flags().GetBool("merge")
		switch {
		case len(args) == 0:
			return errors.New("sweep needs portfolio, svm, maxcut, linear or a problem's file, or --merge and results files")
		case merge:
			return nil
		}
		return oneProblem(cmd, args)
	}
	return cmd
}

type sweepFlags struct {
	settings   driver.Settings
	plan       sweep.Plan
	shard      string
	format     reports.Format
	plot       plotFlag
	all, merge bool
}

// defaultInstances is few enough for a first look.
const defaultInstances = 8

// The flags that change no run's result.
var (
	schedulingFlags = []string{"sizes", "instances", "shard", "jobs"}
	reportingFlags  = []string{"output", "format", "all", "plot", "merge"}
)

func (f *sweepFlags) addTo(cmd *cobra.Command) {
	addSettingsFlags(cmd, &f.settings)
	f.settings.Backend, cmd.Flag("backend").DefValue = driver.ModelBackend, string(driver.ModelBackend)
	addFormatFlag(cmd, &f.format)
	f.plot.addFlag(cmd, "plot the medians and fits")
	flags := cmd.Flags()
	if family, ok := families[cmd.Name()]; ok {
		flags.IntSliceVar(&f.plan.Sizes, "sizes", family.sizes, "the numbers of "+family.unit+", as `A,B,C`")
		// The sweep sets this flag for each run.
		cmd.Flag(family.sizeFlag).Hidden = true
	} else {
		flags.BoolVar(&f.merge, "merge", false, "solve nothing, and report on results files; with -o, join them")
	}
	flags.IntVar(&f.plan.Instances, "instances", defaultInstances, "solve `N` random instances of each size")
	flags.StringVarP(&f.plan.Path, "output", "o", "", "append each result to `FILE`, and skip those that it holds")
	flags.StringVar(&f.shard, "shard", "", "run only part `I/N`, counted from 1 (default: from Slurm's job array, if any)")
	flags.IntVar(&f.plan.Workers, "jobs", 0, "run `N` solves at once (default: one for each core)")
	flags.BoolVar(&f.settings.SkipCosts, "no-costs", false, "count no gates, which is quicker")
	flags.BoolVar(&f.all, "all", false, "show every row, as JSON and CSV always do")
}

func (f *sweepFlags) run(cmd *cobra.Command, args []string, load problemLoader) error {
	if err := cmp.Or(requirePositive(cmd, "instances", "jobs"), f.plot.check(cmd), checkWritable(cmd, "output")); err != nil {
		return err
	}
	var results *sweep.Results
	var err error
	if f.merge {
		results, err = f.mergeFiles(cmd, args)
	} else {
		results, err = f.solveAll(cmd, args, load)
	}
	if err != nil {
		return err
	}
	report := results.Report()
	if f.all {
		report = report.Unabridged()
	}
	if err := printReport(cmd, report, f.format); err != nil {
		return err
	}
	if err := f.plot.write(cmd, results.WritePlot); err != nil {
		return err
	}
	if count := results.Incomplete(); count > 0 {
		return failed(fmt.Errorf("%d of the runs failed or stopped short, and are left out of the figures", count))
	}
	return nil
}

func (f *sweepFlags) solveAll(cmd *cobra.Command, args []string, load problemLoader) (_ *sweep.Results, err error) {
	plan := f.plan
	if f.settings.Backend == driver.AutoBackend {
		return nil, errors.New("--backend auto would stop small and large sizes at different precisions: name one")
	}
	if plan.Shard, err = chooseShard(f.shard, os.Getenv); err != nil {
		return nil, err
	}
	if plan.Shard.Count > 1 && plan.Path == "" {
		return nil, fmt.Errorf("shard %d/%d needs -o FILE, so that it can be merged", plan.Shard.Index, plan.Shard.Count)
	}
	if plan.Settings, err = describeSweep(cmd, args); err != nil {
		return nil, err
	}
	if err := planInstances(cmd, args, load, f.settings, &plan); err != nil {
		return nil, err
	}
	var progress driver.Settings
	defer showProgress(cmd, &progress)()
	plan.Progress = func(finished, total int) { progress.Progress(finished, float64(finished)/float64(total)) }
	return sweep.Run(cmd.Context(), plan)
}

func (f *sweepFlags) mergeFiles(cmd *cobra.Command, paths []string) (*sweep.Results, error) {
	if err := refuseFlags(cmd, "with --merge, which solves nothing", flagsOtherThan(cmd, reportingFlags)...); err != nil {
		return nil, err
	}
	// Results that the output already holds are kept.
	if info, err := os.Stat(f.plan.Path); err == nil && info.Mode().IsRegular() {
		paths = append(paths, f.plan.Path)
	}
	results, err := sweep.Merge(paths...)
	if err != nil || f.plan.Path == "" {
		return results, err
	}
	return results, failed(writeOutput(cmd, f.plan.Path, results.Write))
}
