"""Building and counting a lookup and a state preparation, against Qualtran.

Qualtran can count from formulas, with no circuit. That is timed too, but the target is for a circuit that is built.
"""

import json
import math
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from speed.measure import Bench, Peer, Stopwatch, Timing, Work
from speed.report import Report

EPS = 1e-6
WORD_BITS = 8
CHECKED_ADDRESSES = 16

Counter = Callable[[Any], int]


def count_by_formulas(bloq: Any) -> int:
    """Return the Toffolis of a bloq. Qualtran spells the swaps of a lookup with T gates, which count four to one."""
    from qualtran.resource_counting import QECGatesCost, get_cost_value

    cost = get_cost_value(bloq, QECGatesCost()).total_t_and_ccz_count(ts_per_rotation=0)
    return int(cost["n_ccz"] + cost["n_t"] // 4)


def count_by_building(bloq: Any) -> int:
    """Decompose each distinct bloq once, as we build each distinct routine once, and then count."""
    from qualtran import DecomposeNotImplementedError, DecomposeTypeError

    @cache
    def build(part: Any) -> None:
        try:
            circuit = part.decompose_bloq()
        except (DecomposeNotImplementedError, DecomposeTypeError):
            return
        for instance in circuit.bloq_instances:
            build(instance.bloq)

    build(bloq)
    return count_by_formulas(bloq)


def lookup_with_qualtran(path: Path, watch: Stopwatch, *, count: Counter) -> dict[str, Any]:
    from qualtran.bloqs.data_loading.qroam_clean import QROAMClean

    request = json.loads(path.read_text())
    with watch:
        bloq = QROAMClean.build_from_data(request["words"], target_bitsizes=(WORD_BITS,))
        toffolis = count(bloq)
    words = [int(bloq.call_classically(selection=address)[1]) for address in request["addresses"]]
    return {"toffolis": toffolis, "values": words}


def state_with_qualtran(path: Path, watch: Stopwatch, *, count: Counter) -> dict[str, Any]:
    from qualtran.bloqs.state_preparation import StatePreparationViaRotations

    vector = json.loads(path.read_text())["vector"]
    bits = math.ceil(math.log2(math.pi * math.sqrt(math.log2(len(vector))) / EPS))
    with watch:
        bloq = StatePreparationViaRotations(tuple(vector), phase_bitsize=bits)
        toffolis = count(bloq)
    # The circuit is too wide for Qualtran to simulate, so its state is worked out from its tables of angles.
    probabilities = np.ones(1)
    for level in bloq.rotation_tree.get_rom_vals()[0]:
        zero = np.cos(np.pi * np.array(level) / 2**bits) ** 2
        probabilities = np.column_stack([probabilities * zero, probabilities * (1 - zero)]).ravel()
    return {"toffolis": toffolis, "values": probabilities.tolist()}


def _compare(
    report: Report, ours: Timing, peer: Callable[..., Any], work: Work, is_right: Callable[[list[float]], bool]
) -> None:
    def record(name: str, timing: Timing) -> int:
        answer = timing.answers[0]
        report.add(name, timing, ours, f"{answer['toffolis']:,} Toffolis")
        report.check(is_right(answer["values"]), f"the circuit from {name} does not load the input")
        return int(answer["toffolis"])

    our_toffolis = record("qcompile", ours)
    peers: dict[str, Peer] = {
        "Qualtran": partial(peer, count=count_by_building),
        "Qualtran, by formulas with no circuit": partial(peer, count=count_by_formulas),
    }
    for name, timing in report.run_peers(peers, work):
        toffolis = record(name, timing)
        if name == "Qualtran":
            report.speed_target(name, timing, ours, 100)
            report.target(our_toffolis <= toffolis, "no more Toffolis than Qualtran")


def compare_lookup(bench: Bench, report: Report) -> str:
    random = np.random.default_rng(1)
    words = random.integers(2**WORD_BITS, size=256 if bench.quick else 4096)
    addresses = random.integers(len(words), size=CHECKED_ADDRESSES)
    warm_up = bench.save("warm-up", words=words[:64].tolist(), addresses=[])
    work = Work(warm_up, [bench.save("table", words=words.tolist(), addresses=addresses.tolist())])
    ours = bench.time_ours("lookup", work)
    _compare(report, ours, lookup_with_qualtran, work, lambda values: values == words[addresses].tolist())
    return f"Building and counting a lookup of {len(words):,} words of {WORD_BITS} bits, on one thread"


def compare_state(bench: Bench, report: Report) -> str:
    vector = np.random.default_rng(1).normal(size=32 if bench.quick else 1024)
    vector /= np.linalg.norm(vector)
    # The warm-up has another error, so that none of its rotations can be reused.
    warm_up = bench.save("warm-up", eps=1e-3, vector=[0.5, -0.1, 0.7, 0.5])
    work = Work(warm_up, [bench.save("vector", eps=EPS, vector=vector.tolist())])
    ours = bench.time_ours("state-prep", work)
    _compare(report, ours, state_with_qualtran, work, lambda got: math.dist(np.sqrt(got), abs(vector)) <= EPS)
    return f"Building and counting a state preparation of {len(vector):,} entries at {EPS:g}, on one thread"
