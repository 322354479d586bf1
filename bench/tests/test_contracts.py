"""Aer's simulation of emitted circuits gives what NumPy computes from the input files, global phase included."""

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from scipy.linalg import block_diag, expm

from circuits import block, distance, header, load

EPS = 1e-3
# Each bit of a phase gradient doubles the cost of Aer's simulation.
GRADIENT_EPS = 0.05
ROUNDING = 1e-7
PAULIS = {"x": [[0, 1], [1, 0]], "y": [[0, -1j], [1j, 0]], "z": [[1, 0], [0, -1]]}

A = np.array([[0.9, -0.4], [0.2, 0.7]])
B = np.array([[-0.3, 0.5], [0.8, 0.1]])
WIDE = np.array([[0.5, -1.0, 0.0], [0.25, 0.75, -0.5]])
V = np.array([0.6, -1.1])
WORDS = np.array([2, 0, 3, 1, 3])


def permutation(size, image):
    return np.eye(size)[:, [image(j) for j in range(size)]]


def error_for(style):
    return GRADIENT_EPS if style in ("lookup", "sparse") else EPS


def assert_encodes(text, matrix, eps):
    rows, columns = matrix.shape
    got = block(load(text), ["q_data"], columns)
    assert distance(got, matrix / header(text, "alpha")) <= eps, got[:rows] * header(text, "alpha")


@pytest.mark.parametrize("axis", PAULIS)
@pytest.mark.parametrize(("angle", "radians"), [("0.3", 0.3), ("-3*pi/4", -0.75 * np.pi), ("2*pi", 2 * np.pi)])
def test_rotation(qcompile, axis, angle, radians):
    circuit = load(qcompile("emit", "rotation", f"--angle={angle}", "--axis", axis, "--eps", 1e-10))
    assert distance(block(circuit, ["q_data"]), expm(-0.5j * radians * np.array(PAULIS[axis]))) <= 1e-10


LOGIC = {
    "toffoli --size 3": (["q_controls", "q_target"], permutation(16, lambda j: j ^ 8 if j % 8 == 7 else j)),
    "reflection --size 4": (["q_data"], np.diag([-1] + [1] * 15)),
    "comparator --size 2": (
        ["q_left", "q_right", "q_target"],
        permutation(32, lambda j: j ^ 16 * (j % 4 < j // 4 % 4)),
    ),
    **{
        f"adder --size 3 --style {style}": (["q_addend", "q_sum"], permutation(64, lambda j: (j + j % 8 * 8) % 64))
        for style in ("ripple", "lookahead")
    },
}


@pytest.mark.parametrize("flags", LOGIC)
@pytest.mark.parametrize("version", [2, 3])
def test_logic_with_feed_forward(qcompile, flags, version):
    ports, want = LOGIC[flags]
    circuit = load(qcompile("emit", *flags.split(), "--qasm", version))
    assert "if_else" in circuit.count_ops()
    for seed in range(4):
        assert distance(block(circuit, ports, seed=seed), want) <= ROUNDING


def test_a_missing_correction_is_noticed(qcompile):
    ports, want = LOGIC["toffoli --size 3"]
    lines = qcompile("emit", "toffoli", "--size", 3).splitlines()
    circuit = load("\n".join(line for line in lines if not (line.startswith("if") and " cz " in line)))
    assert max(distance(block(circuit, ports, seed=seed), want) for seed in range(4)) > 1


def test_phase_adder(qcompile):
    circuit = load(qcompile("emit", "phase-adder", "--size", 4, "--eps", EPS))
    assert distance(block(circuit, ["q_angle"]), np.diag(np.exp(2j * np.pi * np.arange(16) / 16))) <= EPS


def test_uniform(qcompile):
    circuit = load(qcompile("emit", "uniform", "--size", 6, "--eps", EPS))
    assert distance(block(circuit, ["q_data"], 1), np.full(6, 6**-0.5)) <= EPS


@pytest.mark.parametrize("form", [[], ["--unitary"]], ids=["measured", "unitary"])
@pytest.mark.parametrize("style", ["qrom", "select-swap", "borrowed", "bucket-brigade", "unlookup"])
def test_lookup(qcompile, save, style, form):
    generator = ["unlookup"] if style == "unlookup" else ["qram", "--style", style]
    circuit = load(qcompile("emit", *generator, "--data", save("words", WORDS), *form))
    table = np.pad(WORDS, (0, 3))
    want = permutation(32, lambda j: j ^ table[j % 8] << 3)
    for seed in range(2):
        assert distance(block(circuit, ["q_addr", "q_data"], seed=seed), want) <= ROUNDING


@pytest.mark.parametrize("style", ["multiplexed", "lookup", "min-depth"])
def test_state_preparation(qcompile, save, style):
    vector, eps = np.array([0.3, -1.2, 0.7]), error_for(style)
    circuit = load(qcompile("emit", "state-prep", "--vector", save("v", vector), "--style", style, "--eps", eps))
    assert distance(block(circuit, ["q_data"], 1), vector / np.linalg.norm(vector)) <= eps


@pytest.mark.parametrize("style", ["multiplexed", "lookup", "sparse", "min-depth"])
def test_block_encoding(qcompile, save, style):
    eps = error_for(style)
    text = qcompile("emit", "block-encoding", "--matrix", save("a", A), "--style", style, "--eps", eps)
    alpha = np.linalg.norm(abs(A), 2) if style == "sparse" else np.linalg.norm(A)
    assert header(text, "alpha") == pytest.approx(alpha, rel=1e-3 if style == "sparse" else 1e-12)
    assert_encodes(text, A, eps)


def test_controlled_block_encoding(qcompile, save):
    flags = ["--matrix", save("a", A), "--style", "multiplexed", "--eps", EPS, "--controlled"]
    got = block(load(qcompile("emit", "block-encoding", *flags)), ["q_data", "q_control"])
    assert distance(got, block_diag(np.eye(2), A / np.linalg.norm(A))) <= EPS


@pytest.mark.parametrize(("generator", "want"), [("block-encoding", WIDE), ("transpose", WIDE.T)])
def test_rectangular_matrix(qcompile, save, generator, want):
    text = qcompile("emit", generator, "--matrix", save("a", WIDE), "--style", "multiplexed", "--eps", EPS)
    assert_encodes(text, want, EPS)


COMBINATIONS = {
    "matrix-sum": A + B,
    "matrix-product": A @ B,
    "kronecker-product": np.kron(A, B),
    "direct-sum": block_diag(A, B),
    "block-assembly": np.pad(A, (0, 1)) + np.pad(B, (1, 0)),
}


@pytest.mark.parametrize("generator", COMBINATIONS)
def test_combination(qcompile, save, generator):
    flags = ["--matrix", save("a", A), "--second", save("b", B), "--style", "multiplexed", "--eps", EPS]
    assert_encodes(qcompile("emit", generator, *flags), COMBINATIONS[generator], EPS)


def test_arrowhead(qcompile, save):
    flags = ["--vector", save("u", [0.5, 2.0, -0.6, 0.9]), "--cones", "1,3", "--style", "multiplexed", "--eps", EPS]
    want = block_diag(0.5, [[2, -0.6, 0.9], [-0.6, 2, 0], [0.9, 0, 2]])
    assert_encodes(qcompile("emit", "arrowhead", *flags), want, EPS)


def test_singular_value_transform(qcompile, save):
    coefficients = [0.0, 0.5, 0.0, -0.3]
    text = qcompile("emit", "qsvt", "--matrix", save("a", A), "--polynomial", save("p", coefficients), "--eps", EPS)
    left, values, right = np.linalg.svd(A / np.linalg.norm(A))
    assert_encodes(text, left @ np.diag(chebyshev.chebval(values, coefficients)) @ right, EPS)


def test_inverse(qcompile, save):
    assert_encodes(qcompile("emit", "inverse", "--matrix", save("a", A), "--eps", EPS), np.linalg.inv(A), EPS)


def test_matrix_vector(qcompile, save):
    circuit = load(qcompile("emit", "matrix-vector", "--matrix", save("a", A), "--vector", save("v", V), "--eps", EPS))
    assert distance(block(circuit, ["q_data"], 1), A @ V / np.linalg.norm(A) / np.linalg.norm(V)) <= EPS


@pytest.mark.parametrize("style", ["adiabatic", "kernel-reflection"])
def test_linear_solver(qcompile, save, style):
    eps = 0.02
    flags = ["--matrix", save("a", A), "--vector", save("b", V), "--style", style, "--eps", eps]
    state = block(load(qcompile("emit", "qlss", *flags)), ["q_data"], 1)
    solution = np.linalg.solve(A, V)
    assert np.linalg.norm(state) ** 2 > 0.25
    assert distance(state / np.linalg.norm(state), solution / np.linalg.norm(solution)) <= eps


def test_amplification(qcompile, save):
    circuit = load(
        qcompile("emit", "amplify", "--vector", save("v", V), "--amplitude", 0.2, "--steps", 2, "--eps", EPS)
    )
    assert distance(block(circuit, ["q_data"], 1), np.sin(5 * np.arcsin(0.2)) * V / np.linalg.norm(V)) <= EPS


def test_gibbs_state(qcompile, save):
    hamiltonian = A + A.T
    text = qcompile("emit", "gibbs", "--matrix", save("h", hamiltonian), "--eps", EPS)
    shifted = hamiltonian + (1 - np.linalg.eigvalsh(hamiltonian)[0]) * np.eye(2)
    want = expm(-shifted / 2).reshape(-1) / header(text, "alpha")
    assert distance(block(load(text), ["q_data", "q_copy"], 1), want) <= EPS
