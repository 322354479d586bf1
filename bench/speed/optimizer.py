"""T-count reduction at effort 1, against PyZX and QuiZX.

The peers only simplify a graph that is already built, and extract no circuit. We lower and optimise a circuit.
"""

from pathlib import Path

from speed.measure import Bench, Stopwatch, Work
from speed.report import Report

CIRCUITS = Path(__file__).resolve().parents[3] / "shared" / "circuits"
REPEATS = 3


def with_pyzx(path: Path, watch: Stopwatch) -> int:
    import pyzx

    graph = pyzx.Circuit.load(str(path)).to_graph()
    with watch:
        pyzx.full_reduce(graph)
    return int(pyzx.tcount(graph))


def with_quizx(path: Path, watch: Stopwatch) -> int:
    import quizx

    graph = quizx.qasm(path.read_text())
    with watch:
        quizx.full_simp(graph)
    return sum(graph.phase(vertex).denominator > 2 for vertex in graph.vertices())


def proved_equal(path: Path, optimized: str) -> bool:
    """Return whether QuiZX reduces a circuit, followed by the inverse of its optimised form, to bare wires."""
    import pyzx
    import quizx

    both = pyzx.Circuit.load(str(path)) + pyzx.Circuit.from_qasm(optimized).adjoint()
    graph = quizx.qasm(both.to_basic_gates().to_qasm())
    quizx.full_simp(graph)
    wires = zip(graph.inputs(), graph.outputs(), strict=True)
    return all(graph.connected(*wire) and graph.edge_type(wire) == pyzx.EdgeType.SIMPLE for wire in wires)


def compare(bench: Bench, report: Report) -> str:
    files = sorted(CIRCUITS.glob("*.qasm"), key=lambda path: path.stat().st_size)[: 6 if bench.quick else None]
    if not files:
        report.check(False, f"there are no circuits in {CIRCUITS}")
        return "T-count reduction"
    work = Work(files[0], files * REPEATS)
    ours = bench.time_ours("optimizer", work)
    our_counts = [answer["t_count"] for answer in ours.answers]
    report.add("qcompile", ours, ours, f"{sum(our_counts)} T in all")

    ratios = {"PyZX": 50, "QuiZX": 1}
    for name, timing in report.run_peers({"PyZX": with_pyzx, "QuiZX": with_quizx}, work):
        report.add(name, timing, ours, f"{sum(timing.answers)} T in all")
        report.speed_target(name, timing, ours, ratios[name])
        worse = [path.stem for path, our, their in zip(files, our_counts, timing.answers, strict=True) if our > their]
        report.target(not worse, " ".join([f"never more T than {name}", *worse]))
        if name == "QuiZX":
            for path, answer in zip(files, ours.answers, strict=True):
                report.check(
                    proved_equal(path, answer["qasm"]), f"QuiZX cannot prove our {path.name} equal to its input"
                )
    return f"T-count reduction of {len(files)} circuits, on one thread"
