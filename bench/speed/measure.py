"""Runs each tool in a process of its own, and times the work alone."""

import json
import multiprocessing
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

THREAD_VARIABLES = (
    "GOMAXPROCS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "QULACS_NUM_THREADS",
    "RAYON_NUM_THREADS",
)


@dataclass
class Stopwatch:
    """Times a `with` block. The CPU seconds are those of all threads."""

    wall: float = 0
    cpu: float = 0

    def __enter__(self) -> Self:
        self.wall, self.cpu = -time.perf_counter(), -time.process_time()
        return self

    def __exit__(self, *_: object) -> None:
        self.wall += time.perf_counter()
        self.cpu += time.process_time()


# A peer reads its input, does its work under the stopwatch, and returns an answer to check.
Peer = Callable[[Path, Stopwatch], Any]


@dataclass(frozen=True)
class Timing:
    """A tool's total seconds over some inputs, and its answer to each."""

    wall: float
    cpu: float
    answers: list[Any]


@dataclass(frozen=True)
class Work:
    """The inputs that every tool gets. The time of an input that is listed again is the least of its runs."""

    warm_up: Path
    inputs: Sequence[Path]
    threads: int = 1


@dataclass(frozen=True)
class Bench:
    timer: Path
    folder: Path
    quick: bool

    def save(self, name: str, **content: object) -> Path:
        path = self.folder / f"{name}.json"
        path.write_text(json.dumps(content))
        return path

    def time_ours(self, job: str, work: Work) -> Timing:
        _limit_threads(work.threads)
        done = subprocess.run([self.timer, job, work.warm_up, *work.inputs], stdout=subprocess.PIPE, check=True)
        runs = [json.loads(line) for line in done.stdout.splitlines()]
        return _total(work, [(Stopwatch(run["wall"], run["cpu"]), run["answer"]) for run in runs])


def time_peer(peer: Peer, work: Work) -> Timing:
    _limit_threads(work.threads)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return _total(work, [process.submit(_run, peer, path).result() for path in [work.warm_up, *work.inputs]])


def _run(peer: Peer, path: Path) -> tuple[Stopwatch, Any]:
    watch = Stopwatch()
    return watch, peer(path, watch)


def _limit_threads(threads: int) -> None:
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, str(threads)))
    # OpenMP threads that spin while they wait would add CPU time, and stall on a busy machine.
    os.environ["OMP_WAIT_POLICY"] = "passive"


def _total(work: Work, runs: list[tuple[Stopwatch, Any]]) -> Timing:
    best: dict[Path, tuple[Stopwatch, Any]] = {}
    for path, run in zip(work.inputs, runs[1:], strict=True):
        best[path] = min(best.get(path, run), run, key=lambda run: run[0].wall)
    watches, answers = zip(*best.values(), strict=True)
    return Timing(sum(watch.wall for watch in watches), sum(watch.cpu for watch in watches), list(answers))
