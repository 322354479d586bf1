import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from speed import emit, loading, optimizer, rotations, simulation
from speed.measure import Bench
from speed.report import Report

COMPARISONS = {
    "rotations": rotations.compare,
    "simulation": simulation.compare,
    "optimizer": optimizer.compare,
    "lookup": loading.compare_lookup,
    "state-prep": loading.compare_state,
    "emit": emit.compare,
}


def main() -> int:
    parser = argparse.ArgumentParser("bench/run", description="Time qcompile beside other tools, on the same inputs.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(COMPARISONS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="use small inputs, for which the targets are not meant")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(COMPARISONS):
        parser.error(f"there is no comparison {name!r}: choose from {', '.join(COMPARISONS)}")

    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder, "timer"), Path(folder), arguments.quick)
        subprocess.run(["go", "build", "-o", bench.timer, "./timer"], cwd=Path(__file__).parents[1], check=True)
        for name in arguments.names or COMPARISONS:
            report = Report()
            title = COMPARISONS[name](bench, report)
            print(report.text(title), flush=True)
            faults += len(report.faults)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
