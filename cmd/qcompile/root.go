package main

import (
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by a release build, with -ldflags "-X main.version=...".
var version string

// The groups of commands in the help.
const (
	problemGroup = "problems"
	circuitGroup = "circuits"
)

func init() { cobra.EnableCommandSorting = false }

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "qcompile",
		Short: "Compile quantum optimisation algorithms to Clifford+T, and count, simulate and export them",
		Example: `  qcompile count block-encoding --size 64
  qcompile optimize adder.qasm -o smaller.qasm`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		// A misspelt generator makes all its flags unknown.
		if args := cmd.Flags().Args(); cmd.HasSubCommands() && len(args) == 1 {
			if misspelt := cmd.ValidateArgs(args); misspelt != nil {
				return misspelt
			}
		}
		return fmt.Errorf("%w (see %q)", err, cmd.CommandPath()+" --help")
	})
	root.AddGroup(
		&cobra.Group{ID: problemGroup, Title: "Whole problems:"},
		&cobra.Group{ID: circuitGroup, Title: "Single circuits:"},
	)
	addToGroup(root, problemGroup, newSolveCommand(), newEstimateCommand(), newSweepCommand())
	addToGroup(root, circuitGroup, newCountCommand(), newEmitCommand(), newVerifyCommand(), newSimulateCommand(), newOptimizeCommand(), newListCommand())
	return root
}

func addToGroup(root *cobra.Command, group string, commands ...*cobra.Command) {
	for _, cmd := range commands {
		cmd.GroupID = group
		root.AddCommand(cmd)
	}
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}
