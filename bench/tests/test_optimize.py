"""Circuits that Qiskit exports pass through `optimize` unchanged in effect."""

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3, transpile
from qiskit.circuit import library
from qiskit.circuit.random import random_circuit, random_clifford_circuit
from qiskit.quantum_info import Operator, random_unitary
from qiskit_aer import AerSimulator

from circuits import CLIFFORD_GATES, T_GATES, block, distance, gate_names, load

EPS = 1e-6
EXPORTERS = {2: qasm2.dumps, 3: qasm3.dumps}


def holding(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


def toffoli_network(seed):
    random = np.random.default_rng(seed)
    circuit = QuantumCircuit(5)
    for _ in range(12):
        circuit.compose(random_clifford_circuit(5, 2, ["cx", "s", "h", "x"], seed=random), inplace=True)
        circuit.ccx(*random.permutation(5)[:3].tolist())
        circuit.t(int(random.integers(5)))
    return circuit


def every_standard_gate():
    random = np.random.default_rng(1)
    circuit = QuantumCircuit(4)
    for name, gate in library.get_standard_gate_name_mapping().items():
        if name not in ("measure", "reset", "delay", "global_phase"):
            bound = gate.base_class(*random.uniform(-3, 3, len(gate.params)))
            circuit.append(bound, random.permutation(4)[: gate.num_qubits].tolist())
    return circuit


CIRCUITS = {
    "standard-gates": every_standard_gate(),
    "qft": holding(library.QFTGate(4)),
    "mcx": holding(library.MCXGate(4, ctrl_state=5)),
    "controlled-ry": holding(library.RYGate(0.4).control(2, annotated=False)),
    "unitary": holding(library.UnitaryGate(random_unitary(4, seed=1))),
    "state": holding(library.StatePreparation([0.3, -0.5, 0.1, 0.7, 0, 0.2, -0.9, 0.4], normalize=True)),
    "adder": holding(library.HalfAdderGate(2)),
    "ansatz": library.efficient_su2(3, reps=1).assign_parameters(np.linspace(-2, 3, 12)),
    "transpiled": transpile(holding(library.QFTGate(3)), basis_gates=["rz", "sx", "ecr"], seed_transpiler=1),
    **{f"random-{seed}": random_circuit(4, 6, seed=seed) for seed in range(4)},
    **{f"toffolis-{seed}": toffoli_network(seed) for seed in range(2)},
}


@pytest.fixture
def optimize(qcompile, tmp_path):
    def run(text, *flags):
        source, result = tmp_path / "in.qasm", tmp_path / "out.qasm"
        source.write_text(text)
        report = qcompile.json("optimize", source, "-o", result, "--eps", EPS, *flags)
        circuit = load(result.read_text())
        names = list(gate_names(circuit))
        assert set(names) <= T_GATES | CLIFFORD_GATES | {"measure", "reset"}
        assert sum(name in T_GATES for name in names) == report["after"]["t_count"] <= report["before"]["t_count"]
        return circuit

    return run


@pytest.mark.parametrize("version", EXPORTERS)
@pytest.mark.parametrize("name", CIRCUITS)
def test_operator_is_kept(optimize, name, version):
    want = Operator(CIRCUITS[name]).data
    got = Operator(optimize(EXPORTERS[version](CIRCUITS[name]))).data
    # Qiskit's exporters drop global phases.
    phase = np.exp(1j * np.angle(np.vdot(want, got)))
    assert distance(got, phase * want) <= EPS


@pytest.mark.parametrize("effort", [1, 2, 3])
def test_global_phase_is_kept(optimize, effort):
    circuit = toffoli_network(5)
    circuit.rz(0.3, 0)
    circuit.cp(1.1, 1, 2)
    got = Operator(optimize(qasm2.dumps(circuit), "--effort", effort)).data
    assert distance(got, Operator(circuit).data) <= EPS


def test_added_ancillas_end_clean(optimize):
    circuit = toffoli_network(7)
    result = optimize(qasm2.dumps(circuit), "--effort", 3, "--ancillas", 4)
    assert result.num_qubits > circuit.num_qubits
    for seed in range(3):
        assert distance(block(result, ["q"], seed=seed), Operator(circuit).data) <= EPS


@pytest.mark.parametrize("version", EXPORTERS)
def test_teleportation_keeps_its_feed_forward(optimize, version):
    first, second, check = (ClassicalRegister(1, name) for name in ("first", "second", "check"))
    circuit = QuantumCircuit(QuantumRegister(3, "q"), first, second, check)
    circuit.u(1.1, 0.4, -0.8, 0)
    circuit.h(1)
    circuit.cx(1, 2)
    circuit.cx(0, 1)
    circuit.h(0)
    circuit.measure([0, 1], [0, 1])
    with circuit.if_test((second, 1)):
        circuit.x(2)
    with circuit.if_test((first, 1)):
        circuit.z(2)
    circuit.append(library.UGate(1.1, 0.4, -0.8).inverse(), [2])
    circuit.measure(2, 2)

    result = optimize(EXPORTERS[version](circuit), "--qasm", version)
    counts = AerSimulator().run(result, shots=200, seed_simulator=1).result().get_counts()
    assert set(counts) == {"0 0 0", "0 0 1", "0 1 0", "0 1 1"}
