package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/ir/qasm"
	"qcompile/reports"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

// The default errors. A file's is the smaller, so that tools which compare
// operators to 1e-8 find the result equal to the input.
const (
	generatedEps = 1e-6
	fileEps      = 1e-10
)

// namedCircuit is the compiled circuit that a command line names.
type namedCircuit struct {
	*driver.Circuit
	name     string
	seed     uint64
	fromFile bool
	// generator and request are set if the circuit is from the registry.
	generator *spec.Generator
	request   spec.Request
}

// circuitLoader makes a circuit from a command's arguments and flags.
type circuitLoader func(cmd *cobra.Command, args []string) (namedCircuit, error)

// circuitVerb is something to do with a circuit, such as count it.
type circuitVerb interface {
	addFlags(cmd *cobra.Command)
	run(cmd *cobra.Command, circuit namedCircuit) error
}

// bind makes cmd load a circuit and apply the verb to it.
func bind(cmd *cobra.Command, verb circuitVerb, load circuitLoader) *cobra.Command {
	var pass string
	verb.addFlags(cmd)
	addDumpFlag(cmd, &pass)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		circuit, err := load(cmd, args)
		if err != nil {
			return err
		}
		if err := dumpAfter(cmd, pass, circuit.Source, circuit.Passes); err != nil {
			return err
		}
		return verb.run(cmd, circuit)
	}
	return cmd
}

// withCircuits makes cmd apply the verb to a QASM file, and gives it a
// subcommand for each other source of circuits.
func withCircuits(cmd *cobra.Command, verb circuitVerb) *cobra.Command {
	var file fileFlags
	file.addFlags(cmd)
	cmd.Args = oneCircuit
	cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	bind(cmd, verb, file.load)
	for _, generator := range subroutines.Generators() {
		cmd.AddCommand(newGeneratorCommand(cmd.Name(), generator, verb))
	}
	cmd.AddCommand(newStepCommand(cmd.Name(), verb))
	return cmd
}

func oneCircuit(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf(`%s needs a circuit: a QASM file, or a generator from "qcompile list"`, cmd.Name())
	}
	if _, err := os.Stat(args[0]); err != nil && !strings.ContainsAny(args[0], `./\`) {
		return fmt.Errorf(`%q is neither a file nor a generator from "qcompile list"`, args[0])
	}
	if len(args) > 1 {
		return fmt.Errorf("%s takes one circuit, and %q is a second", cmd.Name(), args[1])
	}
	return nil
}

func addFormFlags(cmd *cobra.Command, variant *driver.Variant) {
	cmd.Flags().BoolVar(&variant.Controlled, "controlled", false, "add a control qubit")
	cmd.Flags().BoolVar(&variant.Unitary, "unitary", false, "uncompute by gates, never by measurement")
}

func addVariantFlags(cmd *cobra.Command, variant *driver.Variant) {
	addFormFlags(cmd, variant)
	cmd.Flags().BoolVar(&variant.NoOptimize, "no-optimize", false, "lower to Clifford+T, and optimise nothing")
}

func addEpsFlag(cmd *cobra.Command, eps *float64, fallback float64) {
	cmd.Flags().Float64Var(eps, "eps", fallback, "the whole circuit's error in operator norm")
}

// fileFlags are the flags of a circuit in a QASM file.
type fileFlags struct {
	eps     float64
	seed    uint64
	variant driver.Variant
}

func (f *fileFlags) addFlags(cmd *cobra.Command) {
	addEpsFlag(cmd, &f.eps, fileEps)
	addSeedFlag(cmd, &f.seed)
	addVariantFlags(cmd, &f.variant)
}

func (f *fileFlags) load(cmd *cobra.Command, args []string) (namedCircuit, error) {
	program, err := qasm.ReadFile(cmd.Context(), args[0])
	if err != nil {
		return namedCircuit{}, err
	}
	circuit, err := driver.Lower(cmd.Context(), program.Routine, f.eps, f.variant)
	if err != nil {
		return namedCircuit{}, err
	}
	circuit.Contract.Alpha = program.Alpha
	return namedCircuit{Circuit: circuit, name: args[0], seed: f.seed, fromFile: true}, nil
}

// circuitSummary starts the JSON of every report on one circuit.
type circuitSummary struct {
	Circuit string  `json:"circuit"`
	Style   string  `json:"style,omitempty"`
	Eps     float64 `json:"eps"`
	Alpha   float64 `json:"alpha,omitempty"`
}

func (c namedCircuit) summary() circuitSummary {
	return circuitSummary{c.name, c.Style, c.Contract.Eps, c.Contract.Alpha}
}

func (s circuitSummary) facts() []reports.Fact {
	facts := []reports.Fact{{Name: "Circuit", Value: s.Circuit}}
	if s.Style != "" {
		facts = append(facts, reports.Fact{Name: "Style", Value: s.Style})
	}
	if s.Alpha != 0 {
		facts = append(facts, reports.Fact{Name: "Alpha", Value: s.Alpha})
	}
	return append(facts, reports.Fact{Name: "Error bound", Value: s.Eps})
}
