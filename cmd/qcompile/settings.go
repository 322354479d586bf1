package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"qcompile/driver"
	"qcompile/problems"
)

// addSettingsFlags adds the flags that say how to solve a problem.
func addSettingsFlags(cmd *cobra.Command, settings *driver.Settings) {
	*settings = driver.Settings{Method: driver.AutoMethod, Design: driver.Tuned, Backend: driver.AutoBackend}
	addChoiceFlag(cmd, &settings.Method, "method", "the classical loop", driver.Methods()...)
	addChoiceFlag(cmd, &settings.Design, "design", "our choices throughout, or the papers'", driver.Tuned, driver.Published)
	addChoiceFlag(cmd, &settings.Backend, "backend", "what answers the quantum calls",
		driver.AutoBackend, driver.GatesBackend, driver.CircuitBackend, driver.ModelBackend)
	addChoiceFlag(cmd, &settings.Solver, "solver", "the linear-system solver (default: by the design)",
		driver.Adiabatic, driver.KernelReflection)
	addChoiceFlag(cmd, &settings.Encoding, "encoding", "how matrices are block-encoded (default: by the design)", driver.Encodings()...)
	addMinimizeFlag(cmd, &settings.Minimize)
	addSeedFlag(cmd, &settings.Seed)

	flags := cmd.Flags()
	flags.Float64Var(&settings.Gap, "gap", 0,
		"stop at the duality gap `G`, or for an SDP at that relative width (default: an objective good to 1e-6, or 1e-3 on circuits)")
	flags.BoolVar(&settings.NesterovTodd, "nesterov-todd", false, "take the Nesterov–Todd direction in an interior-point method")
	flags.BoolVar(&settings.QuantumSearch, "quantum-search", false, "in mw, find each reply by Grover search and minimum finding")
	flags.BoolVar(&settings.ClassicalProducts, "classical-products", false, "in barrier, compute the slack and the gradient classically")
	flags.Float64Var(&settings.TraceBound, "trace-bound", 0, "the bound `R` on the size of an SDP's matrix (default: found)")
	flags.Float64Var(&settings.DualBound, "dual-bound", 0, "the bound `r` on the size of an SDP's dual (default: found)")
	flags.IntVar(&settings.MaxIterations, "max-iterations", 0, "stop after `N` iterations")
	flags.BoolVar(&settings.NoOptimize, "no-optimize", false, "lower to Clifford+T, and optimise nothing")
}

// loadProblem checks the settings' flags, and loads the problem.
func loadProblem(cmd *cobra.Command, args []string, load problemLoader, settings *driver.Settings) (problems.Problem, error) {
	if err := requirePositive(cmd, "gap", "trace-bound", "dual-bound", "max-iterations"); err != nil {
		return nil, err
	}
	return load(cmd, args, settings)
}

// requirePositive refuses a number that was given as zero or less, where zero
// stands for a default.
func requirePositive(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		flag := cmd.Flags().Lookup(name)
		if x, _ := strconv.ParseFloat(flag.Value.String(), 64); flag.Changed && !(x > 0) {
			return fmt.Errorf("--%s %s is not a positive number", name, flag.Value)
		}
	}
	return nil
}

// progressSteps is the resolution of a solve's progress bar.
const progressSteps = 100

// showProgress makes a solve draw a progress bar, and returns what clears it.
func showProgress(cmd *cobra.Command, settings *driver.Settings) (finish func()) {
	bar, shown := newProgressBar(cmd, "solving", progressSteps), 0
	settings.Progress = func(_ int, done float64) {
		for ; shown < min(int(done*progressSteps), progressSteps-1); shown++ {
			bar.step()
		}
	}
	return bar.clear
}

// solveError marks a solve's error as a failure, unless the request caused it.
func solveError(err error) error {
	if errors.Is(err, driver.ErrBadRequest) {
		return err
	}
	return failed(err)
}
