package phasepoly

import (
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

// cubicForm is a polynomial of CCZ gates on the parities of a basis.
type cubicForm struct {
	basis []Parity
	// thirds[a][b] holds each c such that a, b and c share a gate.
	thirds [][]gf2.Vector
}

// newCubicForm reports false if the points also make T or controlled-S gates.
func newCubicForm(points []Parity, variables int, budget *work.Budget) (f cubicForm, ok bool) {
	for a := range variables {
		thirds := make([]gf2.Vector, variables)
		for _, point := range points {
			if point.Has(a) {
				for b := range point.All() {
					thirds[b] = thirds[b].Xor(point)
				}
			}
		}
		if !thirds[a].IsZero() {
			return f, false
		}
		f.basis, f.thirds = append(f.basis, gf2.Unit(a)), append(f.thirds, thirds)
		budget.Spend(len(points) * variables / 4)
	}
	return f, true
}

// thin changes the basis, one sum at a time, while that leaves fewer gates.
func (f cubicForm) thin(budget *work.Budget) {
	for !budget.Exhausted() {
		from, to, best := 0, 0, 0
		for a := range f.basis {
			for b := range f.basis {
				if saving := f.saving(a, b); a != b && saving > best {
					from, to, best = a, b, saving
				}
			}
		}
		budget.Spend(3 * len(f.basis) * len(f.basis) * len(f.basis))
		if best == 0 {
			return
		}
		f.basis[from] = f.basis[from].Xor(f.basis[to])
		for b, thirds := range f.thirds[from] {
			if b == to {
				continue
			}
			thirds = thirds.Without(gf2.Unit(to))
			f.thirds[to][b] = f.thirds[to][b].Xor(thirds)
			f.thirds[b][to] = f.thirds[to][b]
			for c := range thirds.All() {
				f.thirds[b][c] = f.thirds[b][c].Flip(to)
			}
		}
	}
}

// saving is twice the gates saved if every gate on from is copied to to.
func (f cubicForm) saving(from, to int) (saving int) {
	for b, thirds := range f.thirds[from] {
		if b != to && !thirds.IsZero() {
			saving += 2*thirds.And(f.thirds[to][b]).Count() - thirds.Without(gf2.Unit(to)).Count()
		}
	}
	return saving
}

// products returns the form as a sum of products of three parities of at most
// 64 variables. Variables that never share a gate are kept to the same factor.
func (f cubicForm) products() (factors [3][]uint64) {
	order := f.byColour()
	later := gf2.Below(len(order))
	for i, a := range order {
		later = later.Flip(a)
		last := later
		for _, b := range order[i+1:] {
			last = last.Flip(b)
			if thirds := f.thirds[a][b].And(last); !thirds.IsZero() {
				for slot, factor := range [3]Parity{f.basis[a], f.basis[b], thirds.Combine(f.basis)} {
					factors[slot] = append(factors[slot], factor.Low)
				}
			}
		}
	}
	return factors
}

// byColour sorts the variables by a greedy colouring in which those of a gate differ.
func (f cubicForm) byColour() []int {
	n := len(f.basis)
	colours, seen := make([]int, n), make([]gf2.Vector, n)
	for left := gf2.Below(n); !left.IsZero(); {
		v := slices.MaxFunc(slices.Collect(left.All()), func(a, b int) int { return seen[a].Count() - seen[b].Count() })
		colours[v], left = gf2.Below(gf2.Size).Without(seen[v]).First(), left.Flip(v)
		for u, thirds := range f.thirds[v] {
			if !thirds.IsZero() {
				seen[u] = seen[u].Or(gf2.Unit(colours[v]))
			}
		}
	}
	return slices.SortedStableFunc(gf2.Below(n).All(), func(a, b int) int { return colours[a] - colours[b] })
}
