//go:build unix

// Timer times qcompile's library calls for the comparison in bench/speed.
//
//	timer JOB FILE...
//
// For each file it prints one line of JSON: the wall and CPU seconds of the job,
// and its answer. Reading the file and working out the answer are not timed.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"
)

// A job reads its input, does its work under the stopwatch, and returns an answer to check.
type job func(ctx context.Context, path string, watch *stopwatch) (any, error)

var jobs = map[string]job{
	"rotations":  synthesise,
	"simulation": simulateFile,
	"optimizer":  optimize,
	"lookup":     countLookup,
	"state-prep": countStatePrep,
	"emit":       emit,
}

type stopwatch struct {
	Wall float64 `json:"wall"`
	CPU  float64 `json:"cpu"`
}

func (s *stopwatch) time(work func() error) error {
	var before, after syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &before); err != nil {
		return err
	}
	start := time.Now()
	err := work()
	s.Wall = time.Since(start).Seconds()
	err = errors.Join(err, syscall.Getrusage(syscall.RUSAGE_SELF, &after))
	s.CPU = (cpuTime(after) - cpuTime(before)).Seconds()
	return err
}

func cpuTime(usage syscall.Rusage) time.Duration {
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "timer:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) < 2 || jobs[args[0]] == nil {
		return errors.New("usage: timer JOB FILE")
	}
	for _, path := range args[1:] {
		var result struct {
			stopwatch
			Answer any `json:"answer"`
		}
		var err error
		if result.Answer, err = jobs[args[0]](context.Background(), path, &result.stopwatch); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if err := json.NewEncoder(os.Stdout).Encode(result); err != nil {
			return err
		}
	}
	return nil
}
