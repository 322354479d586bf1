package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver"
	"qcompile/problems"
	"qcompile/subroutines/spec"
)

// generatorFlags are the flags of one generator, which come from the registry.
type generatorFlags struct {
	generator spec.Generator
	request   spec.Request
	variant   driver.Variant
}

func newGeneratorCommand(verbName string, generator spec.Generator, verb circuitVerb) *cobra.Command {
	cmd := &cobra.Command{
		Use:               generator.Name,
		Short:             generator.Summary,
		Long:              fmt.Sprintf("%s\n\nAncillas: %s\nSource: %s", generator.Map, generator.Ancillas, generator.Source),
		Example:           fmt.Sprint("  qcompile ", verbName, " ", exampleArguments(generator)),
		ValidArgsFunction: cobra.NoFileCompletions,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("%s takes flags only, not %q (see %q)", cmd.Name(), args[0], cmd.CommandPath()+" --help")
			}
			return nil
		},
	}
	flags := &generatorFlags{generator: generator}
	flags.addFlags(cmd)
	return bind(cmd, verb, flags.load)
}

// exampleArguments returns the command line of the generator's first check.
func exampleArguments(generator spec.Generator) string {
	arguments, check := generator.Name, generator.Checks[0]
	if takesSize(generator) {
		return fmt.Sprint(arguments, " --size ", generator.CostSizes[0])
	}
	for _, input := range generator.Inputs {
		if value := check.Values[input.Name]; value != "" {
			arguments += " --" + input.Name + " " + value
		}
	}
	return arguments
}

func takesSize(generator spec.Generator) bool { return len(generator.CostSizes) > 0 }

func (f *generatorFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	for _, input := range f.generator.Inputs {
		usage := input.Help
		if input.Kind != spec.Text {
			usage = "`FILE`: " + usage
		}
		cmd.Flags().String(input.Name, "", usage)
	}
	if takesSize(f.generator) {
		cmd.Flags().IntVar(&f.request.Size, "size", 0, "the size `N` of seeded data, in place of a file")
	}
	if styles := f.generator.Styles; len(styles) > 0 {
		addChoiceFlag(cmd, &f.request.Style, "style", "the construction (default: the best for --minimize)", styles...)
	}
	addEpsFlag(cmd, &f.request.Eps, generatedEps)
	addMinimizeFlag(cmd, &f.request.Minimize)
	addSeedFlag(cmd, &f.request.Seed)
	addVariantFlags(cmd, &f.variant)
}

// epsRounding allows for the rounding in a sum of shares of an error.
const epsRounding = 1 + 1e-9

func (f *generatorFlags) load(cmd *cobra.Command, _ []string) (namedCircuit, error) {
	if cmd.Flags().Changed("size") && f.request.Size < 1 {
		return namedCircuit{}, fmt.Errorf("--size must be at least 1, not %d", f.request.Size)
	}
	if err := f.readInputs(cmd); err != nil {
		return namedCircuit{}, err
	}
	circuit, err := driver.Build(cmd.Context(), f.generator, f.request, f.variant)
	if err != nil {
		return namedCircuit{}, err
	}
	// A diagonal stands in place of the matrix that the warning would name.
	given := cmd.Flags().Changed
	if inputs := f.generator.Inputs; len(inputs) > 0 && inputs[0].Kind != spec.Text && f.request.Size == 0 && !given(inputs[0].Name) && !given("diagonal") {
		warn(cmd, "with no --%s or --size, the data are a small seeded example", inputs[0].Name)
	}
	if circuit.Contract.Eps > f.request.Eps*epsRounding {
		warn(cmd, "the error bound is %.3g, above the %.3g that --eps asks for", circuit.Contract.Eps, f.request.Eps)
	}
	return namedCircuit{Circuit: circuit, name: f.generator.Name, seed: f.request.Seed, generator: &f.generator, request: f.request}, nil
}

func (f *generatorFlags) readInputs(cmd *cobra.Command) error {
	r := &f.request
	r.Matrices, r.Vectors, r.Words, r.Values = map[string]*mat.Dense{}, map[string][]float64{}, map[string][]uint64{}, map[string]string{}
	for i, input := range f.generator.Inputs {
		flag := cmd.Flags().Lookup(input.Name)
		if !flag.Changed {
			continue
		}
		var err error
		switch text := flag.Value.String(); {
		case text == "":
			err = fmt.Errorf("--%s needs a value", input.Name)
		case input.Kind == spec.Text:
			r.Values[input.Name] = text
		case i == 0 && r.Size > 0:
			err = fmt.Errorf("--size stands in for --%s: give one of them", input.Name)
		case input.Kind == spec.MatrixFile:
			r.Matrices[input.Name], err = problems.ReadMatrix(text)
		case input.Kind == spec.VectorFile:
			r.Vectors[input.Name], err = problems.ReadVector(text)
		case input.Kind == spec.WordsFile:
			r.Words[input.Name], err = problems.ReadWords(text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
