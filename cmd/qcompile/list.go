package main

import (
	"strings"

	"github.com/spf13/cobra"

	"qcompile/reports"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

func newListCommand() *cobra.Command {
	var format reports.Format
	cmd := &cobra.Command{
		Use:     "list",
		Short:   "List the circuit generators, and the flags of each",
		Example: "  qcompile list\n  qcompile list --format json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return printReport(cmd, listReport(), format) },
	}
	addFormatFlag(cmd, &format)
	return cmd
}

type listedGenerator struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	Flags   []string `json:"flags"`
	Styles  []string `json:"styles"`
}

func listReport() reports.Report {
	table := reports.Table{
		Columns: []string{"Generator", "Circuit", "Flags"},
		Notes: []string{
			"All take --eps, --minimize, --controlled, --unitary, --no-optimize and --seed.",
			`"qcompile count GENERATOR --help" describes one.`,
		},
	}
	var listed []listedGenerator
	for _, generator := range subroutines.Generators() {
		flags := ownFlags(generator)
		table.Add(generator.Name, generator.Summary, strings.Join(flags, " "))
		listed = append(listed, listedGenerator{generator.Name, generator.Summary, flags, append([]string{}, generator.Styles...)})
	}
	return reports.Report{Tables: []reports.Table{table}, Data: map[string]any{"generators": listed}}
}

// ownFlags returns the flags that the generator does not share with all others.
func ownFlags(generator spec.Generator) []string {
	flags := []string{}
	for _, input := range generator.Inputs {
		flags = append(flags, "--"+input.Name)
	}
	if takesSize(generator) {
		flags = append(flags, "--size")
	}
	if len(generator.Styles) > 0 {
		flags = append(flags, "--style "+strings.Join(generator.Styles, "|"))
	}
	return flags
}
