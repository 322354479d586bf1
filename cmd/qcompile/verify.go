package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/reports"
	"qcompile/subroutines"
)

func newVerifyCommand() *cobra.Command {
	verb := &verifyVerb{}
	cmd := withCircuits(&cobra.Command{
		Use:   "verify [CIRCUIT]",
		Short: "Simulate a circuit against its contract; with none, every generator",
		Long: `Simulate a circuit against its contract, before and after lowering, and check its counts and QASM.

CIRCUIT is a generator, or a QASM file, which is compared with its lowered form. With no CIRCUIT,
every generator is checked at small sizes, in plain, adjoint, controlled and unitary forms.`,
		Example: `  qcompile verify
  qcompile verify block-encoding --matrix a.csv --style lookup --controlled`,
	}, verb)
	verifyFile := cmd.RunE
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return refuseFlags(cmd, "without a circuit", "eps", "controlled", "unitary", "no-optimize", "dump-after")
		}
		return oneCircuit(cmd, args)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return verb.runRegistry(cmd)
		}
		return verifyFile(cmd, args)
	}
	return cmd
}

type verifyVerb struct {
	format reports.Format
	quick  bool
}

func (v *verifyVerb) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&v.quick, "quick", false, "simulate only two inputs, on two branches of measurement outcomes")
	addFormatFlag(cmd, &v.format)
}

func (v *verifyVerb) run(cmd *cobra.Command, circuit namedCircuit) error {
	checks, err := driver.Verify(cmd.Context(), circuit.Circuit, driver.VerifyOptions{Seed: circuit.seed, Quick: v.quick})
	if err != nil {
		return err
	}
	return v.conclude(cmd, checks, circuit.summary().facts(), reports.Checks(checks))
}

func (v *verifyVerb) runRegistry(cmd *cobra.Command) error {
	seed, err := cmd.Flags().GetUint64("seed")
	if err != nil {
		return err
	}
	generators, requests := subroutines.Generators(), 0
	for _, generator := range generators {
		requests += len(generator.Checks)
	}
	bar := newProgressBar(cmd, "verifying", requests)
	checks, err := driver.VerifyGenerators(cmd.Context(), generators, driver.VerifyOptions{Seed: seed, Quick: v.quick}, bar.step)
	if bar.clear(); err != nil {
		return err
	}
	if v.format == reports.CSV {
		return v.conclude(cmd, checks, nil, reports.Checks(checks))
	}
	tables := []reports.Table{reports.CheckSummary(checks)}
	if failures := failedChecks(checks); len(failures) > 0 {
		tables = append(tables, reports.Checks(failures))
	}
	return v.conclude(cmd, checks, nil, tables...)
}

func (v *verifyVerb) conclude(cmd *cobra.Command, checks []driver.Check, facts []reports.Fact, tables ...reports.Table) error {
	verdict := checksHold(checks)
	if last := &tables[len(tables)-1]; verdict == nil {
		last.Notes = append(last.Notes, fmt.Sprintf("All %d checks hold.", len(checks)))
	}
	data := struct {
		OK     bool           `json:"ok"`
		Checks []driver.Check `json:"checks"`
	}{verdict == nil, checks}
	if err := printReport(cmd, reports.Report{Facts: facts, Tables: tables, Data: data}, v.format); err != nil {
		return err
	}
	return verdict
}

func failedChecks(checks []driver.Check) []driver.Check {
	return slices.DeleteFunc(slices.Clone(checks), func(check driver.Check) bool { return check.OK })
}

// checksHold returns a failure unless every check holds.
func checksHold(checks []driver.Check) error {
	if failures := failedChecks(checks); len(failures) > 0 {
		return failed(fmt.Errorf("%d of %d checks do not hold, first %q", len(failures), len(checks), failures[0].Name))
	}
	return nil
}
