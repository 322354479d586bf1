package reports

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"qcompile/passes"
)

const (
	// foldedShare is the share of the T-count below which a row is folded.
	foldedShare = 0.01
	// foldedSign follows the name of a row whose parts are not shown.
	foldedSign = " …"
)

// costTable returns a solve's costs by subroutine, abridged for people.
func costTable(total passes.Resources) Table {
	table := Resources(total)
	table.Title = "Cost by subroutine"

	f := newFolder(&total)
	f.table.Columns = table.Columns[:len(table.Columns)-1]
	f.add(nil, &total)
	if f.folded {
		f.table.Notes = []string{"…: folded, as under 1% or opened elsewhere. --all shows every row, and the marks of each."}
	}
	if total.Sampled {
		f.table.Notes = append(f.table.Notes, fmt.Sprintf("The total T-count is ±%.2g.", total.StdErr))
	}
	f.table.Notes = append(f.table.Notes, table.Notes...)
	table.Abridged = &f.table
	return table
}

// folder builds the abridged table. A subroutine that several callers share is
// opened only where it costs most.
type folder struct {
	total     *big.Int
	costliest map[string]*passes.Resources
	table     Table
	folded    bool
}

// outline tells subroutines of one name apart by their parts.
func outline(r *passes.Resources) string {
	names := []string{r.Name}
	for _, child := range r.Children {
		names = append(names, child.Name)
	}
	slices.Sort(names[1:])
	return strings.Join(names, "\n")
}

// newFolder opens rows from the dearest down, so that none is chosen inside a
// row that stays folded.
func newFolder(total *passes.Resources) *folder {
	f := &folder{total: total.TCount, costliest: map[string]*passes.Resources{}}
	for waiting := []*passes.Resources{total}; len(waiting) > 0; {
		slices.SortStableFunc(waiting, func(a, b *passes.Resources) int { return b.TCount.Cmp(a.TCount) })
		r := waiting[0]
		if waiting = waiting[1:]; f.costliest[outline(r)] != nil || f.small(r) {
			continue
		}
		f.costliest[outline(r)] = r
		for i := range r.Children {
			waiting = append(waiting, &r.Children[i])
		}
	}
	return f
}

func (f *folder) isOpen(r *passes.Resources) bool { return f.costliest[outline(r)] == r }

func (f *folder) small(r *passes.Resources) bool { return ratio(r.TCount, f.total) < foldedShare }

func (f *folder) add(parent Path, r *passes.Resources) {
	name, open := r.Name, f.isOpen(r)
	if !open && len(r.Children) > 0 {
		name, f.folded = name+foldedSign, true
	}
	path := append(slices.Clip(parent), name)
	f.table.Add(path, r.Calls, perCall(*r), r.TCount, share(r.TCount, f.total), r.TDepth, r.Qubits)
	if !open {
		return
	}
	var small []*passes.Resources
	for i := range r.Children {
		if child := &r.Children[i]; f.small(child) {
			small = append(small, child)
		} else {
			f.add(path, child)
		}
	}
	f.addSmall(path, small)
}

// addSmall adds one row for the small parts of a subroutine, named for the largest.
func (f *folder) addSmall(parent Path, parts []*passes.Resources) {
	switch len(parts) {
	case 0:
	case 1:
		f.add(parent, parts[0])
	default:
		sum := new(big.Int)
		for _, part := range parts {
			sum.Add(sum, part.TCount)
		}
		largest := slices.MaxFunc(parts, func(a, b *passes.Resources) int { return a.TCount.Cmp(b.TCount) })
		name := fmt.Sprintf("%s and %d more%s", largest.Name, len(parts)-1, foldedSign)
		f.table.Add(append(slices.Clip(parent), name), nil, nil, sum, share(sum, f.total))
		f.folded = true
	}
}

// ratio returns part/whole, or 0 if the whole is 0.
func ratio(part, whole *big.Int) float64 {
	if whole.Sign() == 0 {
		return 0
	}
	fraction, _ := new(big.Rat).SetFrac(part, whole).Float64()
	return fraction
}

func toFloat(n *big.Int) float64 {
	x, _ := n.Float64()
	return x
}
