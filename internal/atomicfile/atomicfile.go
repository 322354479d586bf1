// Package atomicfile writes output files whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	bufferBytes = 1 << 16
	newFileMode = 0o666 // before the umask
	maxLinks    = 40
)

// Write calls fill with a buffered writer, and puts what it wrote at path only
// if it succeeds. An existing file keeps its permissions, and a symbolic link
// keeps pointing at it. Devices, pipes and the process's own standard streams
// cannot be replaced, so they are written directly. An error from fill is
// returned as it is.
func Write(path string, fill func(io.Writer) error) error {
	existing, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, nil, fill)
	}
	if err != nil {
		return failure(path, err)
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, existing) {
			return writeBuffered(path, stream, fill)
		}
	}
	// Opening also refuses a folder, and a read-only file that a rename would replace.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return failure(path, err)
	}
	if existing.Mode().IsRegular() {
		_ = file.Close() // Nothing was written.
		return replace(path, existing, fill)
	}
	return writeAndClose(path, file, fill)
}

// replace fills a temporary file beside the target, and renames it.
func replace(path string, existing fs.FileInfo, fill func(io.Writer) error) error {
	target := followLinks(path)
	folder, _ := filepath.Split(target)
	temporary := folder + ".qcompile-" + rand.Text()
	mode := fs.FileMode(newFileMode)
	if existing != nil {
		mode = existing.Mode().Perm()
	}
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return failure(path, err)
	}
	defer func() { _ = os.Remove(temporary) }() // Already gone after a rename.
	if err := writeAndClose(path, file, fill); err != nil {
		return err
	}
	if existing != nil {
		if err := os.Chmod(temporary, mode); err != nil { // The umask may have narrowed it.
			return failure(path, err)
		}
	}
	return failure(path, os.Rename(temporary, target))
}

// followLinks returns where path leads, even if nothing is there yet.
func followLinks(path string) string {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			// Not Join: cleaning ".." away is wrong if the folder is itself a link.
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return path
}

func writeAndClose(path string, file *os.File, fill func(io.Writer) error) (err error) {
	defer func() {
		if closeErr := file.Close(); err == nil {
			err = failure(path, closeErr)
		}
	}()
	return writeBuffered(path, file, fill)
}

func writeBuffered(path string, file io.Writer, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, bufferBytes)
	if err := fill(buffered); err != nil {
		return err
	}
	return failure(path, buffered.Flush())
}

// failure names the user's path rather than the temporary one.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
