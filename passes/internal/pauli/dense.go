package pauli

import "qcompile/passes/internal/gf2"

// Dense is a Pauli operator on at most gf2.Size qubits.
type Dense struct {
	X, Z gf2.Vector
	// Phase is the power of i, modulo 4.
	Phase uint8
}

// Times returns p·q.
func (p Dense) Times(q Dense) Dense {
	return Dense{p.X.Xor(q.X), p.Z.Xor(q.Z), (p.Phase + q.Phase + 2*uint8(p.Z.Dot(q.X))) & 3}
}

// Scaled returns i^k·p.
func (p Dense) Scaled(k uint8) Dense {
	p.Phase = (p.Phase + k) & 3
	return p
}

// Unsigned returns the one of ±p that is a plain product of X, Y and Z.
func (p Dense) Unsigned() Dense {
	p.Phase = uint8(p.X.And(p.Z).Count() & 3)
	return p
}

// Anticommutes reports whether p·q is −q·p.
func (p *Dense) Anticommutes(q *Dense) bool { return p.X.Dot(q.Z) != p.Z.Dot(q.X) }

// Span is the group that some operators generate, phases aside.
type Span struct{ rows []spanRow }

// spanRow is a product of generators with a pivot that no later row has.
type spanRow struct{ x, z, pivotX, pivotZ, labels gf2.Vector }

// Rank returns the number of independent generators.
func (s *Span) Rank() int { return len(s.rows) }

// Reduced returns generators in reduced echelon form, with no phase.
func (s *Span) Reduced() []Dense {
	generators := make([]Dense, len(s.rows))
	for i, row := range s.rows {
		later := Span{s.rows[i+1:]}
		generators[i].X, generators[i].Z, _ = later.reduce(&Dense{X: row.x, Z: row.z})
	}
	return generators
}

// Express returns the labels of the generators whose product is p, if p is in the span.
func (s *Span) Express(p *Dense) (labels gf2.Vector, inside bool) {
	x, z, labels := s.reduce(p)
	return labels, x.IsZero() && z.IsZero()
}

// Add is Express, but an operator outside the span joins it, under a label
// below gf2.Size.
func (s *Span) Add(p *Dense, label int) (labels gf2.Vector, inside bool) {
	x, z, labels := s.reduce(p)
	row := spanRow{x: x, z: z, pivotX: x.Lowest(), labels: labels.Flip(label)}
	if x.IsZero() {
		if z.IsZero() {
			return labels, true
		}
		row.pivotZ = z.Lowest()
	}
	s.rows = append(s.rows, row)
	return gf2.Unit(label), false
}

func (s *Span) reduce(p *Dense) (x, z, labels gf2.Vector) {
	x, z = p.X, p.Z
	for i := range s.rows {
		if row := &s.rows[i]; x.Meets(row.pivotX) || z.Meets(row.pivotZ) {
			x, z, labels = x.Xor(row.x), z.Xor(row.z), labels.Xor(row.labels)
		}
	}
	return x, z, labels
}
