// Package sharedtest finds the public problems and circuits that some tests
// read from the folder "shared" beside the checkout.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// requireVariable, when set, turns a missing file from a skip into a failure.
const requireVariable = "QCOMPILE_REQUIRE_SHARED"

// Path returns the path of a shared file, such as "problems/lp/afiro.mps", and
// skips the test if it is absent.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(Root(tb), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv(requireVariable) != "" {
			tb.Fatalf("%s is set, but %v", requireVariable, err)
		}
		tb.Skipf("no shared file %s", name)
	}
	return path
}

// Root returns the folder that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("no go.mod above the test's folder")
		}
		dir = parent
	}
}
