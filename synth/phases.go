package synth

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/floats"

	"qcompile/gates"
	"qcompile/synth/internal/qsp"
)

const (
	// maxPeak is the largest modulus that a polynomial is given: the work of
	// finding phases grows as 1/√(1 − peak).
	maxPeak = 0.998
	// maxPhaseResidual is the error above which phase finding has failed.
	maxPhaseResidual = 1e-7
	// maxCachedPhases bounds the number of angles that the cache holds.
	maxCachedPhases = 1 << 22
)

// Phases are the angles with which quantum signal processing applies a real
// polynomial p. With R = [[x, y], [y, −x]], y = √(1−x²) and d the degree,
//
//	Scale·p(x) = Re⟨0|e^(iφ_0·Z) R e^(iφ_1·Z) R … e^(iφ_(d−1)·Z) R|0⟩.
//
// A polynomial of degree 0 has the one phase φ_0.
type Phases struct {
	Degree int64
	// Scale is 1, or less for a polynomial that comes near ±1 or goes beyond.
	Scale float64
	// Eps bounds the error in the equation above on [−1, 1].
	Eps float64

	// symmetric holds the phases in the convention of package qsp. Stand-ins
	// have none, and draw theirs from seed.
	symmetric []float64
	seed      uint64
}

// StandInPhases returns seeded random angles in place of the phases of a
// polynomial of any degree. A circuit built on them costs what the real one
// does with generic angles, but applies no useful polynomial, so it is marked
// as fit for counting only.
func StandInPhases(degree int64, seed uint64) Phases {
	return Phases{Degree: degree, Scale: 1, seed: seed}
}

// StandInFor is [StandInPhases] with the degree and scale that [FindPhases] gives p.
func StandInFor(p Chebyshev, seed uint64) (Phases, error) {
	p, err := p.withDefiniteParity()
	if err != nil {
		return Phases{}, err
	}
	return Phases{Degree: int64(len(p) - 1), Scale: p.scale(), seed: seed}, nil
}

// StandIn reports whether the angles are stand-ins.
func (p Phases) StandIn() bool { return p.symmetric == nil }

// Angle returns φ_k.
func (p Phases) Angle(k int64) gates.Angle {
	switch {
	case p.StandIn():
		return gates.Radians(math.Pi * rand.New(rand.NewPCG(p.seed, uint64(k))).Float64())
	case k == 0 && p.Degree > 0:
		// Both end phases act within the block, so they are one.
		return gates.PiTimes(p.Degree-2, 2).Add(gates.Radians(2 * p.symmetric[0]))
	}
	return gates.PiTimes(-1, 2).Add(gates.Radians(p.symmetric[k]))
}

// FindPhases returns the phases of an even or odd polynomial of degree up to
// [MaxPhaseDegree]. A zero coefficient at the end counts towards the degree if
// its index has the polynomial's parity. Results are cached.
func FindPhases(ctx context.Context, p Chebyshev) (Phases, error) {
	p, err := p.withDefiniteParity()
	if err != nil {
		return Phases{}, err
	}
	key := p.fingerprint()
	if phases, ok := foundPhases.load(key); ok {
		return phases, nil
	}
	scale := p.scale()
	symmetric, residual, err := qsp.Phases(ctx, floats.ScaleTo(make([]float64, len(p)), scale, p))
	if err != nil {
		return Phases{}, fmt.Errorf("finding phases of degree %d: %w", len(p)-1, err)
	}
	if !(residual <= maxPhaseResidual) {
		return Phases{}, fmt.Errorf("the phases of degree %d miss the polynomial by %.2g", len(p)-1, residual)
	}
	phases := Phases{Degree: int64(len(p) - 1), Scale: scale, Eps: residual, symmetric: symmetric}
	foundPhases.store(key, phases)
	return phases, nil
}

func (c Chebyshev) scale() float64 { return min(1, maxPeak/qsp.Peak(c)) }

// withDefiniteParity checks the coefficients, and returns them with a length
// that gives the parity.
func (c Chebyshev) withDefiniteParity() (Chebyshev, error) {
	if len(c) == 0 {
		return nil, fmt.Errorf("the polynomial has no coefficient")
	}
	degree := c.Degree()
	if c[degree] != 0 && (len(c)-1-degree)%2 == 1 {
		c = c[:len(c)-1]
	}
	if len(c)-1 > MaxPhaseDegree {
		return nil, fmt.Errorf("the degree %d is above the limit of %d for finding phases", len(c)-1, MaxPhaseDegree)
	}
	for k, coefficient := range c {
		if math.IsNaN(coefficient) || math.IsInf(coefficient, 0) {
			return nil, fmt.Errorf("coefficient %d of the polynomial is %v", k, coefficient)
		}
		if coefficient != 0 && (degree-k)%2 == 1 {
			return nil, fmt.Errorf("the polynomial is neither even nor odd: it has terms of degree %d and %d", k, degree)
		}
	}
	return c, nil
}

type fingerprint [sha256.Size]byte

func (c Chebyshev) fingerprint() fingerprint {
	bytes := make([]byte, 0, 8*len(c))
	for _, coefficient := range c {
		bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(coefficient))
	}
	return sha256.Sum256(bytes)
}

// phaseCache remembers phases, and forgets them all when it is full.
type phaseCache struct {
	mu      sync.Mutex
	entries map[fingerprint]Phases
	angles  int
}

var foundPhases phaseCache

func (c *phaseCache) load(key fingerprint) (Phases, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	phases, ok := c.entries[key]
	return phases, ok
}

func (c *phaseCache) store(key fingerprint, phases Phases) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries == nil || c.angles > maxCachedPhases {
		c.entries, c.angles = map[fingerprint]Phases{}, 0
	}
	c.entries[key] = phases
	c.angles += len(phases.symmetric)
}
