package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func expect(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.20q (%v), want %q", path, got, err, want)
	}
}

func TestFailureLeavesTheOldFileAndNothingElse(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	if err := Write(path, text("old")); err != nil {
		t.Fatal(err)
	}
	interrupted := errors.New("interrupted")
	for _, target := range []string{path, path + ".new"} {
		err := Write(target, func(w io.Writer) error {
			return errors.Join(text(strings.Repeat("x", 2*bufferBytes))(w), interrupted)
		})
		if !errors.Is(err, interrupted) {
			t.Errorf("got %v", err)
		}
	}
	expect(t, path, "old")
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link"), filepath.Join(folder, "target")
	if err := errors.Join(os.Symlink("target", link), Write(link, text("first")), os.Chmod(target, 0o660), Write(link, text("second"))); err != nil {
		t.Fatal(err)
	}
	expect(t, target, "second")
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o660 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestStandardOutputIsAppendedToNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	saved := os.Stdout
	os.Stdout = file
	err = errors.Join(text("a")(file), Write(path, text("b")), text("c")(file), file.Close())
	os.Stdout = saved
	if err != nil {
		t.Fatal(err)
	}
	expect(t, path, "abc")
}

func TestErrorsNameTheUsersPath(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{folder, filepath.Join(folder, "missing", "out")} {
		if err := Write(path, text("x")); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || strings.Contains(err.Error(), ".qcompile-") {
			t.Errorf("got %v", err)
		}
	}
}
