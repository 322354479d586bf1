import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

os.environ["QDK_PYTHON_TELEMETRY"] = "none"

ROOT = Path(__file__).resolve().parents[2]


class Command:
    """The qcompile binary."""

    def __init__(self, path):
        self.path = path

    def __call__(self, *args):
        done = subprocess.run([self.path, *map(str, args)], capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, f"qcompile {' '.join(map(str, args))}: {done.stderr}"
        return done.stdout

    def json(self, *args):
        return json.loads(self(*args, "--format", "json"))


def pytest_configure(config):
    """Build the binary before collection, since its list of generators decides which tests there are."""
    path = config.cache.mkdir("bin") / "qcompile"
    subprocess.run(["go", "build", "-o", path, "./cmd/qcompile"], cwd=ROOT, check=True)
    config.qcompile = Command(path)


@pytest.fixture
def qcompile(pytestconfig):
    return pytestconfig.qcompile


@pytest.fixture
def save(tmp_path):
    """Return a function that writes a matrix or a vector to a CSV file, with every digit."""

    def write(name, array):
        path = tmp_path / f"{name}.csv"
        whole = np.issubdtype(np.asarray(array).dtype, np.integer)
        np.savetxt(path, array, delimiter=",", fmt="%d" if whole else "%.17e")
        return path

    return write
