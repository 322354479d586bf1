"""Writing a long circuit as OpenQASM, to a sink that counts the text and keeps none."""

import numpy as np

from speed.measure import Bench, Timing, Work
from speed.report import Report

MEGABYTE = 1e6
# The version, the include, the phase and three registers.
HEADER_LINES = 6
# Go takes memory from the system in steps of 4 MiB.
MEMORY_SLACK = 10 * MEGABYTE


def compare(bench: Bench, report: Report) -> str:
    vector = np.random.default_rng(1).normal(size=16).tolist()
    warm_up = bench.save("warm-up", eps=1e-6, vector=vector, steps=1)

    def write(steps: int) -> Timing:
        return bench.time_ours("emit", Work(warm_up, [bench.save("steps", eps=1e-6, vector=vector, steps=steps)]))

    short, long = write(150), write(1500 if bench.quick else 15000)
    for timing in (short, long):
        answer = timing.answers[0]
        gates = answer["t_count"] + answer["cliffords"]
        sizes = f"{answer['bytes'] / MEGABYTE:,.0f} MB of text, {answer['memory'] / MEGABYTE:.0f} MB of memory"
        report.add(f"qcompile, {gates:.2e} gates", timing, timing, sizes)
        report.check(answer["lines"] == gates + HEADER_LINES, f"{gates} gates took {answer['lines']} lines")

    speed = long.answers[0]["bytes"] / MEGABYTE / long.wall
    growth = long.answers[0]["memory"] - short.answers[0]["memory"]
    report.target(speed >= 100, f"100 MB/s ({speed:,.0f})")
    report.target(growth <= MEMORY_SLACK, f"constant memory ({growth / MEGABYTE:+.0f} MB)")
    return "Writing amplitude amplification as flat OpenQASM, on one thread"
