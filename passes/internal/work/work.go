// Package work limits searches by counting their steps, not by the clock, so
// that a result depends only on the input and the seed.
package work

import (
	"context"
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Budget is a number of steps, each a few word operations. It is not safe for
// concurrent use: give each goroutine a part.
type Budget struct {
	ctx  context.Context
	left int64
}

// NewBudget returns a budget that also runs out when ctx ends.
func NewBudget(ctx context.Context, steps int64) *Budget { return &Budget{ctx, steps} }

// Spend charges some steps.
func (b *Budget) Spend(steps int) { b.left -= int64(steps) }

// Left returns the steps that remain.
func (b *Budget) Left() int64 { return max(b.left, 0) }

// Exhausted reports whether the search must stop.
func (b *Budget) Exhausted() bool { return b.left <= 0 || b.ctx.Err() != nil }

// Extra returns a separate budget, for finishing what a search has found.
func (b *Budget) Extra(steps int64) *Budget { return NewBudget(b.ctx, steps) }

// Within runs task on a part of the budget, and charges what it used.
func (b *Budget) Within(steps int64, task func(*Budget)) {
	steps = min(steps, b.Left())
	part := Budget{b.ctx, steps}
	task(&part)
	b.left -= steps - part.left
}

// Parallel runs n tasks on all cores, each with an equal part of the budget and
// its own random stream, and returns their results in order.
func Parallel[T any](b *Budget, rng *rand.Rand, n int, task func(i int, b *Budget, rng *rand.Rand) T) []T {
	results, parts := make([]T, n), make([]*Budget, n)
	share, seed := b.Left()/int64(n), rng.Uint64()
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error {
			parts[i] = NewBudget(b.ctx, share)
			results[i] = task(i, parts[i], rand.New(rand.NewPCG(seed, uint64(i))))
			return nil
		})
	}
	_ = group.Wait() // No task fails.
	for _, part := range parts {
		b.left -= share - part.left
	}
	return results
}
