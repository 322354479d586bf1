package main

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/ir"
	"qcompile/ir/qasm"
	"qcompile/passes"
	"qcompile/reports"
	"qcompile/subroutines/spec"
)

const defaultEffort = 2

// optimizeGCPercent has each pass's copy of a long circuit freed before the next is made.
const optimizeGCPercent = 25

type optimizeFlags struct {
	options   passes.Options
	objective spec.Objective
	output    qasmOutput
	format    reports.Format
	verify    bool
	dumpAfter string
}

func newOptimizeCommand() *cobra.Command {
	var f optimizeFlags
	cmd := &cobra.Command{
		Use:   "optimize FILE.qasm",
		Short: "Take any OpenQASM circuit to Clifford+T, with fewer T gates and layers",
		Long: `Take any OpenQASM circuit to Clifford+T, with fewer T gates and layers.

The result keeps the input's registers and global phase. With -o the report goes to standard output.
Without it the circuit goes there and the report to standard error, but any other --format prints
the report alone.`,
		Example: `  qcompile optimize adder.qasm -o smaller.qasm --verify
  qcompile optimize adder.qasm --effort 3 --ancillas 20 -o smallest.qasm --format json
  qcompile optimize qft.qasm --eps 1e-6 --minimize t-depth > shallow.qasm`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("optimize takes one QASM file, not %d", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.output.addFlags(cmd)
	cmd.Flags().IntVar(&f.options.Effort, "effort", defaultEffort, "1 for the quickest, to 3 for a search on all cores")
	cmd.Flags().IntVar(&f.options.Ancillas, "ancillas", 0, "add up to `N` qubits")
	cmd.Flags().BoolVar(&f.options.Unitary, "unitary", false, "add no measurement")
	cmd.Flags().BoolVar(&f.verify, "verify", false, "compare the result with the input, before writing it")
	addDumpFlag(cmd, &f.dumpAfter)
	addEpsFlag(cmd, &f.options.Eps, fileEps)
	addMinimizeFlag(cmd, &f.objective)
	addSeedFlag(cmd, &f.options.Seed)
	addFormatFlag(cmd, &f.format)
	return cmd
}

func (f *optimizeFlags) check() error {
	switch {
	case f.options.Effort < 1 || f.options.Effort > passes.MaxEffort:
		return fmt.Errorf("--effort must be from 1 to %d, not %d", passes.MaxEffort, f.options.Effort)
	case f.options.Ancillas < 0:
		return fmt.Errorf("--ancillas must be at least 0, not %d", f.options.Ancillas)
	case f.options.Ancillas > 0 && f.objective == spec.Qubits:
		return errors.New("--ancillas does not apply with --minimize qubits")
	}
	return nil
}

func (f *optimizeFlags) run(cmd *cobra.Command, path string) error {
	if err := f.check(); err != nil {
		return err
	}
	defer debug.SetGCPercent(debug.SetGCPercent(optimizeGCPercent))
	program, err := qasm.ReadFile(cmd.Context(), path)
	if err != nil {
		return err
	}
	f.options.MinimizeDepth = f.objective == spec.TDepth
	result, err := driver.Optimize(cmd.Context(), program.Routine, f.options)
	if err != nil {
		return err
	}
	if err := dumpAfter(cmd, f.dumpAfter, result.Source, result.Passes); err != nil {
		return err
	}
	var checks []driver.Check
	if f.verify {
		check, err := result.Verify(cmd.Context())
		if err != nil {
			return err
		}
		checks = append(checks, check)
	}
	report, verdict := optimizeReport(result, checks), checksHold(checks)

	// With no -o, standard output has the circuit, unless a program is to read the report.
	reportTo := cmd.OutOrStdout()
	toStandardOutput := isStandardOutput(f.output.path)
	if toStandardOutput && f.format == reports.Text {
		reportTo = cmd.ErrOrStderr()
	}
	if verdict == nil && (!toStandardOutput || f.format == reports.Text) {
		program.Routine = result.Routine
		if err := f.output.write(cmd, program, qasm.Options{Flat: true, KeepNames: true}); err != nil {
			return err
		}
	}
	return errors.Join(failed(report.Write(reportTo, f.format)), verdict)
}

func optimizeReport(result driver.Optimized, checks []driver.Check) reports.Report {
	report := reports.Report{
		Tables: []reports.Table{reports.Change(result.Before, result.After)},
		Data: struct {
			Before passes.Resources `json:"before"`
			After  passes.Resources `json:"after"`
			Checks []driver.Check   `json:"checks,omitempty"`
		}{result.Before, result.After, checks},
	}
	if len(checks) > 0 {
		report.Tables = append(report.Tables, reports.Checks(checks))
	}
	return report
}

func addDumpFlag(cmd *cobra.Command, pass *string) {
	addChoiceFlag(cmd, pass, "dump-after", "print the IR after this pass to standard error", passes.Names()...)
}

// dumpAfter prints the IR as it is after a pass, if one is named.
func dumpAfter(cmd *cobra.Command, pass string, source *ir.Routine, options passes.Options) error {
	if pass == "" || source == nil {
		return nil
	}
	options.StopAfter = pass
	partial, err := passes.Compile(cmd.Context(), source, options)
	if err != nil {
		return err
	}
	return failed(ir.Dump(cmd.ErrOrStderr(), partial))
}
