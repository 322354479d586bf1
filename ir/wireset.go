package ir

import (
	"slices"
	"sort"
)

// wireSet holds wires as sorted spans that do not touch.
type wireSet []Span

// find returns the index of the first span that ends after q.
func (s wireSet) find(q Qubit) int {
	return sort.Search(len(s), func(i int) bool { return s[i].End() > q })
}

func (s wireSet) contains(span Span) bool {
	i := s.find(span.First)
	return i < len(s) && s[i].First <= span.First && span.End() <= s[i].End()
}

// add reports false, and changes nothing, if any of the wires is there already.
func (s *wireSet) add(span Span) bool {
	set := *s
	from := set.find(span.First)
	if from < len(set) && set[from].First < span.End() {
		return false
	}
	to := from
	if to < len(set) && set[to].First == span.End() {
		span.Len += set[to].Len
		to++
	}
	if from > 0 && set[from-1].End() == span.First {
		from--
		span = Span{set[from].First, set[from].Len + span.Len}
	}
	*s = slices.Replace(set, from, to, span)
	return true
}

// remove reports false, and changes nothing, if any of the wires is missing.
func (s *wireSet) remove(span Span) bool {
	if !s.contains(span) {
		return false
	}
	i := s.find(span.First)
	whole := (*s)[i]
	rest := make([]Span, 0, 2)
	if whole.First < span.First {
		rest = append(rest, Span{whole.First, int(span.First - whole.First)})
	}
	if span.End() < whole.End() {
		rest = append(rest, Span{span.End(), int(whole.End() - span.End())})
	}
	*s = slices.Replace(*s, i, i+1, rest...)
	return true
}

// track follows an allocation or release, and reports whether it made sense.
func (s *wireSet) track(op *Op) bool {
	if op.Kind != OpAllocate && op.Kind != OpRelease {
		return true
	}
	for _, span := range op.Wide.Targets.spans {
		if op.Kind == OpAllocate && !s.add(span) || op.Kind == OpRelease && !s.remove(span) {
			return false
		}
	}
	return true
}

// lowestFree returns the n lowest wires from floor on that are not in the set.
func (s wireSet) lowestFree(floor Qubit, n int) Qubits {
	var free Qubits
	for _, span := range s {
		free.push(Span{floor, min(int(span.First-floor), n-free.n)})
		if free.n == n {
			return free
		}
		floor = max(floor, span.End())
	}
	free.push(Span{floor, n - free.n})
	return free
}

// top returns the wire after the highest in the set, or floor if that is higher.
func (s wireSet) top(floor Qubit) Qubit {
	if len(s) == 0 {
		return floor
	}
	return max(floor, s[len(s)-1].End())
}
