package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/reports"
	"qcompile/simulate"
)

const defaultAmplitudes = 1024

var simulators = map[string]simulate.Method{
	"auto": simulate.Auto, "sparse": simulate.Sparse, "dense": simulate.Dense, "fused": simulate.Fused,
}

func newSimulateCommand() *cobra.Command {
	return withCircuits(&cobra.Command{
		Use:   "simulate CIRCUIT",
		Short: "Run a circuit, and print its amplitudes, or counts with --shots",
		Long: `Run a circuit in Clifford+T, and print its amplitudes, or counts with --shots.

CIRCUIT is a generator or a QASM file. Bits are printed with qubit 0 on the right.`,
		Example: `  qcompile simulate state-prep --vector v.csv
  qcompile simulate qram --size 16 --input addr=5
  qcompile simulate bell.qasm --shots 1000`,
	}, &simulateVerb{})
}

type simulateVerb struct {
	format    reports.Format
	input     []string
	shots     int64
	limit     int
	simulator string
}

func (v *simulateVerb) addFlags(cmd *cobra.Command) {
	v.simulator = "auto"
	cmd.Flags().StringSliceVar(&v.input, "input", nil, "start a register at a whole number, given as `NAME=VALUE`")
	cmd.Flags().Int64Var(&v.shots, "shots", 0, "measure `N` runs, and count the results")
	cmd.Flags().IntVar(&v.limit, "limit", defaultAmplitudes, "print the `N` largest amplitudes")
	addChoiceFlag(cmd, &v.simulator, "simulator", "how the state is stored", slices.Sorted(maps.Keys(simulators))...)
	addFormatFlag(cmd, &v.format)
}

func (v *simulateVerb) run(cmd *cobra.Command, circuit namedCircuit) error {
	input, err := parseInput(v.input)
	if err != nil {
		return err
	}
	options := simulate.Options{Method: simulators[v.simulator], Seed: circuit.seed}
	if cmd.Flags().Changed("shots") {
		return v.sample(cmd, circuit, input, options)
	}
	if v.limit < 1 {
		return fmt.Errorf("--limit must be at least 1, not %d", v.limit)
	}
	state, err := circuit.Observe(cmd.Context(), input, v.limit, options)
	if err != nil {
		return err
	}
	if state.Omitted > 0 && v.format == reports.CSV {
		warn(cmd, "--limit leaves out %d terms", state.Omitted)
	}
	data := struct {
		circuitSummary
		driver.FinalState
	}{circuit.summary(), state}
	return printReport(cmd, reports.Report{Facts: data.facts(), Tables: []reports.Table{reports.Amplitudes(state)}, Data: data}, v.format)
}

func (v *simulateVerb) sample(cmd *cobra.Command, circuit namedCircuit, input simulate.Input, options simulate.Options) error {
	if err := refuseFlags(cmd, "with --shots", "limit"); err != nil {
		return err
	}
	counts, err := circuit.Sample(cmd.Context(), input, v.shots, options)
	if err != nil {
		return err
	}
	data := struct {
		circuitSummary
		Shots  int64            `json:"shots"`
		Counts map[string]int64 `json:"counts"`
	}{circuit.summary(), v.shots, counts}
	return printReport(cmd, reports.Report{Facts: data.facts(), Tables: []reports.Table{reports.Counts(counts, v.shots)}, Data: data}, v.format)
}

func parseInput(settings []string) (simulate.Values, error) {
	values := simulate.Values{}
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		value, err := strconv.ParseUint(text, 10, 64)
		if _, repeated := values[name]; err != nil || repeated {
			return nil, fmt.Errorf("--input %q must set a register, once, to a whole number, as in data=5", setting)
		}
		values[name] = value
	}
	return values, nil
}
