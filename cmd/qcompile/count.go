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

type countVerb struct{ format reports.Format }

func (v *countVerb) addFlags(cmd *cobra.Command) { addFormatFlag(cmd, &v.format) }

func (v *countVerb) run(cmd *cobra.Command, circuit namedCircuit) error {
	resources, err := passes.Count(cmd.Context(), circuit.Routine)
	if err != nil {
		return failed(err)
	}
	data := struct {
		circuitSummary
		Resources passes.Resources `json:"resources"`
	}{circuit.summary(), resources}
	return printReport(cmd, reports.Report{Facts: data.facts(), Tables: []reports.Table{reports.Resources(resources)}, Data: data}, v.format)
}
