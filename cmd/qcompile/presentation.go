package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"qcompile/reports"
)

// addCostFormatFlag is addFormatFlag for a report with a tree of costs.
func addCostFormatFlag(cmd *cobra.Command, format *reports.Format) {
	*format = reports.Text
	addChoiceFlag(cmd, format, "format", "how to print the result", append(reports.Formats(), reports.QREF)...)
}

// costOutput holds the flags that say how a solve's costs are printed.
type costOutput struct {
	format reports.Format
	all    bool
}

func (o *costOutput) addFlags(cmd *cobra.Command) {
	addCostFormatFlag(cmd, &o.format)
	cmd.Flags().BoolVar(&o.all, "all", false, "show every row, as JSON and CSV always do")
}

func (o *costOutput) print(cmd *cobra.Command, report reports.Report) error {
	if o.all {
		report = report.Unabridged()
	}
	return printReport(cmd, report, o.format)
}

// physicalFlags ask for a surface-code estimate.
type physicalFlags struct {
	wanted bool
	chosen reports.Machine
}

func (p *physicalFlags) addFlags(cmd *cobra.Command) {
	p.chosen.Hardware = reports.HardwareNames()[0]
	cmd.Flags().BoolVar(&p.wanted, "physical", false, "add the code distance, factories, physical qubits and run time on a surface code")
	addChoiceFlag(cmd, &p.chosen.Hardware, "hardware", "with --physical, the gates' unit of time and error rate", reports.HardwareNames()...)
	cmd.Flags().Float64Var(&p.chosen.ErrorBudget, "error-budget", reports.DefaultErrorBudget, "with --physical, the chance `P` allowed for any fault")
}

func (p *physicalFlags) check(cmd *cobra.Command) error {
	switch budget := p.chosen.ErrorBudget; {
	case !p.wanted:
		return refuseFlags(cmd, "without --physical", "hardware", "error-budget")
	case !(budget > 0 && budget < 1):
		return fmt.Errorf("--error-budget %g is not between 0 and 1", budget)
	case cmd.Flag("format").Value.String() == string(reports.QREF):
		return refuseFlags(cmd, "to QREF, which holds only logical costs", "physical")
	}
	return nil
}

// machine returns nil unless an estimate was asked for.
func (p *physicalFlags) machine() *reports.Machine {
	if !p.wanted {
		return nil
	}
	return &p.chosen
}

// plotFlag names a file for a plot.
type plotFlag struct{ path string }

func (p *plotFlag) addFlag(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVar(&p.path, "plot", "", usage+", to an .svg or .png `FILE`")
}

func (p *plotFlag) format() reports.PlotFormat {
	return reports.PlotFormat(strings.ToLower(strings.TrimPrefix(filepath.Ext(p.path), ".")))
}

func (p *plotFlag) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("plot") && p.format() != reports.SVG && p.format() != reports.PNG {
		return fmt.Errorf("--plot %q does not end in .svg or .png", p.path)
	}
	return checkWritable(cmd, "plot")
}

func (p *plotFlag) write(cmd *cobra.Command, draw func(io.Writer, reports.PlotFormat) error) error {
	if p.path == "" {
		return nil
	}
	return failed(writeOutput(cmd, p.path, func(w io.Writer) error { return draw(w, p.format()) }))
}

// checkWritable catches a mistyped path in a flag before the long work that fills the file.
func checkWritable(cmd *cobra.Command, name string) error {
	flag := cmd.Flag(name)
	path := flag.Value.String()
	if !flag.Changed {
		return nil
	}
	if isStandardOutput(path) {
		return fmt.Errorf("--%s needs the name of a file", name)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a directory", path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no directory %s", path, filepath.Dir(path))
	}
	return nil
}
