// Qcompile compiles quantum algorithms for optimisation to Clifford+T circuits,
// and counts, simulates and exports them. Run "qcompile help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

// The exit statuses.
const (
	statusAnswered    = 0
	statusFailed      = 1
	statusBadInput    = 2
	statusInterrupted = 130
)

// cleanupTime is how long an interrupted command has to remove its unfinished files.
const cleanupTime = 500 * time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := make(chan int, 1)
	go func() { status <- run(ctx, os.Args[1:], os.Stdout, os.Stderr) }()
	select {
	case code := <-status:
		os.Exit(code)
	case <-ctx.Done():
		stop()
	}
	select {
	case code := <-status:
		os.Exit(code)
	case <-time.After(cleanupTime):
		os.Exit(report(ctx.Err(), os.Stderr))
	}
}

// run carries out a command line, and returns its exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			status = report(failed(fmt.Errorf("internal error: %v", cause)), stderr)
		}
	}()
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	return report(root.ExecuteContext(ctx), stderr)
}

// failure is a run that failed or a check that did not hold. Any other error is
// taken to be in the command line or its input.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks an error as a failure. It keeps nil.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// report prints an error as one line, and returns the exit status for it.
func report(err error, stderr io.Writer) int {
	status := statusBadInput
	switch {
	case err == nil:
		return statusAnswered
	case errors.Is(err, context.Canceled):
		status, err = statusInterrupted, errors.New("interrupted")
	case errors.As(err, &failure{}):
		status = statusFailed
	}
	_, _ = fmt.Fprintln(stderr, "qcompile:", strings.Join(strings.Fields(err.Error()), " "))
	return status
}
