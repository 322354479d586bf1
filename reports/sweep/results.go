package sweep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"qcompile/internal/textfile"
)

const (
	fileFormat  = "qcompile-sweep"
	fileVersion = 1
)

// header is the first line of a results file.
type header struct {
	Format   string            `json:"format"`
	Version  int               `json:"version"`
	Seed     uint64            `json:"seed"`
	Settings map[string]string `json:"settings"`
}

// headerStart is how every header that we write begins.
const headerStart = `{"format":"` + fileFormat + `"`

// mismatch returns an error that names the first difference from the wanted header.
func (h header) mismatch(want header) error {
	if h.Seed != want.Seed {
		return fmt.Errorf("these results have the seed %d, and cannot be mixed with those of %d", h.Seed, want.Seed)
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(h.Settings)), maps.Keys(want.Settings))
	slices.Sort(names)
	for _, name := range names {
		if have, wanted := h.Settings[name], want.Settings[name]; have != wanted {
			return fmt.Errorf("these results have %s = %s, and cannot be mixed with those of %s",
				name, cmp.Or(have, "the default"), cmp.Or(wanted, "the default"))
		}
	}
	return nil
}

// Results are the finished runs of one sweep.
type Results struct {
	header  header
	records map[Job]record
}

func newResults(h header) *Results { return &Results{h, map[Job]record{}} }

// Merge reads results files, which must have the same settings. A run that is in
// several counts once, and a last line that a kill cut short is ignored.
func Merge(paths ...string) (*Results, error) {
	results := newResults(header{})
	for _, path := range paths {
		text, err := textfile.Read(path)
		if err != nil {
			return nil, err
		}
		if _, err := results.parse(path, text); err != nil {
			return nil, err
		}
	}
	if len(results.records) == 0 {
		return nil, errors.New("the files hold no finished run")
	}
	return results, nil
}

// parse adds a file's records, and returns its length less any torn last line.
func (r *Results) parse(path, text string) (length int, err error) {
	number, headed := 0, false
	for line := range strings.Lines(text) {
		number++
		torn := !strings.HasSuffix(line, "\n") && !json.Valid([]byte(line))
		switch {
		case torn && (headed || strings.HasPrefix(line, headerStart) || strings.HasPrefix(headerStart, line)):
			return length, nil
		case strings.TrimSpace(line) == "":
		case !headed || strings.HasPrefix(line, headerStart):
			headed, err = true, r.parseHeader(line)
		default:
			err = r.parseRecord(line)
		}
		if err != nil {
			return 0, textfile.Errorf(path, number, "%v", err)
		}
		length += len(line)
	}
	return length, nil
}

func (r *Results) parseHeader(line string) error {
	var h header
	// A later version may give its other keys other types.
	switch err := json.Unmarshal([]byte(line), &h); {
	case h.Format == fileFormat && h.Version > fileVersion:
		return fmt.Errorf("these results are of version %d, and only version %d can be read", h.Version, fileVersion)
	case err != nil || h.Format != fileFormat || h.Version != fileVersion:
		return errors.New("this is not a sweep's results file")
	case r.header.Format == "":
		r.header = h
	}
	return h.mismatch(r.header)
}

func (r *Results) parseRecord(line string) error {
	var read record
	if err := json.Unmarshal([]byte(line), &read); err != nil {
		return fmt.Errorf("this line is damaged (%w): delete it, and its run is done again", err)
	}
	if read.Size < 0 || read.Instance < 1 || read.Instance > maxJobs || read.Status == "" {
		return errors.New("this line lacks a valid size, instance or status")
	}
	if earlier, ok := r.records[read.Job]; ok && !reflect.DeepEqual(earlier, read) {
		return fmt.Errorf("instance %d of size %d has two different results: were they made by different builds?", read.Instance, read.Size)
	}
	r.records[read.Job] = read
	return nil
}

// sorted returns the records in an order that does not depend on which finished first.
func (r *Results) sorted() []record {
	return slices.SortedFunc(maps.Values(r.records), func(a, b record) int {
		return cmp.Or(cmp.Compare(a.Size, b.Size), cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Seed, b.Seed))
	})
}

// Write writes the results as one results file.
func (r *Results) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	if err := encoder.Encode(r.header); err != nil {
		return err
	}
	for _, line := range r.sorted() {
		if err := encoder.Encode(line); err != nil {
			return err
		}
	}
	return nil
}

// Incomplete returns the number of runs that failed, or stopped short of what was asked.
func (r *Results) Incomplete() int {
	return len(slices.DeleteFunc(r.sorted(), func(line record) bool { return line.Complete }))
}
