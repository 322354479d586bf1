"""Our optima agree with CVXPY's on seeded random problems."""

import cvxpy as cp
import numpy as np
import pytest

# The model back end stops at an objective good to 1e-6, and Clarabel at 1e-8.
TOLERANCE = 3e-6
SEEDS = range(4)


def optimum(objective, constraints):
    problem = cp.Problem(objective, constraints)
    problem.solve(cp.CLARABEL)
    assert problem.status == cp.OPTIMAL
    return problem.value


def assert_optimal(answer, want, tolerance=TOLERANCE):
    assert answer["status"] == "optimal"
    assert answer["objective"] == pytest.approx(want, rel=tolerance)


def write_mps(path, cost, matrix, senses, limits, bounds):
    lines = ["NAME random", "ROWS", " N cost", *(f" {sense} r{i}" for i, sense in enumerate(senses)), "COLUMNS"]
    for j, column in enumerate(matrix.T):
        lines += [f" x{j} cost {cost[j]}", *(f" x{j} r{i} {entry}" for i, entry in enumerate(column))]
    lines += ["RHS", *(f" rhs r{i} {limit}" for i, limit in enumerate(limits)), "BOUNDS"]
    for j, (lower, upper) in enumerate(bounds):
        lines += [f" LO box x{j} {lower}", f" UP box x{j} {upper}"]
    path.write_text("\n".join([*lines, "ENDATA", ""]))
    return path


@pytest.mark.parametrize("method", ["ii", "if", "if-qr"])
@pytest.mark.parametrize("seed", SEEDS)
def test_linear_program(qcompile, tmp_path, seed, method):
    random = np.random.default_rng(seed)
    cost, matrix, inside = random.normal(size=6), random.normal(size=(5, 6)), random.normal(size=6)
    limits = matrix @ inside + [0, 1, 1, -1, -1]
    lower, upper = inside - random.uniform(1, 3, 6), inside + random.uniform(1, 3, 6)
    path = write_mps(tmp_path / "lp.mps", cost, matrix, "ELLGG", limits, zip(lower, upper, strict=True))

    x = cp.Variable(6)
    excess = matrix @ x - limits
    constraints = [excess[0] == 0, excess[1:3] <= 0, excess[3:] >= 0, x >= lower, x <= upper]
    answer = qcompile.json("solve", path, "--backend", "model", "--method", method)
    assert_optimal(answer, optimum(cp.Minimize(cost @ x), constraints))
    x.value = np.array([answer["solution"][f"x{j}"] for j in range(6)])
    assert max(constraint.violation().max() for constraint in constraints) < 1e-4


def test_infeasible_linear_program(qcompile, tmp_path):
    matrix, limits = np.array([[1.0, 2.0], [1.0, 1.0]]), [1, 3]
    path = write_mps(tmp_path / "lp.mps", [1, 1], matrix, "LG", limits, [(0, 9), (0, 9)])
    x = cp.Variable(2, bounds=[0, 9])
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [matrix[0] @ x <= limits[0], matrix[1] @ x >= limits[1]])
    problem.solve(cp.CLARABEL)
    assert qcompile.json("solve", path, "--backend", "model")["status"] == problem.status == "infeasible"


@pytest.mark.parametrize("seed", SEEDS)
def test_second_order_cone_program(qcompile, tmp_path, seed):
    random = np.random.default_rng(seed)
    cost, matrix, offset = random.normal(size=4), random.normal(size=(9, 4)), random.normal(size=9)
    # The first cone is an ellipsoid, and the origin is inside both.
    matrix[0] = 0
    offset[0], offset[6] = np.linalg.norm(offset[1:6]) + 1, np.linalg.norm(offset[7:]) + 1
    lines = ["VER", "3", "OBJSENSE", "MAX", "VAR", "4 1", "F 4", "CON", "9 2", "Q 6", "Q 3"]
    lines += ["OBJACOORD", "4", *(f"{j} {entry}" for j, entry in enumerate(cost))]
    lines += ["ACOORD", "36", *(f"{i} {j} {entry}" for (i, j), entry in np.ndenumerate(matrix))]
    lines += ["BCOORD", "9", *(f"{i} {entry}" for i, entry in enumerate(offset))]
    path = tmp_path / "socp.cbf"
    path.write_text("\n".join([*lines, ""]))

    x = cp.Variable(4)
    rows = matrix @ x + offset
    want = optimum(cp.Maximize(cost @ x), [cp.SOC(rows[0], rows[1:6]), cp.SOC(rows[6], rows[7:])])
    assert_optimal(qcompile.json("solve", path, "--backend", "model"), want)


@pytest.mark.parametrize(
    ("assets", "risk", "max_trade", "backend", "tolerance"),
    [
        (3, 1, 0.05, "model", TOLERANCE),
        (6, 0.3, 0.2, "model", TOLERANCE),
        (10, 2, 1, "model", TOLERANCE),
        (2, 1, 0.2, "circuit", 1e-3),
    ],
)
def test_portfolio(qcompile, tmp_path, assets, risk, max_trade, backend, tolerance):
    random = np.random.default_rng(assets)
    prices = 50 * np.exp(np.cumsum(random.normal(0.001, 0.02, (30, assets)), axis=0))
    path = tmp_path / "prices.csv"
    np.savetxt(path, prices, delimiter=",", header=",".join(f"T{j}" for j in range(assets)), comments="")

    returns = (prices[1:] / prices[:-1] - 1)[-2 * assets :]
    mean = returns.mean(axis=0)
    w = cp.Variable(assets, nonneg=True)
    objective = -mean @ w + risk * cp.norm((returns - mean) @ w) / np.sqrt(len(returns) - 1)
    want = optimum(cp.Minimize(100 * objective), [cp.sum(w) == 1, cp.abs(w - 1 / assets) <= max_trade]) / 100
    flags = ["--assets", assets, "--risk", risk, "--max-trade", max_trade, "--backend", backend]
    assert_optimal(qcompile.json("solve", "portfolio", path, *flags), want, tolerance)


@pytest.mark.parametrize("least_squares", [False, True])
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_support_vector_machine(qcompile, save, seed, least_squares):
    random = np.random.default_rng(seed)
    points, weight = random.normal(size=(16, 3)), 0.5 + seed
    labels = np.sign(points @ random.normal(size=3) + random.normal(size=16))

    w, bias = cp.Variable(3), cp.Variable()
    shortfall = 1 - cp.multiply(labels, points @ w + bias)
    loss = cp.sum_squares(shortfall) if least_squares else cp.sum(cp.pos(shortfall))
    want = optimum(cp.Minimize(cp.sum_squares(w) + weight * loss), [])
    flags = ["--c", weight, "--backend", "model", *(["--least-squares"] if least_squares else [])]
    assert_optimal(qcompile.json("solve", "svm", save("samples", np.c_[points, labels]), *flags), want)


# The barrier method and multiplicative weights stop at a bracket of this relative width.
BRACKETS = {"barrier": 1e-3, "mw": 0.05}


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_semidefinite_program(qcompile, tmp_path, seed):
    random = np.random.default_rng(seed)
    constant, *matrices = [m + m.T for m in random.normal(size=(4, 4, 4))]
    matrices[0] = np.eye(4)
    # The identity is strictly feasible for the dual, and a large first variable for the primal.
    cost = np.trace(matrices, axis1=1, axis2=2)
    lines = ["3", "1", "4", " ".join(map(str, cost))]
    for k, matrix in enumerate([constant, *matrices]):
        lines += [f"{k} 1 {i + 1} {j + 1} {entry}" for (i, j), entry in np.ndenumerate(matrix) if i <= j]
    path = tmp_path / "sdp.dat-s"
    path.write_text("\n".join([*lines, ""]))

    x = cp.Variable(3)
    want = optimum(cp.Minimize(cost @ x), [sum(x[k] * matrices[k] for k in range(3)) >> constant])
    gap = BRACKETS["barrier"]
    assert_optimal(qcompile.json("solve", path, "--backend", "model", "--gap", gap), want, gap)


@pytest.mark.parametrize("method", BRACKETS)
def test_maxcut_relaxation(qcompile, save, method):
    random = np.random.default_rng(1)
    edges = np.array([(i, j) for j in range(6) for i in range(j) if j == i + 1 or random.random() < 0.5])

    x = cp.Variable((6, 6), PSD=True)
    want = optimum(cp.Maximize(sum(1 - x[i, j] for i, j in edges) / 2), [cp.diag(x) == 1])
    flags = ["--method", method, "--gap", BRACKETS[method], "--backend", "model"]
    assert_optimal(qcompile.json("solve", "maxcut", save("edges", edges), *flags), want, BRACKETS[method])
