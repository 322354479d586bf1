package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"syscall"

	"github.com/spf13/cobra"

	"qcompile/internal/atomicfile"
	"qcompile/internal/interrupt"
	"qcompile/ir"
	"qcompile/ir/qasm"
	"qcompile/reports"
)

// printReport writes a result to standard output.
func printReport(cmd *cobra.Command, report reports.Report, format reports.Format) error {
	return failed(report.Write(cmd.OutOrStdout(), format))
}

// warn writes one line to standard error.
func warn(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrln("qcompile: warning:", fmt.Sprintf(format, args...))
}

// writeOutput fills a file whole or not at all, or standard output if the path
// is empty or "-". An interrupt removes the unfinished file without waiting for fill.
func writeOutput(cmd *cobra.Command, path string, fill func(io.Writer) error) error {
	if isStandardOutput(path) {
		return fill(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := interrupt.Await(cmd.Context(), func() (any, error) { return nil, fill(w) })
		return err
	})
}

func isStandardOutput(path string) bool { return path == "" || path == "-" }

// qasmOutput holds the flags that say where and how a circuit is written.
type qasmOutput struct {
	path, version string
}

func (o *qasmOutput) addFlags(cmd *cobra.Command) {
	o.version = "2"
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write the circuit to `FILE`, not to standard output")
	addChoiceFlag(cmd, &o.version, "qasm", "the version of OpenQASM", "2", "3")
}

func (o *qasmOutput) write(cmd *cobra.Command, program qasm.Program, options qasm.Options) error {
	if o.version == "3" {
		options.Version = 3
	}
	err := writeOutput(cmd, o.path, func(w io.Writer) error { return qasm.Write(cmd.Context(), w, program, options) })
	for _, refusal := range []error{qasm.ErrUnwritable, ir.ErrCountingOnly, fs.ErrNotExist, fs.ErrPermission, syscall.EISDIR} {
		if errors.Is(err, refusal) {
			return err
		}
	}
	return failed(err)
}
