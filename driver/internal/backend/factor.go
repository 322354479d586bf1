package backend

import (
	"context"

	"qcompile/driver/internal/linalg"
)

// maxCondition is about where a solution in double precision has no digit left.
const maxCondition = 8e13

// factorize sets the system's factors and its condition number. Nothing else of
// the factors leaves the back end, except through the model's sampled outcomes.
func (s *System) factorize(ctx context.Context) error {
	factors, err := linalg.Factorize(ctx, s.entries, s.backend.lastFactors[s.Dim])
	if err != nil {
		return err
	}
	s.factors, s.backend.lastFactors[s.Dim] = factors, factors
	if s.Condition = s.Alpha / factors.SmallestSingularValue(); !(s.Condition < maxCondition) {
		return ErrSingular
	}
	return nil
}

// SpectralNorm returns the largest singular value of the matrix, for reports.
func (s *System) SpectralNorm() float64 { return s.entries.SpectralNorm() }
