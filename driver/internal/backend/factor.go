package backend

import (
	"context"

	"qcompile/driver/internal/linalg"
)

// maxCondition is about where a solution in double precision has no digit left.
const maxCondition = 8e13

// factorization is what the model and the bound on κ need of a matrix.
type factorization interface {
	Solve(rhs []float64) []float64
	SmallestSingularValue() float64
}

// factorize sets the system's factors and its condition number. Nothing else of
// the factors leaves the back end, except through the model's sampled outcomes.
func (s *System) factorize(ctx context.Context) (err error) {
	if s.matrix.Saddle != nil {
		s.factors, err = s.matrix.Saddle.Factorize()
	} else {
		s.factors, err = s.eliminate(ctx)
	}
	if err != nil {
		return err
	}
	if s.Condition = s.Alpha / s.factors.SmallestSingularValue(); !(s.Condition < maxCondition) {
		return ErrSingular
	}
	return nil
}

func (s *System) eliminate(ctx context.Context) (*linalg.LU, error) {
	factors, err := linalg.Factorize(ctx, s.entries, s.backend.lastFactors[s.Dim])
	if err == nil {
		s.backend.lastFactors[s.Dim] = factors
	}
	return factors, err
}

// SpectralNorm returns the largest singular value of the matrix, for reports.
func (s *System) SpectralNorm() float64 { return s.entries.SpectralNorm() }
