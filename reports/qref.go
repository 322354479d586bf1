package reports

import (
	"errors"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"qcompile/passes"
)

type qrefRoutine struct {
	Name      string         `json:"name"`
	Resources []qrefResource `json:"resources"`
	Children  []qrefRoutine  `json:"children,omitempty"`
	Meta      map[string]any `json:"meta,omitempty"`
}

type qrefResource struct {
	Name  string   `json:"name"`
	Type  string   `json:"type"`
	Value *big.Int `json:"value"`
}

func (r Report) qref(w io.Writer) error {
	if r.Resources == nil {
		return errors.New("this result has no tree of costs to write as QREF")
	}
	return writeJSON(w, struct {
		Version string      `json:"version"`
		Program qrefRoutine `json:"program"`
	}{"v1", newQREFRoutine(*r.Resources)})
}

// additive returns the figures that are sums over a routine's gates.
func additive(r passes.Resources) []qrefResource {
	return []qrefResource{
		{"t_count", "additive", r.TCount}, {"toffolis", "additive", r.Toffolis}, {"rotations", "additive", r.Rotations},
		{"cliffords", "additive", r.Cliffords}, {"measurements", "additive", r.Measurements},
	}
}

func newQREFRoutine(r passes.Resources) qrefRoutine {
	routine := qrefRoutine{
		Name: qrefName(r.Name), Meta: map[string]any{"name": r.Name, "exact": r.Exact, "depth_is_bound": r.DepthIsBound},
		Resources: append(additive(r),
			qrefResource{"qubits", "qubits", big.NewInt(int64(r.Qubits))}, qrefResource{"calls", "other", r.Calls},
			qrefResource{"t_depth", "other", r.TDepth}, qrefResource{"depth", "other", r.Depth}),
	}
	// QREF's tools take an additive resource to be the sum over the children, so
	// the gates outside any call become a child too.
	own := qrefRoutine{Name: "own_gates", Resources: additive(r)}
	for _, child := range r.Children {
		routine.adopt(newQREFRoutine(child))
		for i, part := range additive(child) {
			own.Resources[i].Value = new(big.Int).Sub(own.Resources[i].Value, part.Value)
		}
	}
	if len(r.Children) > 0 && slices.ContainsFunc(own.Resources, func(r qrefResource) bool { return r.Value.Sign() != 0 }) {
		routine.adopt(own)
	}
	return routine
}

// adopt adds a child, under a name that no other child has.
func (q *qrefRoutine) adopt(child qrefRoutine) {
	for slices.ContainsFunc(q.Children, func(other qrefRoutine) bool { return other.Name == child.Name }) {
		child.Name += "_"
	}
	q.Children = append(q.Children, child)
}

var notInQREFName = regexp.MustCompile(`[^A-Za-z0-9_]+`)

func qrefName(name string) string {
	name = notInQREFName.ReplaceAllString(name, "_")
	if name == "" || strings.ContainsAny(name[:1], "0123456789") {
		return "_" + name
	}
	return name
}
