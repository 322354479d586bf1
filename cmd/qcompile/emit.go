package main

import (
	"github.com/spf13/cobra"

	"qcompile/ir/qasm"
)

func newEmitCommand() *cobra.Command {
	return withCircuits(&cobra.Command{
		Use:   "emit CIRCUIT",
		Short: "Write a circuit in Clifford+T as OpenQASM",
		Long: `Write a circuit in Clifford+T as OpenQASM.

CIRCUIT is a generator or a QASM file. The gates are the ones that "qcompile count" counts.`,
		Example: `  qcompile emit rotation --angle pi/128 --eps 1e-10
  qcompile emit block-encoding --matrix a.csv --style multiplexed -o a.qasm
  qcompile emit qram --size 16 --qasm 3 --flat`,
	}, &emitVerb{})
}

type emitVerb struct {
	output qasmOutput
	flat   bool
}

func (v *emitVerb) addFlags(cmd *cobra.Command) {
	v.output.addFlags(cmd)
	cmd.Flags().BoolVar(&v.flat, "flat", false, "spell out every gate, with no gate definitions")
}

func (v *emitVerb) run(cmd *cobra.Command, circuit namedCircuit) error {
	program := qasm.Program{Routine: circuit.Routine, Alpha: circuit.Contract.Alpha}
	return v.output.write(cmd, program, qasm.Options{Flat: v.flat, KeepNames: circuit.fromFile})
}
