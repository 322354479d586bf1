"""Every generator, in every style, loads in other tools and has the counts that `count` prints."""

from collections import Counter

import pytest
import pyzx
from antlr4 import PredictionMode
from antlr4.atn.ParserATNSimulator import ParserATNSimulator

from circuits import CLIFFORD_GATES, T_GATES, gate_names, load, t_depth

# Qiskit's OpenQASM 3 parser is slow, so the circuits are kept to some thousands of lines.
COARSE = ["--eps", 0.3]
SMALL = ["--size", 3]
SMALLER = {
    "rotation": ["--angle", 0.7],
    "and": [],
    "min-eigenvalue": ["--size", 2, "--bits", 1],
    "trace-search": ["--size", 2, "--bits", 1, "--steps", 0],
}


def pytest_generate_tests(metafunc):
    cases = []
    for generator in metafunc.config.qcompile.json("list")["generators"]:
        name = generator["name"]
        size = SMALLER.get(name, ["--size", 2] if "--matrix" in generator["flags"] else SMALL)
        for style in generator["styles"] or [None]:
            flags = [name, *size, *COARSE, *(["--style", style] if style else [])]
            cases.append(pytest.param(flags, id=f"{name}-{style}" if style else name))
    metafunc.parametrize("flags", cases)


@pytest.fixture(autouse=True)
def quick_parser(monkeypatch):
    """Put Qiskit's OpenQASM 3 parser in its SLL mode, which is ten times faster and accepts no more text.

    The other test files leave the parser as it is.
    """
    construct = ParserATNSimulator.__init__

    def construct_quick(self, *args):
        construct(self, *args)
        self.predictionMode = PredictionMode.SLL

    monkeypatch.setattr(ParserATNSimulator, "__init__", construct_quick)


@pytest.mark.parametrize("version", [2, 3])
def test_qiskit_counts_the_same(qcompile, flags, version):
    circuit = load(qcompile("emit", *flags, "--qasm", version))
    names = Counter(gate_names(circuit))
    assert set(names) <= T_GATES | CLIFFORD_GATES | {"measure", "reset"}

    theirs = {
        "t_count": sum(names[gate] for gate in T_GATES),
        "t_depth": t_depth(circuit),
        "measurements": names["measure"] + names["reset"],
        "qubits": circuit.num_qubits,
    }
    ours = qcompile.json("count", *flags)["resources"]
    assert theirs == {key: ours[key] for key in theirs}


def test_pyzx_reads_the_unitary_form(qcompile, flags):
    circuit = pyzx.Circuit.from_qasm(qcompile("emit", *flags, "--unitary", "--flat"))
    ours = qcompile.json("count", *flags, "--unitary")["resources"]
    assert (circuit.tcount(), circuit.qubits) == (ours["t_count"], ours["qubits"])
