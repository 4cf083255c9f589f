"""The engine's own costs, on runs so small that the solver hardly counts."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from sweep_timing import PROGRAM, best, measure, report, run_afresh, write_sweep


def stationary_sweep(path, runs, histories="none", steps=1):
    """Runs of a few steps each. A longer sweep starts with the runs of a shorter one."""
    return write_sweep(
        path,
        histories,
        b={"from": 4, "to": (4000 + runs // 10 - 1) / 1000, "step": 0.001},
        beta={"from": 1, "to": 1.9, "step": 0.1},
        delta_c="inf",
        h=0.1 / steps,
        t_end=0.1,
    )


def solver_seconds(result):
    command = [PROGRAM, "table", result, "--columns", "seconds", "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as table:
        next(table.stdout)
        return sum(map(float, table.stdout))


def durable_copy(source, target):
    """Seconds to copy a file and sync it, as the store must."""
    target.unlink(missing_ok=True)
    start = time.perf_counter()
    shutil.copyfile(source, target)
    with open(target, "rb") as copy:
        os.fsync(copy.fileno())
    return time.perf_counter() - start


def report_adding_ten(folder, result, runs, label, **options):
    wider = stationary_sweep(folder / "wider.yaml", runs + 10, **options)
    copy = folder / "copy.h5"
    rounds = [
        (durable_copy(result, copy), measure("run", wider, "-o", copy).wall) for _ in range(3)
    ]
    copying, adding = map(min, zip(*rounds))
    size = result.stat().st_size / 1e6
    remark = f"{adding:.2f} s against {copying:.2f} s for {size:.0f} MB"
    report(f"adding ten runs against copying, {label}", adding / copying, "x", remark)


def many_runs(folder):
    small = stationary_sweep(folder / "small.yaml", 20_000)
    large = stationary_sweep(folder / "large.yaml", 200_000)
    few, many = (best([run_afresh(sweep, 1) for _ in range(3)]) for sweep in (small, large))
    report("200,000 runs against 20,000", many.wall / few.wall, "x", "target at most 13 x")
    report("peak memory for 200,000 runs", many.megabytes, "MB", "target under 300 MB")
    last = run_afresh(large, 1)
    engine = last.cpu - solver_seconds(folder / "large.h5")
    report("engine time a run", engine / 200_000 * 1e6, "us", "target under 100 us")
    report_adding_ten(folder, folder / "large.h5", 200_000, "200,000 runs, no histories")


def many_histories(folder):
    options = {"histories": "full", "steps": 100}
    usages, sizes = [], []
    for runs in (200, 2000):
        usages.append(run_afresh(stationary_sweep(folder / "full.yaml", runs, **options), 2))
        sizes.append((folder / "full.h5").stat().st_size / 1e6)
    less, more = (usage.megabytes for usage in usages)
    remark = f"{less:.0f} and {more:.0f} MB, for files of {sizes[0]:.0f} and {sizes[1]:.0f} MB"
    report("peak memory with ten times the histories", more / less, "x", remark)
    report_adding_ten(folder, folder / "full.h5", 2000, "2,000 runs, full histories", **options)

    bare = run_afresh(stationary_sweep(folder / "none.yaml", 2000), 1)
    tips = run_afresh(stationary_sweep(folder / "tips.yaml", 2000, "tips"), 1)
    report("storing one run's tip history", (tips.cpu - bare.cpu) / 2000 * 1e6, "us")
    full, none = (
        best([measure("table", folder / name, "--format", "csv") for _ in range(5)])
        for name in ("full.h5", "none.h5")
    )
    report("table of a file with full histories against none", full.wall / none.wall, "x")


with tempfile.TemporaryDirectory() as temporary:
    many_runs(Path(temporary))
    many_histories(Path(temporary))
