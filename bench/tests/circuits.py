"""Reads our OpenQASM with Qiskit, and simulates it with Aer."""

import re

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit_aer import AerSimulator

T_GATES = {"t", "tdg"}
CLIFFORD_GATES = {"h", "s", "sdg", "x", "y", "z", "cx", "cz"}
# Wider circuits, those with a phase gradient above all, are run as matrix product states.
MAX_DENSE_QUBITS = 16


def header(text, key):
    return float(re.search(rf"^// {key}: (\S+)$", text, re.MULTILINE)[1])


def load(text):
    """Return the circuit with its gate definitions spelt out, and the global phase of its header."""
    loaded = qasm2.loads(text, strict=True) if text.startswith("OPENQASM 2") else qasm3.loads(text)
    flat = loaded.copy_empty_like()
    flat.global_phase += header(text, "global_phase")
    _spell_out(flat, loaded, loaded.qubits)
    return flat


def _spell_out(flat, circuit, qubits):
    wires = dict(zip(circuit.qubits, qubits, strict=True))
    for step in circuit.data:
        operands = [wires[q] for q in step.qubits]
        if step.name.startswith("g_"):
            _spell_out(flat, step.operation.definition, operands)
        else:
            flat._append(step.replace(qubits=operands))


def gate_names(circuit):
    """Yield the name of every operation, those under a condition included."""
    for step in circuit.data:
        if step.name == "if_else":
            for block in step.operation.blocks:
                yield from gate_names(block)
        else:
            yield step.name


def t_depth(circuit):
    return circuit.depth(lambda step: step.name in T_GATES)


def block(circuit, ports, inputs=None, seed=1):
    """Return the matrix on the named registers, lowest first, where all others start and end in zero.

    Its columns are the first `inputs` basis states, or all of them. They are entangled with a reference
    register and run at once, so they share one branch of measurement outcomes, and a phase between them shows.
    """
    registers = {register.name: register for register in circuit.qregs}
    wires = [qubit for port in ports for qubit in registers[port]]
    columns = inputs or 2 ** len(wires)
    reference = QuantumRegister((columns - 1).bit_length(), "reference")
    whole = QuantumCircuit(*circuit.qregs, reference, *circuit.cregs)
    for source, wire in zip(reference, wires, strict=False):
        whole.h(source)
        whole.cx(source, wire)
    whole.compose(circuit, circuit.qubits, circuit.clbits, inplace=True)

    places = [whole.find_bit(qubit).index for qubit in [*wires, *reference]]
    indices = [sum((k >> i & 1) << place for i, place in enumerate(places)) for k in range(columns << len(wires))]
    whole.save_amplitudes(indices)
    # Aer's methods differ in whether they apply the circuit's phase, so it is applied here.
    phase, whole.global_phase = whole.global_phase, 0
    method = "statevector" if whole.num_qubits <= MAX_DENSE_QUBITS else "matrix_product_state"
    simulator = AerSimulator(method=method, max_parallel_threads=1, enable_truncation=False, fusion_enable=False)
    amplitudes = simulator.run(whole, shots=1, seed_simulator=seed).result().data()["amplitudes"]
    return np.exp(1j * phase) * np.sqrt(2**reference.size) * np.reshape(amplitudes, (columns, -1)).T


def distance(got, want):
    """Return the operator norm of the difference, with `want` padded by rows of zeros."""
    want = np.reshape(want, (len(want), -1))
    return np.linalg.norm(got - np.pad(want, ((0, len(got) - len(want)), (0, 0))), 2)
