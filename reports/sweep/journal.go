package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"qcompile/internal/textfile"
)

// journal is a results file that is being appended to. With no file it keeps nothing.
type journal struct {
	file *os.File
	// found is what the file held when it was opened.
	found map[Job]record
	// pending goes before the next record: the header, or the end of the last line.
	// The header waits so that a mistyped command leaves no settings behind.
	pending bytes.Buffer
}

func openJournal(path string, h header) (*journal, error) {
	if path == "" {
		return &journal{}, nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s cannot hold results: it is not a regular file", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file}
	if err := j.resume(path, h); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

// resume reads the file, and cuts off a torn last line.
func (j *journal) resume(path string, h header) error {
	if heldElsewhere(j.file) {
		return fmt.Errorf("another sweep is writing %s: give each shard a file of its own", path)
	}
	data, err := io.ReadAll(io.LimitReader(j.file, textfile.MaxBytes))
	if err != nil {
		return err
	}
	if len(data) == textfile.MaxBytes {
		return fmt.Errorf("%s has reached the limit of %d MiB", path, textfile.MaxBytes>>20)
	}
	earlier := newResults(h)
	length, err := earlier.parse(path, string(data))
	if err != nil {
		return err
	}
	j.found = earlier.records
	if kept := string(data[:length]); strings.TrimSpace(kept) == "" {
		err = json.NewEncoder(&j.pending).Encode(h)
	} else if !strings.HasSuffix(kept, "\n") {
		j.pending.WriteByte('\n')
	}
	_, seekErr := j.file.Seek(int64(length), io.SeekStart)
	return errors.Join(err, seekErr, j.file.Truncate(int64(length)))
}

// append returns once the record is on the disk.
func (j *journal) append(r record) error {
	if j.file == nil {
		return nil
	}
	if err := json.NewEncoder(&j.pending).Encode(r); err != nil {
		return err
	}
	// After a short write the rest stays pending, so no later line is spliced into this one.
	if _, err := j.pending.WriteTo(j.file); err != nil {
		return err
	}
	return j.file.Sync()
}

func (j *journal) close() error {
	if j.file == nil {
		return nil
	}
	return j.file.Close()
}
