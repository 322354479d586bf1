package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"qcompile/driver"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"qcompile": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join("testdata", "script"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"refuses": refuses},
	})
}

// refuses is the script command "refuses TEXT ARGUMENTS...". qcompile must exit
// with the status for bad input, having printed only one line, which holds TEXT.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	var exit *exec.ExitError
	if err := ts.Exec("qcompile", args[1:]...); !errors.As(err, &exit) || exit.ExitCode() != statusBadInput {
		ts.Fatalf("got %v, want exit status %d", err, statusBadInput)
	}
	message := ts.ReadFile("stderr")
	if !strings.Contains(message, args[0]) || strings.Count(message, "\n") != 1 || ts.ReadFile("stdout") != "" {
		ts.Fatalf("want only one line, with %s", strconv.Quote(args[0]))
	}
}

func TestFailedCheckExitsWithOne(t *testing.T) {
	if status := report(checksHold([]driver.Check{{OK: true}, {Name: "contract"}}), io.Discard); status != statusFailed {
		t.Errorf("got the status %d", status)
	}
}

func TestInterruptLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.qasm")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	var cmd cobra.Command
	cmd.SetContext(ctx)
	err := writeOutput(&cmd, path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		interrupt()
		<-t.Context().Done()
		return err
	})
	entries, _ := os.ReadDir(dir)
	text, _ := os.ReadFile(path)
	if status := report(err, io.Discard); status != statusInterrupted || len(entries) != 1 || string(text) != "old" {
		t.Errorf("got the status %d, %d files and %d bytes", status, len(entries), len(text))
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		if cmd.Short == "" || !strings.Contains(cmd.Example, "qcompile "+cmd.Name()) {
			t.Errorf("%s lacks a summary or an example", cmd.Name())
		}
	}
}
