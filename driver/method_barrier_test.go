package driver_test

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"qcompile/driver"
	"qcompile/internal/sharedtest"
	"qcompile/passes"
	"qcompile/problems"
)

func solveByBarrier(t *testing.T, path string, settings driver.Settings) *driver.Result {
	t.Helper()
	problem, err := problems.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	settings.Method = driver.Barrier
	result, err := driver.Solve(t.Context(), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestBarrierMatchesOtherSolvers(t *testing.T) {
	// The optima are from CSDP, CVXOPT and GLPK. That of hinf1 has five digits.
	for name, want := range map[string]struct {
		status             driver.Status
		optimum, tolerance float64
	}{
		"sdp/example1.dat-s":        {driver.Optimal, -41.9, 2e-6},
		"sdp/truss1.dat-s":          {driver.Optimal, -8.9999963, 2e-6},
		"sdp/truss4.dat-s":          {driver.Optimal, -9.0099963, 2e-6},
		"sdp/control1.dat-s":        {driver.Optimal, 17.784627, 2e-6},
		"sdp/hinf1.dat-s":           {driver.Optimal, 2.0326, 5e-5},
		"sdp/infp1.dat-s":           {status: driver.Infeasible},
		"sdp/infd1.dat-s":           {status: driver.Unbounded},
		"socp/manual_c1_psd.cbf":    {driver.Optimal, 0.70571049, 2e-6},
		"lp/afiro.mps":              {driver.Optimal, -464.75314286, 2e-6},
		"lp/galenet.mps":            {status: driver.Infeasible},
		"lp/free_var_unbounded.mps": {status: driver.Unbounded},
	} {
		t.Run(name, func(t *testing.T) {
			result := solveByBarrier(t, sharedtest.Path(t, "problems/"+name), driver.Settings{Backend: driver.ModelBackend, SkipCosts: true})
			if result.Status != want.status {
				t.Fatalf("got %s (%s), want %s", result.Status, result.Reason, want.status)
			}
			if want.status == driver.Optimal && math.Abs(result.Answer.Objective/want.optimum-1) > want.tolerance {
				t.Errorf("the objective is %.9g, want %.9g", result.Answer.Objective, want.optimum)
			}
		})
	}
}

func TestBarrierSolvesThePapersExampleOnCircuits(t *testing.T) {
	path := filepath.Join(sharedtest.Root(t), "testdata", "isotropic.dat-s")
	result := solveByBarrier(t, path, driver.Settings{Backend: driver.CircuitBackend, Encoding: driver.ComposedEncoding})
	// Appendix A of Huang et al.: y = 0, with X = diag(1, 1, 0).
	if result.Status != driver.Optimal || math.Abs(result.Answer.Objective) > 1e-3 || !result.Resources.Exact {
		t.Fatalf("got %s (%s) with %+v", result.Status, result.Reason, result.Answer)
	}
	for _, purpose := range []string{"slack", "gradient", "norm estimation", "read-out"} {
		if !slices.ContainsFunc(result.Resources.Children[0].Children, func(row passes.Resources) bool { return row.Name == purpose }) {
			t.Errorf("the ledger has no row for the %s", purpose)
		}
	}
	for _, figure := range result.Figures {
		if figure.Name == "trace" && math.Abs(figure.Value-2) > 2e-3 {
			t.Errorf("the trace of X is %g, want 2", figure.Value)
		}
	}
}

func TestOnlyBarrierComposesItsMatrix(t *testing.T) {
	for method, encoding := range map[driver.Method]string{driver.InfeasibleIPM: driver.ComposedEncoding, driver.Barrier: "arrowhead"} {
		_, err := driver.Solve(t.Context(), problems.TinyLP(), driver.Settings{Method: method, Encoding: encoding})
		if !errors.Is(err, driver.ErrBadRequest) {
			t.Errorf("%s with the encoding %s: got %v", method, encoding, err)
		}
	}
}
