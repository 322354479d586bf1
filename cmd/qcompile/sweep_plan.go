package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"qcompile/driver"
	"qcompile/internal/textfile"
	"qcompile/reports/sweep"
)

// family says how a sweep varies a kind of problem. Each run is the solve that the
// kind's own flags describe, so that any run can be repeated with solve.
type family struct {
	unit  string
	sizes []int
	// sizeFlag sizes a generated instance, and fileSizeFlag, if set, one from a file.
	sizeFlag, fileSizeFlag string
}

var families = map[string]family{
	"portfolio": {"assets", []int{4, 8, 16, 32}, "assets", "assets"},
	"svm":       {"features, or of a file's rows", []int{4, 8, 16, 32}, "features", "rows"},
	"maxcut":    {"vertices", []int{4, 6, 8}, "vertices", ""},
	"linear":    {"unknowns", []int{4, 8, 16, 32}, "size", ""},
}

// flipSteps gives the chances 0, 0.1, …, 1 of Kerenidis, Prakash and Szilágyi's experiment.
const flipSteps = 10

// planInstances fills in how a plan's problems are made.
func planInstances(cmd *cobra.Command, args []string, load problemLoader, settings driver.Settings, plan *sweep.Plan) error {
	sizeFlag := families[cmd.Name()].sizeFlag
	if len(args) > 0 {
		sizeFlag = families[cmd.Name()].fileSizeFlag
	}
	err := refuseFlags(cmd, "to a sweep: use --sizes", sizeFlag, "tickers")
	if sizeFlag == "" {
		plan.Sizes, err = []int{0}, refuseFlags(cmd, "to a problem of fixed size", "sizes", "plot")
	} else if least := slices.Min(plan.Sizes); least < 1 {
		err = fmt.Errorf("--sizes holds %d, which is not a positive number", least)
	}
	flags := cmd.Flags()
	drawsTickers := cmd.Name() == "portfolio" && !flags.Changed("random-tickers")
	drawsFlips := cmd.Name() == "svm" && len(args) == 0 && !flags.Changed("flip")

	plan.Seed = settings.Seed
	plan.Prepare = func(job sweep.Job) (sweep.Solve, error) {
		var err error
		set := func(wanted bool, name string, value any) {
			if wanted {
				err = cmp.Or(err, flags.Set(name, fmt.Sprint(value)))
			}
		}
		set(sizeFlag != "", sizeFlag, job.Size)
		set(drawsTickers, "random-tickers", true)
		set(drawsFlips, "flip", float64(job.Seed%(flipSteps+1))/flipSteps)
		if err != nil {
			return nil, err
		}
		own := settings
		own.Seed = job.Seed
		problem, err := loadProblem(cmd, args, load, &own)
		return func(ctx context.Context) (*driver.Result, error) { return driver.Solve(ctx, problem, own) }, err
	}
	return err
}

// fileFlagNames are the problems' flags that name files.
var fileFlagNames = []string{"holdings", "test"}

// describeSweep returns all that a run's result depends on, but for its size and
// seed. Defaults are left out, so that a new flag does not orphan old results.
func describeSweep(cmd *cobra.Command, args []string) (map[string]string, error) {
	settings := map[string]string{"problem": "file"}
	if _, ok := families[cmd.Name()]; ok {
		settings["problem"] = cmd.Name()
	}
	files := map[string]string{}
	for i, path := range args {
		files["file "+strconv.Itoa(i+1)] = path
	}
	for _, name := range flagsOtherThan(cmd, slices.Concat(schedulingFlags, reportingFlags, []string{"seed"})) {
		switch flag := cmd.Flag(name); {
		case slices.Contains(fileFlagNames, name):
			files["--"+name] = flag.Value.String()
		// A sweep does not leave these two at their defaults.
		case flag.Value.String() != flag.DefValue || name == "flip" || name == "random-tickers":
			settings["--"+name] = flag.Value.String()
		}
	}
	for name, path := range files {
		digest, err := fingerprint(path)
		if err != nil {
			return nil, err
		}
		settings[name] = digest
	}
	return settings, nil
}

// fingerprint names a file by its text, which is the same on every node of a cluster.
func fingerprint(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file, and a sweep reads it many times", path)
	}
	text, err := textfile.Read(path)
	digest := sha256.Sum256([]byte(text))
	return fmt.Sprintf("sha256:%x", digest[:8]), err
}

// flagsOtherThan returns the names of the flags that were given, but for some.
func flagsOtherThan(cmd *cobra.Command, names []string) []string {
	var others []string
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(names, flag.Name) {
			others = append(others, flag.Name)
		}
	})
	return others
}

// chooseShard reads "I/N" or, if that is empty, the variables of a Slurm job array.
func chooseShard(text string, getenv func(string) string) (sweep.Shard, error) {
	if text != "" {
		before, after, _ := strings.Cut(text, "/")
		index, indexErr := strconv.Atoi(before)
		count, countErr := strconv.Atoi(after)
		if indexErr != nil || countErr != nil || index < 1 || index > count {
			return sweep.Shard{}, fmt.Errorf("--shard %q is not I/N, with I from 1 to N", text)
		}
		return sweep.Shard{Index: index, Count: count}, nil
	}
	if getenv("SLURM_ARRAY_TASK_ID") == "" {
		return sweep.Shard{}, nil
	}
	var id, first, last, count, step int
	for name, value := range map[string]*int{"ID": &id, "MIN": &first, "MAX": &last, "COUNT": &count, "STEP": &step} {
		*value, _ = strconv.Atoi(getenv("SLURM_ARRAY_TASK_" + name))
	}
	step = max(step, 1)
	if count < 1 || last-first != (count-1)*step || id < first || id > last || (id-first)%step != 0 {
		return sweep.Shard{}, errors.New("the SLURM_ARRAY_TASK variables do not describe evenly spaced tasks: give --shard I/N")
	}
	return sweep.Shard{Index: (id-first)/step + 1, Count: count}, nil
}
