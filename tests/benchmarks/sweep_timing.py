"""What the benchmarks of whole sweeps share."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

PROGRAM = os.environ.get("CZSWEEP", str(Path(__file__).resolve().parents[2] / "build" / "czsweep"))


@dataclass
class Usage:
    wall: float
    cpu: float
    megabytes: float


def measure(*arguments, program=PROGRAM):
    """Runs the program once, and returns its wall time, processor time and peak memory."""
    start = time.perf_counter()
    child = subprocess.Popen(
        [program, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    )
    log = child.stderr.read().decode()
    _, status, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        raise RuntimeError(log)
    return Usage(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def run_afresh(sweep, threads, program=PROGRAM):
    output = sweep.with_suffix(".h5")
    output.unlink(missing_ok=True)
    return measure("run", sweep, "-o", output, "-j", threads, program=program)


def best(usages):
    return min(usages, key=lambda usage: usage.wall)


def write_sweep(path, histories, **grid):
    path.write_text(json.dumps({"grid": grid, "histories": histories}))
    return path


def report(measure, value, unit, remark=""):
    """One row, as timing.hpp prints it."""
    print(f"{measure:<62} {value:>10.4g} {unit:<3} {remark}", flush=True)
