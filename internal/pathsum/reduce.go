package pathsum

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"qcompile/ir"
)

// spareHashBits makes a false direction unlikely. One would only waste time.
const spareHashBits = 64

// reduce sums over path variables until no more can be removed.
func (s *sum) reduce(ctx context.Context) error {
	rng := rand.New(rand.NewPCG(1, 1))
	for progress := true; progress; {
		s.collect()
		s.alignCliffordDirections(ctx, rng)
		progress = false
		for v := range slices.Backward(s.open) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !s.open[v] {
				continue
			}
			if weight, signs, ok := s.derivative(v); ok {
				if !s.sumOver(v, weight, signs) {
					return fmt.Errorf("%w: an output is not its input", ErrNotProved)
				}
				progress = true
			}
		}
	}
	return nil
}

// collect joins the terms with equal forms.
func (s *sum) collect() {
	slices.SortFunc(s.terms, func(a, b term) int { return slices.Compare(a.form, b.form) })
	joined := s.terms[:0]
	for _, t := range s.terms {
		if last := len(joined) - 1; last >= 0 && slices.Equal(joined[last].form, t.form) {
			joined[last].weight += t.weight
		} else {
			joined = append(joined, t)
		}
	}
	s.terms = slices.DeleteFunc(joined, func(t term) bool { return t.weight&7 == 0 || t.form.last() < 0 })
}

// derivative reports whether setting v to 1 multiplies the phase by
// e^(i·weight·π/4)·(−1)^signs, for an even weight and a form of the other variables.
func (s *sum) derivative(v int) (weight int, signs form, ok bool) {
	// Each term w·(v ⊕ f) gains w − 2w·f. The sum of the w·f is counted modulo 4.
	ones, twos, pairs := s.formOf(), s.formOf(), map[int]form{}
	for _, t := range s.terms {
		if !t.form.has(v) {
			continue
		}
		weight += t.weight
		if t.weight&2 != 0 {
			twos.add(t.form)
		}
		if t.weight&1 == 0 {
			continue
		}
		for i, word := range t.form {
			twos[i] ^= ones[i] & word
			ones[i] ^= word
		}
		for _, a := range t.form.variables() {
			if pairs[a] == nil {
				pairs[a] = s.formOf()
			}
			pairs[a].add(t.form)
		}
	}
	for _, row := range pairs {
		if row.last() >= 0 {
			return 0, nil, false
		}
	}
	if twos.has(v) {
		twos.flip(v)
	}
	return weight & 7, twos, true
}

// sumOver removes a path variable, given its derivative. It reports false if
// that ties inputs and outputs as the identity does not.
func (s *sum) sumOver(v, weight int, signs form) bool {
	s.substitute(v, s.formOf(v))
	s.open[v] = false
	if weight&4 != 0 {
		signs.flip(one)
	}
	if weight&2 != 0 {
		// 1 + i·(−1)^f is √2·e^(iπ/4·(1 − 2f)).
		s.scale++
		s.eighths++
		s.addTerm(signs, -2)
		return true
	}
	// 1 + (−1)^f is 2 where f is 0, and 0 elsewhere.
	s.scale += 2
	pivot := signs.last()
	switch {
	case pivot < 0:
		return true
	case s.open[pivot]:
		s.open[pivot] = false
	case s.holdsForIdentity(signs):
		s.tied++
	default:
		return false
	}
	s.substitute(pivot, signs)
	return true
}

// holdsForIdentity reports whether a form is 0 when the outputs equal the inputs.
func (s *sum) holdsForIdentity(f form) bool {
	rest := slices.Clone(f)
	for q := range s.wires {
		if f.has(s.output(q)) {
			rest.flip(s.output(q))
			rest.add(s.input(q))
		}
	}
	return rest.last() < 0
}

// substitute adds a form to every term that has v.
func (s *sum) substitute(v int, f form) {
	for i := range s.terms {
		if t := &s.terms[i]; t.form.has(v) {
			t.form.add(f)
			s.dropConstant(t)
		}
	}
}

// alignCliffordDirections changes the path variables, so that each direction in
// which the phase is Clifford is one variable. Those directions are the null
// space of the sum of f⊗f⊗f over the odd terms, which is hashed to a matrix.
func (s *sum) alignCliffordDirections(ctx context.Context, rng *rand.Rand) {
	hashes := s.hashSlices(rng)
	type row struct {
		hash, direction form
		pivot           int
	}
	var rows []row
	for v, hash := range hashes {
		if hash == nil || !s.open[v] || ctx.Err() != nil {
			continue
		}
		direction := s.formOf(v)
		for _, r := range rows {
			if hash.has(r.pivot) {
				hash.add(r.hash)
				direction.add(r.direction)
			}
		}
		if pivot := hash.last(); pivot >= 0 {
			rows = append(rows, row{hash, direction, pivot})
			continue
		}
		for _, t := range s.terms {
			var overlap uint64
			for i, word := range direction {
				overlap ^= word & t.form[i]
			}
			if odd := (ir.Mask{overlap}).Count()&1 == 1; odd != t.form.has(v) {
				t.form.flip(v)
			}
		}
	}
}

// hashSlices returns, for each variable of an odd term, a linear hash of the sum
// of f⊗f over the odd terms that have it.
func (s *sum) hashSlices(rng *rand.Rand) []form {
	bits := spareHashBits
	for _, open := range s.open {
		if open {
			bits++
		}
	}
	hashes, keys := make([]form, s.size), make([]form, s.size)
	words := len(ir.NewMask(bits))
	for _, t := range s.terms {
		if t.weight&1 == 0 {
			continue
		}
		variables, key := t.form.variables(), make(form, 2*words)
		for _, v := range variables {
			if keys[v] == nil {
				hashes[v] = make(form, words)
				for range key {
					keys[v] = append(keys[v], rng.Uint64())
				}
			}
			key.add(keys[v])
		}
		for i := range words {
			key[i] &= key[words+i]
		}
		for _, v := range variables {
			hashes[v].add(key[:words])
		}
	}
	return hashes
}

// isIdentity reports whether the reduced sum is the identity times a phase.
func (s *sum) isIdentity() bool {
	if slices.Contains(s.open, true) || s.tied != len(s.wires) || s.scale != 0 {
		return false
	}
	for v := 1; v <= s.ports; v++ {
		if weight, signs, ok := s.derivative(v); !ok || weight != 0 || signs.last() >= 0 {
			return false
		}
	}
	return true
}
