// Package textfile reads text as people save it: gzipped or not, in UTF-8,
// UTF-16, UTF-32 or Windows-1252, with any line ending. Every reader of user
// input goes through it, and reports faults as an *Error.
package textfile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes is the size of the largest file that is read, after decompression.
const MaxBytes = 256 << 20

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// Read returns a file's text in UTF-8, with "\n" line endings and no
// byte-order mark.
func Read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", readError(path, err)
	}
	defer func() { _ = file.Close() }() // Nothing was written, so nothing can be lost.
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return "", tooLarge(path)
	}
	data, err := readLimited(path, file)
	if err != nil {
		return "", err
	}
	return Decode(path, data)
}

// Decode is Read for bytes in memory. The name is used in errors.
func Decode(name string, data []byte) (string, error) {
	data, err := decompress(name, data)
	if err != nil {
		return "", err
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return "", Errorf(name, 0, "this is a zip archive or a workbook, not text; unpack it, or save the sheet as CSV")
	}
	if source := detectEncoding(data); source != nil {
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return "", Errorf(name, 0, "cannot decode the text: %v", err)
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), dosEndOfFile)
	if strings.Contains(text, "\r") {
		// "\r\r\n" is CRLF written through a Windows text stream.
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", Errorf(name, 1+strings.Count(before, "\n"), "the file is not text: it holds a NUL byte")
	}
	return repairUTF8(name, text)
}

// Lines yields each line of decoded text with its number, counted from 1.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if !yield(number, strings.TrimSuffix(line, "\n")) {
				return
			}
		}
	}
}

func decompress(name string, data []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		reader, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, readError(name, err)
		}
		return readLimited(name, reader)
	case bytes.HasPrefix(data, []byte("BZh")) && len(data) > 4 && bytes.HasPrefix(data[4:], []byte("1AY&SY")):
		return readLimited(name, bzip2.NewReader(bytes.NewReader(data)))
	}
	return data, nil
}

// detectEncoding returns nil for text whose units are bytes.
func detectEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Unmarked UTF-16 shows as a zero in every other byte of ASCII text.
	zeroAt := func(i int) bool {
		return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 && data[3-i] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// repairUTF8 reads the bytes that are not UTF-8 as Windows-1252. Code pages
// agree on ASCII, so a wrong guess cannot change a number. Western text has its
// accented letters apart; a run of them is another code page, and is refused.
func repairUTF8(name, text string) (string, error) {
	const longestRun = 3
	if utf8.ValidString(text) {
		return text, nil
	}
	var repaired strings.Builder
	run, guessed := 0, false
	for offset, r := range text {
		if run++; r < utf8.RuneSelf {
			run, guessed = 0, false
		}
		if r == utf8.RuneError && !strings.HasPrefix(text[offset:], string(utf8.RuneError)) {
			r, guessed = charmap.Windows1252.DecodeByte(text[offset]), true
		}
		if guessed && run > longestRun {
			return "", Errorf(name, 1+strings.Count(text[:offset], "\n"), "the text is in an unknown encoding; save it as UTF-8")
		}
		repaired.WriteRune(r)
	}
	return repaired.String(), nil
}

func readLimited(name string, reader io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(reader, MaxBytes+1))
	if err != nil {
		return nil, readError(name, err)
	}
	if len(data) > MaxBytes {
		return nil, tooLarge(name)
	}
	return data, nil
}

func tooLarge(name string) error {
	return Errorf(name, 0, "the file is larger than the limit of %d MiB", MaxBytes>>20)
}

func readError(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return Errorf(name, 0, "%v", pathError.Err)
	}
	return Errorf(name, 0, "the compressed file is damaged: %v", err)
}
