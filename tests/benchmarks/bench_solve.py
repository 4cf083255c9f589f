"""`czsweep.solve` against the same sweep from the command line, and the cost of one call."""

import os
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from sweep_timing import PROGRAM, Usage, best, measure, report, write_sweep

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
os.environ["CZSWEEP"] = PROGRAM

import czsweep  # noqa: E402

POINTS = 10_000
CALLS = 20

# Points far cheaper than usual keep this short, and make any overhead count for more.
CHEAP = {"h": 3e-4, "rupture_length": 1.5}


def processor_time():
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def from_python(**keys):
    wall, cpu = time.perf_counter(), processor_time()
    frame = czsweep.solve(**keys, progress=False)
    assert (frame["status"] == "ok").all()
    return Usage(time.perf_counter() - wall, processor_time() - cpu, 0)


def from_the_command_line(**keys):
    with tempfile.TemporaryDirectory() as folder:
        sweep = write_sweep(Path(folder) / "points.yaml", "none", **keys, zip=["b", "beta"])
        return measure("run", sweep, "-o", sweep.with_suffix(".h5"))


random = np.random.default_rng(0)
b, beta = random.uniform(3.5, 4, POINTS), random.uniform(1, 2, POINTS)
from_python(b=4, beta=2, **CHEAP)  # It imports pandas and h5py.
# Alternating, so that a busy spell on the machine falls on both.
pairs = [(from_python(b=b, beta=beta, **CHEAP),
          from_the_command_line(b=list(b), beta=list(beta), **CHEAP)) for _ in range(2)]
python, program = (best(usages) for usages in zip(*pairs))
single = best([from_python(b=4, beta=2, **CHEAP) for _ in range(CALLS)])

report("10,000 points from Python against the command line", python.wall / program.wall, "x",
       "target at most 1.1 x")
report("  in processor time", python.cpu / program.cpu, "x")
report("  processor time of one point", 1e3 * program.cpu / POINTS, "ms")
report("one call of czsweep.solve with one such point", 1e3 * single.wall, "ms")
report("  in processor time", 1e3 * single.cpu, "ms")
