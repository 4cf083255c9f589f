"""Runs the real program. The tests work in a temporary folder, so file names are relative."""

import csv
import functools
import io
import json
import os
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("CZSWEEP", ROOT / "build" / "czsweep"))

# Grids of runs that take about a millisecond, many seconds, and no time to fail.
QUICK = {"b": 4, "beta": [1, 2, 3], "h": 2e-4, "rupture_length": 1.5}
SLOW = {"b": 4, "beta": 2, "h": 1e-6}
FAILING = {"b": [2, 3], "beta": 1, "h": 0.1, "delta_c": "inf", "t_end": 0.9999999999}


def czsweep(*arguments, status=0, **options):
    command = [PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert status is None or done.returncode == status, done.stderr
    return done


@functools.cache
def help_of(command):
    return czsweep(command, "--help").stdout


@functools.cache
def _solved_example(name):
    with tempfile.TemporaryDirectory() as folder:
        printed = czsweep("run", ROOT / "sweeps" / f"{name}.yaml", cwd=folder).stdout
        (file,) = Path(folder).iterdir()
        return printed, file.read_bytes()


def run_example(name, folder="."):
    """Gives what `run` writes and prints for sweeps/NAME.yaml, which is solved only once."""
    printed, stored = _solved_example(name)
    Path(folder, f"{name}.h5").write_bytes(stored)
    return printed


@contextmanager
def running(*arguments, **options):
    """A process in the background, which is killed at the end if it is still there."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    with subprocess.Popen([PROGRAM, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def write_sweep(grid=None, name="sweep.yaml", **top_level):
    """JSON is YAML. Pass `grids=` in place of a grid for named grids."""
    Path(name).write_text(json.dumps({"grid": grid, **top_level} if grid else top_level))
    return name


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def table(file="sweep.h5", columns="all"):
    return rows_of(czsweep("table", file, "--format", "csv", "--columns", columns).stdout)


def finished(file="sweep.h5"):
    """The good runs that a reader sees now, by number. Equal `seconds` mean the same solving."""
    done = czsweep("table", file, "--format", "csv", "--columns", "all", status=None)
    return {row["run"]: row for row in rows_of(done.stdout) if row["status"] == "ok"}


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def files_here():
    return sorted(path.name for path in Path().iterdir())


@contextmanager
def half_done_sweep(**options):
    """A running sweep whose three quick runs are finished, and whose slow run is not."""
    write_sweep(grids={"quick": QUICK, "slow": SLOW})
    with running("run", "sweep.yaml", "-j", 2, **options) as process:
        wait_until(lambda: len(finished()) == 3)
        yield process
