package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"qcompile/driver"
)

// Job is one solve of a sweep.
type Job struct {
	// Size is 0 for a problem of fixed size.
	Size int `json:"size"`
	// Instance counts from 1.
	Instance int `json:"instance"`
	// Seed depends only on the plan's seed, the size and the instance.
	Seed uint64 `json:"seed"`
}

// Solve solves one job's problem.
type Solve func(context.Context) (*driver.Result, error)

// Shard is part Index, from 1, of Count. The zero value is the whole sweep.
type Shard struct{ Index, Count int }

// Plan describes a sweep.
type Plan struct {
	Sizes     []int
	Instances int
	Seed      uint64
	// Prepare makes a job's problem. It is never called concurrently, and its error
	// ends the sweep.
	Prepare func(Job) (Solve, error)
	// Settings name everything else that the results depend on. Results with
	// different settings or seeds are never mixed.
	Settings map[string]string
	Shard    Shard
	// Path, if set, is the results file.
	Path string
	// Workers is how many solves run at once. 0 means one for each core.
	Workers int
	// Progress, if set, is called as jobs finish.
	Progress func(finished, total int)
}

// maxJobs keeps a results file within what can be read back.
const maxJobs = 200_000

// jobs returns the shard's jobs. Shards take turns, so each gets its share of every size.
func (p Plan) jobs() ([]Job, error) {
	sizes, shard := slices.Compact(slices.Sorted(slices.Values(p.Sizes))), cmp.Or(p.Shard, Shard{1, 1})
	switch {
	case len(sizes) == 0 || sizes[0] < 0 || p.Instances < 1:
		return nil, errors.New("a sweep needs sizes, none of them negative, and at least one instance of each")
	case p.Instances > maxJobs/len(sizes):
		return nil, fmt.Errorf("%d instances of %d sizes are more than the limit of %d runs", p.Instances, len(sizes), maxJobs)
	case shard.Index < 1 || shard.Index > shard.Count:
		return nil, fmt.Errorf("there is no shard %d of %d: shards are counted from 1", shard.Index, shard.Count)
	}
	var jobs []Job
	for k := range len(sizes) * p.Instances {
		if job := (Job{Size: sizes[k/p.Instances], Instance: k%p.Instances + 1}); k%shard.Count == shard.Index-1 {
			// 48 bits survive tools that read JSON numbers as doubles.
			job.Seed = rand.NewPCG(p.Seed, uint64(job.Size)<<32|uint64(job.Instance)).Uint64() >> 16
			jobs = append(jobs, job)
		}
	}
	return jobs, nil
}

// Run returns the results of the plan's jobs, solving those that its file lacks. A
// solve that fails is recorded, unless its error is a [driver.ErrBadRequest], which
// ends the sweep.
func Run(ctx context.Context, plan Plan) (_ *Results, err error) {
	jobs, err := plan.jobs()
	if err != nil {
		return nil, err
	}
	// A size that cannot be made should not come to light hours from now.
	for _, job := range slices.CompactFunc(slices.Clone(jobs), func(a, b Job) bool { return a.Size == b.Size }) {
		if _, err := plan.Prepare(job); err != nil {
			return nil, err
		}
	}
	results := newResults(header{fileFormat, fileVersion, plan.Seed, plan.Settings})
	file, err := openJournal(plan.Path, results.header)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.close()) }()

	s := runner{plan: plan, file: file, results: results, total: len(jobs)}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(max(plan.Workers, 0), runtime.GOMAXPROCS(0)))
	for _, job := range jobs {
		if found, ok := file.found[job]; ok {
			s.keep(found)
		} else if groupCtx.Err() == nil {
			group.Go(func() error { return s.run(groupCtx, job) })
		}
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	return results, nil
}

// runner is what a sweep's workers share.
type runner struct {
	plan  Plan
	total int

	mutex   sync.Mutex
	file    *journal
	results *Results
}

func (s *runner) run(ctx context.Context, job Job) error {
	solve, err := s.prepare(job)
	if err != nil {
		return err
	}
	result, err := solve.contained(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, driver.ErrBadRequest):
		return err
	}
	r := newRecord(job, result, err)
	s.keep(r)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.file.append(r)
}

func (s *runner) prepare(job Job) (Solve, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.plan.Prepare(job)
}

func (s *runner) keep(r record) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.results.records[r.Job] = r; s.plan.Progress != nil {
		s.plan.Progress(len(s.results.records), s.total)
	}
}

// contained keeps one instance's panic from ending the sweep each time it is resumed.
func (solve Solve) contained(ctx context.Context) (result *driver.Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return solve(ctx)
}
