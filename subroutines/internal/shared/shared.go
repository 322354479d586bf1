// Package shared keeps one copy of each routine that depends only on a few
// sizes, so that the passes lower and count it once for all its callers.
package shared

import (
	"sync"

	"qcompile/ir"
)

// Routines builds a routine for each key on first use, and keeps it for good.
// It is safe for concurrent use.
type Routines[K comparable] struct {
	build func(K) *ir.Routine
	built sync.Map
}

// NewRoutines returns an empty store. build must be a pure function.
func NewRoutines[K comparable](build func(K) *ir.Routine) *Routines[K] {
	return &Routines[K]{build: build}
}

// Get returns the routine for a key.
func (s *Routines[K]) Get(key K) *ir.Routine {
	routine, ok := s.built.Load(key)
	if !ok {
		routine, _ = s.built.LoadOrStore(key, s.build(key))
	}
	return routine.(*ir.Routine)
}
