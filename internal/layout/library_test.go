package layout

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"qcompile/ir/qasm"
)

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// fenced returns the first block of a Markdown page in the given language.
func fenced(t *testing.T, page, language string) string {
	t.Helper()
	_, rest, _ := strings.Cut(page, "```"+language+"\n")
	block, _, found := strings.Cut(rest, "```")
	if !found {
		t.Fatalf("the page has no %s block", language)
	}
	return block
}

func TestLibraryPageRunsInAnotherModule(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	page, module := readFile(t, root, "docs", "library.md"), t.TempDir()
	// Our own requirements stand in for "go mod tidy", which needs a network.
	for name, text := range map[string]string{
		"main.go": fenced(t, page, "go"), "go.mod": readFile(t, root, "go.mod"), "go.sum": readFile(t, root, "go.sum"),
	} {
		if err := os.WriteFile(filepath.Join(module, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	runGo := func(args ...string) string {
		var messages strings.Builder
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Stderr = module, &messages
		output, err := command.Output()
		if err != nil {
			t.Fatalf("%v: %v\n%s", command, err, &messages)
		}
		return string(output)
	}

	runGo("mod", "edit", "-module", "example", "-require", "qcompile@v0.0.0", "-replace", "qcompile="+root)
	if got, want := runGo("run", "."), fenced(t, page, "text"); got != want {
		t.Errorf("the program prints\n%sand the page says\n%s", got, want)
	}
	if _, err := qasm.ReadFile(t.Context(), filepath.Join(module, "example.qasm")); err != nil {
		t.Error(err)
	}
}
