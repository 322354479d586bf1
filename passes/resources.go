package passes

import (
	"math/big"
	"slices"
)

// Resources is what a subroutine costs over all its calls within its parent.
// The numbers that it points to are shared, and must not be changed.
type Resources struct {
	Name  string   `json:"name"`
	Calls *big.Int `json:"calls"`
	// TCount counts T and T† gates.
	TCount *big.Int `json:"t_count"`
	// TDepth is the number of T layers, and Depth of all layers, in a schedule
	// that exists on Qubits qubits.
	TDepth *big.Int `json:"t_depth"`
	Depth  *big.Int `json:"depth"`
	Qubits int      `json:"qubits"`
	// Toffolis, ANDs included, and Rotations are counted before they are lowered,
	// so their gates are part of TCount and Cliffords.
	Toffolis     *big.Int `json:"toffolis"`
	Rotations    *big.Int `json:"rotations"`
	Cliffords    *big.Int `json:"cliffords"`
	Measurements *big.Int `json:"measurements"`
	// Exact is whether every gate was counted: none of Sampled, Shared and StandIn
	// is set.
	Exact bool `json:"exact"`
	// Sampled is whether a seeded sample stands for a long family of routines.
	// StdErr is then a standard error of TCount, on the cautious side.
	Sampled bool    `json:"sampled"`
	StdErr  float64 `json:"t_count_std_err"`
	// Shared is whether one circuit's count stands for others of its shape.
	Shared bool `json:"shared"`
	// StandIn is whether generic angles were synthesised in place of phases that
	// would take too long to find.
	StandIn bool `json:"stand_in_angles"`
	// DepthIsBound is whether the depths are those of a schedule made call by
	// call, which the flat circuit may beat.
	DepthIsBound bool        `json:"depth_is_bound"`
	Children     []Resources `json:"children"`
}

var (
	bigZero = new(big.Int)
	bigOne  = big.NewInt(1)
)

// NoResources returns the cost of no calls, to which others can be added.
func NoResources(name string) Resources {
	r := Resources{Name: name, Exact: true, Children: []Resources{}}
	for _, amount := range r.amounts() {
		*amount = bigZero
	}
	return r
}

// amounts lists the figures that grow with the number of calls.
func (r *Resources) amounts() [8]**big.Int {
	return [...]**big.Int{
		&r.Calls, &r.TCount, &r.TDepth, &r.Depth, &r.Toffolis, &r.Rotations, &r.Cliffords, &r.Measurements,
	}
}

// Times returns the cost of n runs of r, one after another.
func (r Resources) Times(n *big.Int) Resources {
	if n.Cmp(bigOne) == 0 {
		return r
	}
	return r.scaled(n, n, bigOne)
}

// Plus returns the cost of r and then other, under r's name. Children of one
// name are summed.
func (r Resources) Plus(other Resources) Resources {
	added := other.amounts()
	for i, amount := range r.amounts() {
		if (*added[i]).Sign() != 0 {
			*amount = new(big.Int).Add(*amount, *added[i])
		}
	}
	r.Qubits = max(r.Qubits, other.Qubits)
	r.StdErr += other.StdErr
	r.Exact = r.Exact && other.Exact
	r.Sampled = r.Sampled || other.Sampled
	r.Shared = r.Shared || other.Shared
	r.StandIn = r.StandIn || other.StandIn
	r.DepthIsBound = r.DepthIsBound || other.DepthIsBound
	if len(other.Children) > 0 {
		r.Children = slices.Clone(r.Children)
	}
	for _, child := range other.Children {
		i := slices.IndexFunc(r.Children, func(c Resources) bool { return c.Name == child.Name })
		if i < 0 {
			r.Children = append(r.Children, child)
		} else {
			r.Children[i] = r.Children[i].Plus(child)
		}
	}
	return r
}

// Containing returns r with the cost of child added, and shown as a row of it.
// r's own number of calls stays.
func (r Resources) Containing(child Resources) Resources {
	part := child
	part.Calls = bigZero
	if child.Name != "" {
		part.Children = []Resources{child}
	}
	return r.Plus(part)
}

// mapTree returns a copy of the tree with change applied to every row.
func (r Resources) mapTree(change func(*Resources)) Resources {
	change(&r)
	r.Children = slices.Clone(r.Children)
	for i, child := range r.Children {
		r.Children[i] = child.mapTree(change)
	}
	return r
}

// scaled multiplies the depths by layers/divisor and the rest by count/divisor.
// It rounds down, so that no row exceeds its parent.
func (r Resources) scaled(count, layers, divisor *big.Int) Resources {
	ratio, _ := new(big.Rat).SetFrac(count, divisor).Float64()
	return r.mapTree(func(row *Resources) {
		for _, amount := range row.amounts() {
			factor := count
			if amount == &row.TDepth || amount == &row.Depth {
				factor = layers
			}
			product := new(big.Int).Mul(*amount, factor)
			*amount = product.Quo(product, divisor)
		}
		row.StdErr *= ratio
	})
}

// withDepths sets the depths, and cuts down those of rows whose calls overlap.
func (r Resources) withDepths(tDepth, depth int64) Resources {
	r.TDepth, r.Depth = big.NewInt(tDepth), big.NewInt(depth)
	return r.mapTree(func(row *Resources) {
		if row.TDepth.Cmp(r.TDepth) > 0 {
			row.TDepth = r.TDepth
		}
		if row.Depth.Cmp(r.Depth) > 0 {
			row.Depth = r.Depth
		}
	})
}
