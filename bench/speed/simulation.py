"""State-vector simulation, against Qulacs, Qiskit Aer and qsim."""

import os
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from speed.measure import Bench, Peer, Stopwatch, Work
from speed.report import Report

# How far a peer's state may be from ours, by the precision that it works in.
DOUBLE_TOLERANCE = 1e-10
SINGLE_TOLERANCE = 1e-3
REPEATS = 2


def write_circuit(path: Path, qubits: int, gates: int) -> Path:
    random = np.random.default_rng(1)
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{qubits}];"]
    for name in random.choice(["h", "t", "s", "cx"], gates):
        operands = random.choice(qubits, 2 if name == "cx" else 1, replace=False)
        lines.append(f"{name} {','.join(f'q[{q}]' for q in operands)};")
    path.write_text("\n".join([*lines, ""]))
    return path


def _read_circuit(path: Path) -> tuple[int, list[tuple[str, list[int]]]]:
    lines = path.read_text().splitlines()[2:]
    register, *gates = [(line.split()[0], [int(n) for n in re.findall(r"\d+", line)]) for line in lines]
    return register[1][0], gates


def _keep(state: Any, path: Path) -> str:
    name = f"{path}.peer"
    np.asarray(state, dtype=complex).tofile(name)
    return name


def with_qulacs(path: Path, watch: Stopwatch, *, fuse: bool) -> str:
    from qulacs import QuantumCircuit, QuantumState
    from qulacs.circuit import QuantumCircuitOptimizer

    qubits, gates = _read_circuit(path)
    circuit = QuantumCircuit(qubits)
    kinds = {"h": "H", "t": "T", "s": "S", "cx": "CNOT"}
    for name, operands in gates:
        getattr(circuit, f"add_{kinds[name]}_gate")(*operands)
    with watch:
        if fuse:
            QuantumCircuitOptimizer().optimize_light(circuit)
        state = QuantumState(qubits)
        circuit.update_quantum_state(state)
    return _keep(state.get_vector(), path)


def with_aer(path: Path, watch: Stopwatch, *, threads: int) -> str:
    from qiskit import qasm2
    from qiskit_aer import AerSimulator

    circuit = qasm2.load(path)
    circuit.save_statevector()
    simulator = AerSimulator(method="statevector", max_parallel_threads=threads)
    with watch:
        result = simulator.run(circuit, shots=1).result()
    return _keep(result.get_statevector(), path)


def with_qsim(path: Path, watch: Stopwatch, *, threads: int, fused_qubits: int) -> str:
    import cirq
    import qsimcirq

    qubits, gates = _read_circuit(path)
    wires = cirq.LineQubit.range(qubits)
    kinds = {"h": cirq.H, "t": cirq.T, "s": cirq.S, "cx": cirq.CNOT}
    circuit = cirq.Circuit(kinds[name](*(wires[q] for q in operands)) for name, operands in gates)
    options = qsimcirq.QSimOptions(cpu_threads=threads, max_fused_gate_size=fused_qubits)
    simulator = qsimcirq.QSimSimulator(options, circuit_memoization_size=1)
    # The first run translates the circuit from Cirq, which is not to be timed.
    simulator.simulate(circuit, qubit_order=wires[::-1])
    with watch:
        result = simulator.simulate(circuit, qubit_order=wires[::-1])
    return _keep(result.final_state_vector, path)


def compare(bench: Bench, report: Report) -> str:
    qubits, gates, threads = 16 if bench.quick else 22, 2000, os.cpu_count() or 1
    circuit = write_circuit(bench.folder / "random.qasm", qubits, gates)
    work = Work(write_circuit(bench.folder / "warm-up.qasm", 14, 200), [circuit] * REPEATS, threads)
    ours = bench.time_ours("simulation", work)
    state = np.fromfile(ours.answers[0], dtype=complex)
    report.add("qcompile", ours, ours, "double precision")

    def against(tool: str, ratio: float, tolerance: float, settings: dict[str, Peer]) -> None:
        timings = []
        for name, timing in report.run_peers(settings, work):
            distance = float(np.linalg.norm(np.fromfile(timing.answers[0], dtype=complex) - state))
            report.add(name, timing, ours, f"{distance:.1e} from our state")
            report.check(distance <= tolerance, f"the state from {name} is {distance:.1e} from ours")
            timings.append(timing)
        if timings:
            report.speed_target(tool, min(timings, key=lambda timing: timing.wall), ours, ratio)

    qulacs: dict[str, Peer] = {
        "Qulacs": partial(with_qulacs, fuse=False),
        "Qulacs, gates merged": partial(with_qulacs, fuse=True),
    }
    qsim: dict[str, Peer] = {
        f"qsim, single precision, fusing {size} qubits": partial(with_qsim, threads=threads, fused_qubits=size)
        for size in (2, 3, 4)
    }
    against("Qulacs at its best", 4, DOUBLE_TOLERANCE, qulacs)
    against("Aer", 1, DOUBLE_TOLERANCE, {"Aer": partial(with_aer, threads=threads)})
    against("qsim at its best", 0.5, SINGLE_TOLERANCE, qsim)
    return f"Simulation of {gates:,} H, T, S and CNOT gates on {qubits} qubits, on {threads} threads"
