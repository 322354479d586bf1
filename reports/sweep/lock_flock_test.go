//go:build linux || darwin || freebsd || netbsd || openbsd

package sweep

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestTwoSweepsCannotShareAFile(t *testing.T) {
	plan, _ := madeUp(filepath.Join(t.TempDir(), "runs.jsonl"))
	first := must(openJournal(plan.Path, header{}))
	if _, err := Run(t.Context(), plan); err == nil || !strings.Contains(err.Error(), "another sweep") {
		t.Errorf("got %v", err)
	}
	if err := first.close(); err != nil {
		t.Fatal(err)
	}
	must(Run(t.Context(), plan))
}
