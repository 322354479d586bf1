"""Rotation synthesis, against nwqec, Qiskit's gridsynth and pygridsynth."""

import json
import re
from pathlib import Path

import numpy as np

from speed.measure import Bench, Stopwatch, Timing, Work
from speed.report import Report

EPS = 1e-10
# Qiskit and pygridsynth take an error that is twice the operator norm.
DIAMOND_EPS = 2 * EPS
# nwqec drops an angle's later digits.
ANGLE_DECIMALS = 5
# A word's matrix is multiplied out in doubles.
ROUNDING = 1e-13
PHASES = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}
MATRICES = {
    "h": np.array([[1, 1], [1, -1]]) / np.sqrt(2),
    "x": np.array([[0, 1], [1, 0]]),
    "y": np.array([[0, -1j], [1j, 0]]),
    "w": np.eye(2),  # A global phase.
    **{name: np.diag([1, np.exp(0.25j * np.pi * eighths)]) for name, eighths in PHASES.items()},
}

Words = list[list[str]]


def with_nwqec(path: Path, watch: Stopwatch) -> Words:
    import nwqec

    circuits = [nwqec.Circuit(1).rz(0, angle) for angle in _angles(path)]
    with watch:
        results = [nwqec.to_clifford_t(circuit, rz_err="per-gate", epsilon=EPS) for circuit in circuits]
    return [re.findall(r"^(?!qreg)(\w+) q\[0\];", result.to_qasm(), re.MULTILINE) for result in results]


def with_qiskit(path: Path, watch: Stopwatch) -> Words:
    from qiskit.synthesis import gridsynth_rz

    angles = _angles(path)
    with watch:
        circuits = [gridsynth_rz(angle, DIAMOND_EPS) for angle in angles]
    return [[step.name for step in circuit.data] for circuit in circuits]


def with_pygridsynth(path: Path, watch: Stopwatch) -> Words:
    from mpmath import mpf
    from pygridsynth.gridsynth import gridsynth_gates

    angles = _angles(path)
    with watch:
        products = [gridsynth_gates(mpf(angle), mpf(DIAMOND_EPS), up_to_phase=True) for angle in angles]
    return [list(reversed(product.lower())) for product in products]


def _angles(path: Path) -> list[float]:
    return list(json.loads(path.read_text())["angles"])


def error(word: list[str], angle: float) -> float:
    """Return the distance from Rz(angle) in operator norm, up to global phase."""
    rest = np.diag(np.exp([0.5j * angle, -0.5j * angle]))
    for gate in word:
        rest = MATRICES[gate] @ rest
    return float(np.linalg.norm(rest - np.exp(1j * np.angle(np.trace(rest))) * np.eye(2), 2))


def compare(bench: Bench, report: Report) -> str:
    angles = np.random.default_rng(1).uniform(0, 2 * np.pi, 20 if bench.quick else 300).round(ANGLE_DECIMALS).tolist()
    work = Work(bench.save("warm-up", eps=EPS, angles=[1, 2]), [bench.save("angles", eps=EPS, angles=angles)])
    ours = bench.time_ours("rotations", work)

    def record(name: str, timing: Timing) -> float:
        words = timing.answers[0]
        worst = max(error(word, angle) for word, angle in zip(words, angles, strict=True))
        t_count = sum(gate in ("t", "tdg") for word in words for gate in word) / len(words)
        report.add(name, timing, ours, f"{t_count:.2f} T an angle, errors to {worst:.2e}")
        report.check(worst <= EPS + ROUNDING, f"a word from {name} has the error {worst:.2e}")
        return t_count

    our_t = record("qcompile", ours)
    peers = {"nwqec": with_nwqec, "Qiskit": with_qiskit, "pygridsynth": with_pygridsynth}
    timings = dict(report.run_peers(peers, work))
    if timings:
        least_t = min(record(name, timing) for name, timing in timings.items())
        fastest = min(timings, key=lambda name: timings[name].wall)
        report.speed_target(f"the fastest peer, {fastest}", timings[fastest], ours, 5)
        report.target(our_t <= least_t + 1, f"at most 1 T more than any peer ({our_t - least_t:+.2f})")
    return f"Synthesis of {len(angles)} random rotations at {EPS:g}, on one thread"
