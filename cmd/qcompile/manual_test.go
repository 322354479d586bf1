package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const repository = "../.."

var (
	shellBlock  = regexp.MustCompile("(?s)```sh\n(.*?)```")
	commandLine = regexp.MustCompile(`(?m)^(?:go run \./cmd/)?qcompile ([^#\n]*)`)
	localLink   = regexp.MustCompile(`\]\(([^):#]+)[#)]`)
)

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheManualsCommandsRun(t *testing.T) {
	for _, page := range []string{"README.md", "docs/tutorial.md"} {
		t.Run(page, func(t *testing.T) {
			text, dir := readPage(t, filepath.Join(repository, page)), t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(repository, "testdata"))); err != nil {
				t.Fatal(err)
			}
			t.Chdir(dir)
			commands := commandLine.FindAllStringSubmatch(strings.Join(shellBlock.FindAllString(text, -1), "\n"), -1)
			if len(commands) == 0 {
				t.Fatal("the page has no commands")
			}
			for _, command := range commands {
				var stderr strings.Builder
				if status := run(t.Context(), strings.Fields(command[1]), io.Discard, &stderr); status != statusAnswered {
					t.Errorf("%s: status %d: %s", command[0], status, &stderr)
				}
			}
		})
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(repository, "README.md")) {
		for _, link := range localLink.FindAllStringSubmatch(readPage(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s: %v", page, link[1], err)
			}
		}
	}
}
