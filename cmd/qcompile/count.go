package main

import (
	"github.com/spf13/cobra"

	"qcompile/passes"
	"qcompile/reports"
)

func newCountCommand() *cobra.Command {
	return withCircuits(&cobra.Command{
		Use:   "count CIRCUIT",
		Short: "Print a circuit's T-count, T-depth and qubits, by subroutine",
		Long: `Print a circuit's T-count, T-depth and qubits, by subroutine.

CIRCUIT is a generator, or a QASM file, which is lowered to Clifford+T and counted as it stands.`,
		Example: `  qcompile count adder.qasm
  qcompile count qram --size 1024 --minimize t-depth
  qcompile count block-encoding --matrix a.mtx --eps 1e-8 --format json`,
	}, &countVerb{})
}

type countVerb struct {
	format   reports.Format
	physical physicalFlags
}

func (v *countVerb) addFlags(cmd *cobra.Command) {
	addCostFormatFlag(cmd, &v.format)
	v.physical.addFlags(cmd)
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error { return v.physical.check(cmd) }
}

func (v *countVerb) run(cmd *cobra.Command, circuit namedCircuit) error {
	resources, err := passes.Count(cmd.Context(), circuit.Routine)
	if err != nil {
		return failed(err)
	}
	data := struct {
		circuitSummary
		Resources passes.Resources  `json:"resources"`
		Physical  *reports.Physical `json:"physical,omitempty"`
	}{circuitSummary: circuit.summary(), Resources: resources}
	tables := []reports.Table{reports.Resources(resources)}
	if machine := v.physical.machine(); machine != nil {
		if data.Physical, err = machine.Estimate(resources); err != nil {
			return failed(err)
		}
		tables = append(tables, data.Physical.Table())
	}
	return printReport(cmd, reports.Report{Facts: data.facts(), Tables: tables, Data: data, Resources: &resources}, v.format)
}
