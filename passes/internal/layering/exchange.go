package layering

import "slices"

// eviction is a rotation that must find another layer, because the rotation of
// an earlier eviction, its cause, takes its place.
type eviction struct{ rotation, cause int }

// transfer sends a rotation to a layer.
type transfer struct{ rotation, layer int }

// exchange looks, breadth first, for a chain of evictions that places rotation i
// and moves nothing later than layer limit. It reports whether it found one.
func (s *schedule) exchange(i, limit int) bool {
	s.searches++
	queue := []eviction{{i, -1}}
	var chain []transfer
	for at := 0; at < len(queue) && !s.budget.Exhausted(); at++ {
		moving := queue[at].rotation
		chain = append(chain[:0], transfer{rotation: moving})
		for e := queue[at]; e.cause >= 0; e = queue[e.cause] {
			chain = append(chain, transfer{queue[e.cause].rotation, s.place[e.rotation]})
		}
		first, last := s.window(moving)
		for k := first; k <= min(last, limit); k++ {
			if chain[0].layer = k; k == s.place[moving] || !s.keepsOrder(chain) {
				continue
			}
			obstacles := s.obstacles(moving, k)
			if obstacles.IsZero() && s.commit(chain) {
				return true
			}
			for position := range obstacles.All() {
				if j := s.layers[k].members[position]; s.seen[j] != s.searches {
					s.seen[j] = s.searches
					queue = append(queue, eviction{j, at})
				}
			}
		}
	}
	return false
}

// keepsOrder checks the first transfer against the others. Their windows vouch
// for them against the rotations that stay.
func (s *schedule) keepsOrder(chain []transfer) bool {
	a := chain[0]
	for _, b := range chain[1:] {
		if (a.rotation-b.rotation)*(a.layer-b.layer) <= 0 && s.axes[a.rotation].Anticommutes(&s.axes[b.rotation]) {
			return false
		}
	}
	return true
}

// commit makes the transfers, unless they overfill a layer. A shortest chain
// never does, but keepsOrder may have ruled that one out.
func (s *schedule) commit(chain []transfer) bool {
	place, before := slices.Clone(s.place), map[int]layer{}
	moves := func(i int) bool {
		return slices.ContainsFunc(chain, func(t transfer) bool { return t.rotation == i })
	}
	for _, t := range chain {
		if _, done := before[t.layer]; !done {
			before[t.layer], s.layers[t.layer] = s.layers[t.layer], layer{}
			for _, i := range before[t.layer].members {
				if !moves(i) {
					s.join(i, t.layer)
				}
			}
		}
	}
	for _, t := range chain {
		if !s.obstacles(t.rotation, t.layer).IsZero() {
			for k, l := range before {
				s.layers[k] = l
			}
			s.place = place
			return false
		}
		s.join(t.rotation, t.layer)
	}
	return true
}
