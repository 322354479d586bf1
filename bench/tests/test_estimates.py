"""QREF output validates, and surface-code estimates agree with Microsoft's estimator."""

import json

import pytest
from qdk.estimator import LogicalCounts
from qref import SchemaV1
from qref.verification import verify_topology

COMMANDS = [
    "count rotation --angle 0.3",
    "count qram --size 100",
    "count block-encoding --size 16 --style lookup",
    "count qlss --size 4 --style kernel-reflection",
]
HARDWARE = ["ns-e3", "ns-e4", "us-e3", "us-e4"]


def t_count(routine):
    """Return a routine's T-count, and check that it is the sum over its children."""
    total = next(resource.value for resource in routine.resources if resource.name == "t_count")
    if routine.children:
        assert total == sum(map(t_count, routine.children))
    return total


@pytest.mark.parametrize("command", [*COMMANDS, "estimate portfolio --assets 3 --backend model"])
def test_qref(qcompile, command):
    document = SchemaV1.model_validate(json.loads(qcompile(*command.split(), "--format", "qref")))
    assert verify_topology(document).is_valid
    assert t_count(document.program) == qcompile.json(*command.split())["resources"]["t_count"]


@pytest.mark.parametrize(("hardware", "budget"), [*((name, 1e-3) for name in HARDWARE), ("ns-e3", 0.05)])
@pytest.mark.parametrize("command", COMMANDS)
def test_physical_estimate(qcompile, command, hardware, budget):
    report = qcompile.json(*command.split(), "--physical", "--hardware", hardware, "--error-budget", budget)
    cost, ours = report["resources"], report["physical"]
    counts = {"numQubits": cost["qubits"], "tCount": cost["t_count"], "measurementCount": cost["measurements"]}
    qubit = "qubit_gate_" + hardware.replace("-", "_")
    theirs = LogicalCounts(counts).estimate({"qubitParams": {"name": qubit}, "errorBudget": budget})

    assert ours["code_distance"] == theirs["logicalQubit"]["codeDistance"]
    assert ours["factory_qubits"] == theirs["physicalCounts"]["breakdown"]["physicalQubitsForTfactories"]
    assert ours["physical_qubits"] == theirs["physicalCounts"]["physicalQubits"]
    assert ours["run_time_seconds"] == pytest.approx(theirs["physicalCounts"]["runtime"] * 1e-9)
