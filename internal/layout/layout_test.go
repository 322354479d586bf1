package layout

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// mayImport is the table of docs/architecture.md. Anyone may import internal/.
var mayImport = map[string][]string{
	"gates":       {},
	"ir":          {"gates"},
	"ir/qasm":     {"ir", "gates"},
	"synth":       {"gates"},
	"subroutines": {"ir", "gates", "synth"},
	"passes":      {"ir", "gates", "synth"},
	"simulate":    {"ir", "gates"},
	"problems":    {},
	"driver":      {"gates", "ir", "ir/qasm", "synth", "subroutines", "passes", "simulate", "problems"},
	"reports":     {"passes", "driver"},
	"cmd":         {"gates", "ir", "ir/qasm", "synth", "subroutines", "passes", "simulate", "problems", "driver", "reports"},
}

func roomOf(dir string) string {
	if dir == "ir/qasm" || strings.HasPrefix(dir, "ir/qasm/") {
		return "ir/qasm"
	}
	room, _, _ := strings.Cut(dir, "/")
	return room
}

func TestImportsFollowTheTable(t *testing.T) {
	root, checked := os.DirFS("../.."), 0
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		room := roomOf(path.Dir(name))
		allowed, known := mayImport[room]
		if !known {
			if room != "internal" && room != "bench" {
				t.Errorf("%s is in a top-level folder that the table lacks", name)
			}
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			dir, ours := strings.CutPrefix(imported, "qcompile/")
			if other := roomOf(dir); ours && other != room && other != "internal" && !slices.Contains(allowed, other) {
				t.Errorf("%s imports %s", name, imported)
			}
		}
		checked++
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}
