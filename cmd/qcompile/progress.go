package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
)

const redrawInterval = 100 * time.Millisecond

// progressBar shows progress on standard error, if that is a terminal. It is
// safe for concurrent use, and a bar that cannot be drawn stops nothing.
type progressBar struct{ bar *progressbar.ProgressBar }

// newProgressBar starts a bar of so many steps, or a spinner if that is −1.
func newProgressBar(cmd *cobra.Command, description string, steps int) progressBar {
	return progressBar{progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(cmd.ErrOrStderr()), progressbar.OptionSetVisibility(isTerminal(cmd.ErrOrStderr())),
		progressbar.OptionSetDescription(description), progressbar.OptionShowCount(),
		progressbar.OptionThrottle(redrawInterval), progressbar.OptionClearOnFinish(),
	)}
}

func (p progressBar) step() { _ = p.bar.Add(1) }

func (p progressBar) clear() { _ = p.bar.Finish() }

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
