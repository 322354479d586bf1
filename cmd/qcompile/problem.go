package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/problems"
)

// problemLoader makes a problem from a command's arguments and flags. It may
// adjust the settings, and takes its seed from them.
type problemLoader func(cmd *cobra.Command, args []string, settings *driver.Settings) (problems.Problem, error)

// problemKind is a subcommand that names a kind of problem.
type problemKind struct {
	use, short, example string
	maxFiles            int
	// declare adds the kind's own flags.
	declare func(*cobra.Command) problemLoader
}

var problemKinds = []problemKind{
	{"portfolio [PRICES.csv]", "A portfolio of least risk less return, from prices", "portfolio prices.csv --assets 10 --gap 1e-7", 1, declarePortfolio},
	{"svm [FILE]", "A support-vector machine, from LIBSVM or CSV data", "svm train.csv --label class --test test.csv", 1, declareSVM},
	{"maxcut [EDGES]", "The semidefinite relaxation of MAXCUT, from an edge list", "maxcut graph.txt", 1, declareMaxCut},
	{"linear [MATRIX [VECTOR]]", "A linear system, from Matrix Market or CSV files", "linear a.mtx b.csv --eps 1e-4", 2, declareLinear},
}

// withProblems makes cmd take a problem file, or none for the built-in example,
// and gives it a subcommand for each other kind. attach completes each command.
func withProblems(cmd *cobra.Command, path string, attach func(*cobra.Command, problemLoader)) *cobra.Command {
	cmd.Args = oneProblem
	cmd.ValidArgsFunction = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	attach(cmd, loadProblemFile)
	for _, kind := range problemKinds {
		sub := &cobra.Command{
			Use: kind.use, Short: kind.short, Long: kind.short + ".\n\nWith no file, an instance is generated from --seed.",
			Example: "  qcompile " + path + " " + kind.example, Args: cobra.MaximumNArgs(kind.maxFiles),
		}
		attach(sub, kind.declare(sub))
		cmd.AddCommand(sub)
	}
	return cmd
}

func oneProblem(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if _, err := os.Stat(args[0]); err != nil && !strings.ContainsAny(args[0], `./\`) {
		return fmt.Errorf("%q is neither a file nor one of portfolio, svm, maxcut and linear", args[0])
	}
	if len(args) > 1 {
		return fmt.Errorf("%s takes one problem, and %q is a second", cmd.Name(), args[1])
	}
	return nil
}

func loadProblemFile(_ *cobra.Command, args []string, _ *driver.Settings) (problems.Problem, error) {
	if len(args) == 0 {
		return problems.TinyLP(), nil
	}
	return problems.ReadFile(args[0])
}

func declarePortfolio(cmd *cobra.Command) problemLoader {
	options, holdings := problems.DefaultPortfolioOptions(), ""
	flags := cmd.Flags()
	flags.IntVar(&options.Assets, "assets", 0, "take the first `N` tickers that have no gap in the window (default: all that fit)")
	flags.StringSliceVar(&options.Tickers, "tickers", nil, "take these tickers, as `A,B`")
	flags.BoolVar(&options.RandomTickers, "random-tickers", false, "draw the --assets tickers at random, by --seed")
	flags.IntVar(&options.Days, "days", 0, "use the last `M` daily returns (default: twice the assets)")
	flags.Float64Var(&options.Risk, "risk", options.Risk, "the weight `Q` of the standard deviation")
	flags.Float64Var(&options.MaxTrade, "max-trade", options.MaxTrade, "the most, `Z`, by which a weight may change")
	flags.StringVar(&holdings, "holdings", "", "read the present holdings from `FILE` (default: equal)")
	cmd.MarkFlagsMutuallyExclusive("assets", "tickers")

	return func(cmd *cobra.Command, args []string, settings *driver.Settings) (problems.Problem, error) {
		var prices *problems.Prices
		err := requirePositive(cmd, "assets", "days")
		if err == nil && len(args) > 0 {
			prices, err = problems.ReadPrices(args[0])
		}
		if err == nil && holdings != "" {
			options.Holdings, err = problems.ReadHoldings(holdings)
		}
		if err != nil {
			return nil, err
		}
		options.Seed = settings.Seed
		return problems.NewPortfolio(prices, options)
	}
}

// The generated SVM instance.
const (
	generatedFeatures, generatedRows = 2, 6
	generatedFlips                   = 0.1
)

func declareSVM(cmd *cobra.Command) problemLoader {
	options := problems.DefaultSVMOptions()
	var label, test string
	var features int
	var flips float64
	flags := cmd.Flags()
	flags.Float64Var(&options.C, "c", options.C, "the weight `C` of the margin errors")
	flags.IntVar(&options.Rows, "rows", 0, "train on the first `M` points (default: all)")
	flags.BoolVar(&options.LeastSquares, "least-squares", false, "penalise every margin's squared error, not the hinge loss")
	flags.StringVar(&label, "label", "", "the `COLUMN` of labels in a table, by name or number")
	flags.StringVar(&test, "test", "", "measure the accuracy on `FILE` too")
	flags.IntVar(&features, "features", generatedFeatures, "the dimension `N` of generated points")
	flags.Float64Var(&flips, "flip", generatedFlips, "the chance `P` that a generated label is flipped")

	return func(cmd *cobra.Command, args []string, settings *driver.Settings) (problems.Problem, error) {
		var training *problems.Samples
		err := requirePositive(cmd, "rows")
		switch {
		case err != nil:
		case len(args) == 0:
			rows := options.Rows
			if rows == 0 {
				rows = max(generatedRows, 2*features)
			}
			training, options.Test, err = problems.RandomSamples(features, rows, flips, settings.Seed)
			err = errors.Join(err, refuseFlags(cmd, "to generated points", "label"))
		default:
			if err = refuseFlags(cmd, "to points from a file", "features", "flip"); err == nil {
				training, err = problems.ReadSamples(args[0], label)
			}
		}
		if err == nil && test != "" {
			options.Test, err = problems.ReadSamples(test, label)
		}
		if err != nil {
			return nil, err
		}
		return problems.NewSVM(training, options)
	}
}

// generatedSize is the number of vertices or unknowns of a generated instance.
const generatedSize = 4

func declareMaxCut(cmd *cobra.Command) problemLoader {
	vertices := cmd.Flags().Int("vertices", generatedSize, "the number `N` of vertices of a generated graph")
	return func(cmd *cobra.Command, args []string, settings *driver.Settings) (problems.Problem, error) {
		var graph *problems.Graph
		var err error
		if len(args) == 0 {
			graph, err = problems.RandomGraph(*vertices, settings.Seed)
		} else if err = refuseFlags(cmd, "to a graph from a file", "vertices"); err == nil {
			graph, err = problems.ReadGraph(args[0])
		}
		if err != nil {
			return nil, err
		}
		return problems.NewMaxCut(graph, settings.Seed)
	}
}

func declareLinear(cmd *cobra.Command) problemLoader {
	size := cmd.Flags().Int("size", generatedSize, "the number `N` of unknowns of a generated system")
	eps := cmd.Flags().Float64("eps", driver.DefaultLinearError, "the solution's relative error `E`")
	return func(cmd *cobra.Command, args []string, settings *driver.Settings) (problems.Problem, error) {
		if !(*eps > 0 && *eps < 1) {
			return nil, fmt.Errorf("--eps %g is not between 0 and 1", *eps)
		}
		if err := refuseFlags(cmd, "to a linear system: use --eps", "gap"); err != nil {
			return nil, err
		}
		if settings.Gap = *eps; len(args) == 0 {
			return problems.RandomLinearSystem(*size, settings.Seed)
		}
		if err := refuseFlags(cmd, "to a matrix from a file", "size"); err != nil {
			return nil, err
		}
		return problems.ReadLinearSystem(args[0], append(args, "")[1])
	}
}
