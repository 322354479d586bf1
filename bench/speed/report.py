"""Prints timings as Markdown tables, and keeps track of targets and checks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from speed.measure import Peer, Timing, Work, time_peer


@dataclass
class Report:
    """One comparison. A fault is a wrong answer or a peer that did not run; a missed target is not one."""

    faults: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    verdicts: list[str] = field(default_factory=list)

    def run_peers(self, peers: Mapping[str, Peer], work: Work) -> Iterator[tuple[str, Timing]]:
        for name, peer in peers.items():
            try:
                timing = time_peer(peer, work)
            except ImportError as error:
                self.faults.append(f"{name} is not installed: {error}")
            else:
                yield name, timing

    def add(self, name: str, timing: Timing, ours: Timing, result: str) -> None:
        times = f"{timing.wall:.4g} | {timing.cpu:.4g} | {timing.wall / ours.wall:,.2f} | {timing.cpu / ours.cpu:,.2f}"
        self.rows.append(f"| {name} | {times} | {result} |")

    def check(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(fault)

    def target(self, met: bool, text: str) -> None:
        self.verdicts.append(f"- {'met' if met else 'MISSED'}: {text}")

    def speed_target(self, name: str, peer: Timing, ours: Timing, ratio: float) -> None:
        reached = peer.wall / ours.wall
        self.target(reached >= ratio, f"at least {ratio:g} times the speed of {name} ({reached:,.2f})")

    def text(self, title: str) -> str:
        header = ["| Tool | Wall s | CPU s | Wall ÷ ours | CPU ÷ ours | Result |", "|---|---:|---:|---:|---:|---|"]
        faults = [f"- FAULT: {fault}" for fault in self.faults]
        return "\n".join([f"## {title}", "", *header, *self.rows, "", *self.verdicts, *faults, ""])
