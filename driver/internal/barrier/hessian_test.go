package barrier

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// slackAt reads S = Σ y_i·A_i + 20·I for a fixed y.
func slackAt(t *testing.T, p *program, options Options) (*machine, *slack) {
	t.Helper()
	m, err := newMachine(p, backend.New(backend.Config{Kind: backend.Model, Solver: backend.KernelReflection, SkipCosts: true}), options)
	if err != nil {
		t.Fatal(err)
	}
	s, err := m.readSlack(t.Context(), linalg.Ones(len(p.b)), linalg.Scaled(-20, p.identity()), 1, 1e-10)
	if err != nil {
		t.Fatal(err)
	}
	return m, s
}

func TestEveryFormOfTheHessianIsTheKroneckerProduct(t *testing.T) {
	dense, _ := planted(1, 5, 2, 6)
	sparse, _ := cycleCut(9)
	for _, p := range []*program{newProgram(dense), newProgram(sparse)} {
		m, s := slackAt(t, p, Options{Composed: true})
		w := mat.NewDense(m.vecSide, m.vecSide, m.vec.Times(s.inverse))
		var square, want, fromRoot mat.Dense
		square.Kronecker(w, w)
		want.Product(m.vecA, &square, m.vecA.T())

		if got, _ := p.hessian(t.Context(), m.plan, s.inverse); !mat.EqualApprox(got, &want, 1e-14) {
			t.Errorf("the sparse sums give\n%v, want\n%v", mat.Formatted(got), mat.Formatted(&want))
		}
		root, scales, _ := p.newRootForm(t.Context(), s, 1)
		fromRoot.Mul(root.B, root.B.T())
		fromRoot.Apply(func(i, j int, value float64) float64 { return value / (scales[i] * scales[j]) }, &fromRoot)
		if !mat.EqualApprox(&fromRoot, &want, 1e-14) {
			t.Errorf("the root gives\n%v, want\n%v", mat.Formatted(&fromRoot), mat.Formatted(&want))
		}
	}
}

func TestTheAuditMeasuresPlantedErrors(t *testing.T) {
	source, _ := planted(2, 4, 2, 5)
	p := newProgram(source)
	m, s := slackAt(t, p, Options{})
	for _, m.gamma = range []float64{0, 0.1} {
		system, err := m.loadHessian(t.Context(), s)
		if err != nil {
			t.Fatal(err)
		}
		// With b = A·vec(S⁻¹) the point is on the path at η = 1.
		b := p.a.Times(s.inverse)
		read := reading{before: b, after: linalg.Scaled(1.01, b), descent: linalg.Scaled(-0.01*1.003, b)}
		solved := system.start(read.descent)
		if err := solved.refine(t.Context(), func(miss, _ float64) bool { return miss < 1e-10 }); err != nil {
			t.Fatal(err)
		}
		read.step = linalg.Scaled(1.02, solved.step())
		got := m.audit(s, system, read)
		figures := []float64{got.Decrement, got.Slack, got.Hessian, got.Gradient, got.Step}
		if !floats.EqualApprox(figures, []float64{0, 0, 0, 0.003, 0.02}, 1e-6) || got.Hold() {
			t.Errorf("got %+v", got)
		}

		shifted := *s
		shifted.constant = linalg.Plus(s.constant, -0.05, linalg.Plus(p.a.TransposeTimes(s.y), -1, s.constant))
		if got := m.audit(&shifted, system, read); math.Abs(got.Slack-0.05) > 1e-6 {
			t.Errorf("a slack that is 5%% off gives %+v", got)
		}
	}
}
