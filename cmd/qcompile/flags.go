package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"qcompile/reports"
	"qcompile/subroutines/spec"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Type() string { return strings.Join(c.words, "|") }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose from %s", strings.Join(c.words, ", "))
	}
	*c.value = T(word)
	return nil
}

// addChoiceFlag adds a flag that takes one of the options, and completes them in
// the shell. Its default is what value holds now.
func addChoiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, options ...T) {
	words := make([]string, len(options))
	for i, option := range options {
		words[i] = string(option)
	}
	cmd.Flags().Var(choice[T]{value, words}, name, usage)
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func addFormatFlag(cmd *cobra.Command, format *reports.Format) {
	*format = reports.Text
	addChoiceFlag(cmd, format, "format", "how to print the result", reports.Formats()...)
}

func addMinimizeFlag(cmd *cobra.Command, objective *spec.Objective) {
	*objective = spec.TCount
	addChoiceFlag(cmd, objective, "minimize", "the resource to spend least of", spec.TCount, spec.TDepth, spec.Qubits)
}

func addSeedFlag(cmd *cobra.Command, seed *uint64) {
	cmd.Flags().Uint64Var(seed, "seed", 1, "the seed of all random choices")
}

// refuseFlags returns an error if one of the flags was given, which does not
// apply for the reason stated.
func refuseFlags(cmd *cobra.Command, reason string, names ...string) error {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s does not apply %s", name, reason)
		}
	}
	return nil
}
