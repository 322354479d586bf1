package ipm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

func syntheticPortfolio(t *testing.T, assets int) *problems.ConeProgram {
	t.Helper()
	options := problems.DefaultPortfolioOptions()
	options.Assets = assets
	program, err := problems.NewPortfolio(nil, options)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func solveDense(t *testing.T, m mat.Matrix, rhs []float64) []float64 {
	t.Helper()
	var x mat.VecDense
	if err := x.SolveVec(mat.DenseCopyOf(m), mat.NewVecDense(len(rhs), rhs)); err != nil {
		t.Fatal(err)
	}
	return x.RawVector().Data
}

// nearbyLoop returns a loop at a feasible point that is off the central path.
func nearbyLoop(t *testing.T, source *problems.ConeProgram, options Options) *loop {
	t.Helper()
	l, err := newLoop(t.Context(), embeddedPath(newProgram(source, options.Levers.RescaleProgram)), options)
	if err != nil {
		t.Fatal(err)
	}
	l.point = linalg.Plus(l.point, 0.1, l.orthonormalBasis().Times(gaussian(rand.New(rand.NewPCG(3, 0)), l.conic)))
	return l
}

func TestEmbeddingIsThePapers(t *testing.T) {
	const assets = 3
	l := nearbyLoop(t, syntheticPortfolio(t, assets), Options{Method: Infeasible})
	if len(l.start) != 14*assets+6 || l.distance(l.start) != 0 || floats.Norm(l.residual(l.start), 2) > roundoff {
		t.Errorf("the start %v is not a feasible central point of 14n+6 entries", l.start)
	}
	// Eq 15: at any feasible point the gap is θ.
	theta := l.y(l.point)[l.free-1]
	if mu, gap := l.mu(l.point), l.gap(l.point); math.Abs(mu-theta) > roundoff || theta < 1 && math.Abs(gap-theta) > roundoff {
		t.Errorf("μ = %g and the gap is %g, but θ = %g", mu, gap, theta)
	}
}

// TestEverySystemGivesNewtonsDirection solves each form of the system exactly,
// and checks the result in eqs 19 and 22 or D2 written out densely.
func TestEverySystemGivesNewtonsDirection(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	general, _ := plantedProgram(random, cones{1, 3, 1, 4, 1}, 4, false)
	exactLevers := Tuned()
	exactLevers.Regularize = false
	for _, source := range []*problems.ConeProgram{syntheticPortfolio(t, 3), general} {
		for _, method := range []Method{Infeasible, Feasible, FeasibleQR} {
			for i, levers := range []Levers{{}, {RescaleTheta: true}, exactLevers} {
				for _, nesterovTodd := range []bool{false, true} {
					t.Run(fmt.Sprint(source.Name, method, i, nesterovTodd), func(t *testing.T) {
						checkDirection(t, nearbyLoop(t, source, Options{Method: method, Levers: levers, NesterovTodd: nesterovTodd}))
					})
				}
			}
		}
	}
}

func checkDirection(t *testing.T, l *loop) {
	const sigma = 0.7
	if !l.Method.feasible() {
		l.y(l.point)[0] += 0.05
	}
	system := l.newton(false)
	target := l.aimAt(system, sigma)
	u := solveDense(t, system.matrix, system.rhs(target))
	direction := system.direction(target, u)
	if left := floats.Norm(l.residual(linalg.Plus(l.point, 1, direction)), 2); left > roundoff {
		t.Errorf("a full step leaves the residual %g", left)
	}
	x, s := system.framed(l.point)
	dx, ds := system.framed(direction)
	linearized := linalg.Plus(apply(arrowhead(l.cones, s), linalg.Plus(x, 1, dx)), 1, apply(arrowhead(l.cones, x), ds))
	if want := linalg.Scaled(sigma*l.mu(l.point), l.cones.identity()); !floats.EqualApprox(linearized, want, roundoff) {
		t.Errorf("the linearised product is %v, want %v", linearized, want)
	}

	noisy := linalg.Plus(u, 0.01, gaussian(rand.New(rand.NewPCG(4, 0)), len(u)))
	if projected := system.project(system.rhs(target), noisy); floats.Distance(projected, u, 2) >= floats.Distance(noisy, u, 2) {
		t.Error("projection did not bring a noisy solution closer")
	}
}

func TestArrowheadsAreBlocksOfTheMatrix(t *testing.T) {
	for _, levers := range []Levers{{}, Tuned()} {
		system := nearbyLoop(t, syntheticPortfolio(t, 3), Options{Method: Infeasible, Levers: levers}).newton(true)
		rest := mat.DenseCopyOf(system.matrix)
		for _, a := range system.arrowheads {
			block := rest.Slice(a.Row, a.Row+len(a.Vector), a.Col, a.Col+len(a.Vector)).(*mat.Dense)
			block.Sub(block, arrowhead(a.Cones, a.Vector))
		}
		constraints, dim := system.constraints.Dims()
		if left := mat.Norm(rest.Slice(constraints, dim, 0, dim), 2); left > roundoff {
			t.Errorf("the arrowheads leave %g of the complementarity rows", left)
		}
	}
}

// TestGapIsThePapersInAnyUnits states one point of the published embedding in
// rescaled units, with another length.
func TestGapIsThePapersInAnyUnits(t *testing.T) {
	source := syntheticPortfolio(t, 4)
	l := nearbyLoop(t, source, Options{Method: Infeasible})
	system := l.newton(false)
	target := l.aimAt(system, 0.5)
	point := linalg.Plus(l.point, 1, system.direction(target, solveDense(t, system.matrix, system.rhs(target))))

	rescaled := embeddedPath(newProgram(source, true))
	units := slices.Concat(rescaled.primalUnits, []float64{1}, rescaled.multiplierUnits, []float64{1},
		rescaled.slackUnits, []float64{rescaled.objectiveUnit})
	if got, want := rescaled.gap(linalg.Scaled(7, over(point, units))), l.mu(point); math.Abs(got-want) > roundoff {
		t.Errorf("the gap is %g, want %g", got, want)
	}
}
