// Package dense stores every amplitude of a state. Gates wait in a queue, where
// they are fused, and are then applied many at a time to blocks that fit the cache.
package dense

import (
	"context"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"

	"qcompile/simulate/internal/kernel"
	"qcompile/simulate/internal/qubit"
)

// MaxQubits bounds the width of a vector, far beyond any memory.
const MaxQubits = 40

// Vector is a state of a fixed number of qubits. Once its context has ended its
// methods return at once, and its contents mean nothing.
type Vector struct {
	ctx        context.Context
	qubits     int
	amplitudes []complex128
	queue      queue
	// blockQubits is the width of the blocks, and buffers holds one for each core.
	blockQubits int
	buffers     [][]complex128
}

// defaultBlockQubits makes a block 512 KiB, which fits a second-level cache.
const defaultBlockQubits = 15

// New returns the state with these terms.
func New(ctx context.Context, qubits int, terms iter.Seq2[[]uint64, complex128]) *Vector {
	for 1<<qubits < kernel.MaxLanes {
		qubits++
	}
	v := &Vector{
		ctx: ctx, qubits: qubits, amplitudes: make([]complex128, 1<<qubits),
		blockQubits: min(qubits, defaultBlockQubits), buffers: make([][]complex128, runtime.GOMAXPROCS(0)),
	}
	for ones, amplitude := range terms {
		v.amplitudes[ones[0]] = amplitude
	}
	return v
}

// Len returns the number of amplitudes.
func (v *Vector) Len() int { return len(v.amplitudes) }

// Apply queues a gate.
func (v *Vector) Apply(g *qubit.Gate) {
	if v.queue.add(g); len(v.queue.gates) == maxQueued {
		v.Flush()
	}
}

// Scale multiplies every amplitude by a factor.
func (v *Vector) Scale(factor complex128) {
	v.Apply(&qubit.Gate{Matrix: qubit.Matrix{factor, 0, 0, factor}})
}

// Weights returns the squared norms of the parts in which q is 0 and 1.
func (v *Vector) Weights(q int) (zero, one float64) {
	// Sums are taken block by block, so they do not depend on the number of cores.
	sums := make([][2]float64, v.Len()>>v.blockQubits)
	v.eachBlock(func(first int, block []complex128) {
		sum := &sums[first>>v.blockQubits]
		sum[0], sum[1] = qubit.Weights(block, first, q)
	})
	for _, sum := range sums {
		zero, one = zero+sum[0], one+sum[1]
	}
	return zero, one
}

// Project keeps the part in which q has the given value, times scale.
func (v *Vector) Project(q int, one bool, scale float64) {
	v.Apply(qubit.Projection(q, one, scale))
}

// Clear removes the part in which q is 1, and returns its squared norm.
func (v *Vector) Clear(q int) float64 {
	_, one := v.Weights(q)
	if one > 0 {
		v.Project(q, false, 1)
	}
	return one
}

// All yields each term that is more than rounding error. The basis state is
// valid until the next is yielded.
func (v *Vector) All() iter.Seq2[[]uint64, complex128] {
	return func(yield func([]uint64, complex128) bool) {
		v.Flush()
		ones := make([]uint64, 1)
		for i, amplitude := range v.amplitudes {
			if ones[0] = uint64(i); !qubit.IsNegligible(amplitude) && !yield(ones, amplitude) {
				return
			}
		}
	}
}

// eachBlock visits the runs of consecutive amplitudes, on all cores.
func (v *Vector) eachBlock(visit func(first int, block []complex128)) {
	v.Flush()
	v.inParallel(func(_, block int) {
		first := block << v.blockQubits
		visit(first, v.amplitudes[first:][:1<<v.blockQubits])
	})
}

// inParallel calls work for each block's number, with that of the core doing it.
func (v *Vector) inParallel(work func(core, block int)) {
	blocks := v.Len() >> v.blockQubits
	var next atomic.Int64
	drain := func(core int) {
		for block := int(next.Add(1)) - 1; block < blocks && v.ctx.Err() == nil; block = int(next.Add(1)) - 1 {
			work(core, block)
		}
	}
	var group sync.WaitGroup
	for core := 1; core < min(blocks, len(v.buffers)); core++ {
		group.Go(func() { drain(core) })
	}
	drain(0)
	group.Wait()
}
