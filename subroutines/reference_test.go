package subroutines_test

import (
	"context"
	"flag"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"qcompile/driver"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/reports"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

var update = flag.Bool("update", false, "write docs/circuits.md afresh")

const (
	regenerate = "go test ./subroutines -run TestReferencePage -update"
	// referenceEps is the default of --eps.
	referenceEps = 1e-6
)

const introduction = "# Circuits\n\n" +
	"This page is generated from the registry by `" + regenerate + "`.\n\n" +
	"Each generator works with `count`, `emit`, `verify` and `simulate`; [commands.md](commands.md) has the flags that all share.\n" +
	"Registers have the prefix `q_` in QASM. One marked *zero* must start in zero, and one marked *borrowed* may hold anything\n" +
	"and is left as it was. Work qubits start and end in zero.\n\n" +
	"A row of costs is what `qcompile count NAME` prints with the row's flags, at the default error of 1e-6.\n" +
	"A T-count after `~` comes from a sample of the rotations, and a T-depth after `≤` is an upper bound.\n"

func TestReferencePage(t *testing.T) {
	generators := subroutines.Generators()
	sections := make([]string, len(generators))
	var group errgroup.Group
	for i, generator := range generators {
		group.Go(func() (err error) {
			sections[i], err = describe(t.Context(), generator)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	page := introduction + "\n| Generator | Circuit |\n| --- | --- |\n"
	for _, generator := range generators {
		page += fmt.Sprintf("| [%s](#%[1]s) | %s |\n", generator.Name, generator.Summary)
	}
	page += strings.Join(sections, "")

	path := filepath.Join("..", "docs", "circuits.md")
	if *update {
		if err := os.WriteFile(path, []byte(page), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if saved, err := os.ReadFile(path); err != nil || string(saved) != page {
		t.Errorf("%s is stale: run %q", path, regenerate)
	}
}

func describe(ctx context.Context, generator spec.Generator) (string, error) {
	var text strings.Builder
	fmt.Fprintf(&text, "\n## %s\n\n%s\n\n- Ancillas: %s\n- Source: %s\n", generator.Name, generator.Map, generator.Ancillas, generator.Source)
	for _, input := range generator.Inputs {
		argument := " FILE"
		if input.Kind == spec.Text {
			argument = ""
		}
		fmt.Fprintf(&text, "- `--%s%s`: %s\n", input.Name, argument, input.Help)
	}
	table := reports.Table{Columns: []string{"Flags", "Registers", "T-count", "T-depth", "Qubits"}}
	for _, request := range costRequests(generator) {
		request.Eps, request.Seed = referenceEps, 1
		circuit, err := driver.Build(ctx, generator, request, driver.Variant{})
		if err != nil {
			return "", fmt.Errorf("%s %s: %w", generator.Name, flagsOf(generator, request), err)
		}
		cost, err := passes.Count(ctx, circuit.Routine)
		if err != nil {
			return "", err
		}
		var tCount, tDepth any = cost.TCount, cost.TDepth
		if !cost.Exact {
			tCount = fmt.Sprintf("~%.3g", new(big.Float).SetInt(cost.TCount))
		}
		if cost.DepthIsBound {
			tDepth = fmt.Sprint("≤", cost.TDepth)
		}
		table.Add(flagsOf(generator, request), registersOf(circuit.Routine), tCount, tDepth, cost.Qubits)
	}
	text.WriteString("\n")
	err := reports.Report{Tables: []reports.Table{table}}.Write(&text, reports.Markdown)
	return text.String(), err
}

// costRequests returns each style at each size or, where sizes mean nothing, the checks.
func costRequests(generator spec.Generator) []spec.Request {
	if len(generator.CostSizes) == 0 {
		return generator.Checks
	}
	styles := generator.Styles
	if len(styles) == 0 {
		styles = []string{""}
	}
	var requests []spec.Request
	for _, style := range styles {
		for _, size := range generator.CostSizes {
			requests = append(requests, spec.Request{Style: style, Size: size})
		}
	}
	return requests
}

func flagsOf(generator spec.Generator, request spec.Request) string {
	var flags []string
	if request.Style != "" {
		flags = append(flags, "--style "+request.Style)
	}
	if request.Size > 0 {
		flags = append(flags, fmt.Sprint("--size ", request.Size))
	}
	for _, input := range generator.Inputs {
		if value := request.Values[input.Name]; value != "" {
			flags = append(flags, "--"+input.Name+" "+value)
		}
	}
	return strings.Join(flags, " ")
}

func registersOf(r *ir.Routine) string {
	notes := map[ir.Role]string{ir.Fresh: " (zero)", ir.Borrowed: " (borrowed)"}
	var registers []string
	for _, port := range r.Ports() {
		if port.Qubits.Len > 0 {
			registers = append(registers, fmt.Sprint(port.Name, " ", port.Qubits.Len, notes[port.Role]))
		}
	}
	return strings.Join(registers, ", ")
}
