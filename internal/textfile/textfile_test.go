package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sample = "date,Nestlé\n1,2\n"

func gzipped(text string) string {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, _ = writer.Write([]byte(text)) // A buffer does not fail.
	_ = writer.Close()
	return buffer.String()
}

func TestEverySavedFormGivesTheSameText(t *testing.T) {
	forms := map[string]string{
		"plain": sample, "gzip": gzipped(sample), "DOS end": sample + "\x1a",
		"CRLF": strings.ReplaceAll(sample, "\n", "\r\n"), "CR": strings.ReplaceAll(sample, "\n", "\r"),
	}
	for name, target := range map[string]encoding.Encoding{
		"UTF-8 BOM": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		encoded, err := target.NewEncoder().String(sample)
		if err != nil {
			t.Fatal(err)
		}
		forms[name] = encoded
	}
	for name, data := range forms {
		if text, err := Decode("f", []byte(data)); err != nil || text != sample {
			t.Errorf("%s: got %q, %v", name, text, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"a\nb\x00c":              "f:2: the file is not text",
		"PK\x03\x04":             "f: this is a zip archive",
		gzipped(sample)[:20]:     "f: the compressed file is damaged",
		"a\n\xd6\xe5\xed\xe0,\n": "f:2: the text is in an unknown encoding",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestUnreadableFilesAreInputErrors(t *testing.T) {
	folder := t.TempDir()
	huge := filepath.Join(folder, "huge")
	if err := errors.Join(os.WriteFile(huge, nil, 0o600), os.Truncate(huge, MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{folder, huge, filepath.Join(folder, "missing")} {
		_, err := Read(path)
		if input, ok := errors.AsType[*Error](err); !ok || input.File != path {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{sample, gzipped(sample), "\xff\xfea\x00\r\x00", "\xe9"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode("f", data); err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}
