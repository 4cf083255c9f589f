"""Two ranks against one, what rank 0 can take, the balance of shards, and a large merge."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import mean

from sweep_timing import PROGRAM, measure, report, write_sweep

# TCP, as between hosts, but on loopback alone.
MPIRUN = (
    "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,tcp "
    "--mca btl_tcp_if_include lo --mca oob_tcp_if_include lo"
).split()
BOTH = ["elastic", "viscoelastic"]


def mpirun(ranks, *words):
    """The wall time, mpirun's own included, and the output."""
    start = time.perf_counter()
    command = [*MPIRUN, "-np", str(ranks), *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    return time.perf_counter() - start, done.stdout


def span(first, last, count):
    return {"from": first, "to": last, "count": count}


def two_ranks(folder):
    sweep = write_sweep(
        folder / "ranks.yaml", "tips", b=span(3, 4, 10), gamma=span(0.1, 0.5, 20), material=BOTH
    )

    def wall(ranks):
        output = sweep.with_suffix(".h5")
        output.unlink(missing_ok=True)
        return mpirun(ranks, PROGRAM, "run", sweep, "-o", output, "-j", 1)[0]

    # Alternating, so that a busy spell on the machine falls on both.
    one, two = (min(walls) for walls in zip(*[(wall(1), wall(2)) for _ in range(2)]))
    report("400 converged runs on two ranks of one thread against one", one / two, "x",
           "target 1.8 x")
    report("  wall time on one rank", one, "s")


def intake(folder):
    program = Path(PROGRAM).parent / "tests" / "benchmarks" / "intake"

    def take(histories, count, ranks, threads, seconds):
        sweep = write_sweep(folder / "intake.yaml", histories, b=4, beta=span(1, 2, count))
        result = sweep.with_suffix(".h5")
        result.unlink(missing_ok=True)
        output = mpirun(ranks + 1, program, PROGRAM, sweep, result, threads, seconds)[1]
        return map(float, output.split())

    for histories, count in (("none", 200_000), ("tips", 30_000)):
        rate, processor, to_the_end = take(histories, count, ranks=4, threads=1, seconds=0)
        report(f"results that rank 0 takes from 4 ranks, histories: {histories}", rate, "/s")
        report("  its processor time for each", processor * 1e6, "us")
        report("  results up to the finished HDF5 file", to_the_end, "/s")
    rate, *_ = take("none", 150_000, ranks=10, threads=120, seconds=0.06)
    report("busy threads, of 1,200 that sleep 60 ms for each run", rate * 0.06, "",
           "target 1,000")


def shards(folder, b_count):
    sweep = write_sweep(
        folder / f"mixed-{b_count}.yaml",
        "tips",
        b=span(3, 6, b_count),
        gamma=span(0.1, 0.7, 7),
        h=["auto", 1e-3, 4e-4, 1e-4],
        material=BOTH,
    )
    # A shard lasts about a second, so one slow moment of the machine would pass for imbalance.
    rounds = [
        [
            measure("run", sweep, "--shard", f"{i}/8", "-o", f"{sweep}-{n}-{i}.h5", "-j", 1).cpu
            for i in range(8)
        ]
        for n in range(3)
    ]
    times = [min(each) for each in zip(*rounds)]
    report(f"the slowest of 8 shards against the mean, {56 * b_count} mixed runs",
           max(times) / mean(times), "x", "target at most 1.2 x")
    report("  processor time of the mean shard", mean(times), "s")


def merge(folder):
    sweep = write_sweep(folder / "many.yaml", "tips", b=4, beta=span(1, 2, 2000), h=1e-2)
    parts = folder / "parts"
    parts.mkdir()
    for i in range(100):
        measure("run", sweep, "--shard", f"{i}/100", "-o", parts / f"{i}.h5", "-j", 1)
        for repeat in range(9):
            (parts / f"{i}-{repeat}.h5").hardlink_to(parts / f"{i}.h5")
    usage = measure("merge", parts, "-o", folder / "many.h5")
    report("merging 1,000 parts: 100 shards of 2,000 runs, ten times over", usage.wall, "s")
    report("  peak memory", usage.megabytes, "MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        if shutil.which("mpirun") and Path(PROGRAM).with_name("czsweep-mpi.so").exists():
            two_ranks(Path(temporary))
            intake(Path(temporary))
        else:
            print("this build has no MPI, so ranks are not measured")
        shards(Path(temporary), b_count=3)
        shards(Path(temporary), b_count=10)
        merge(Path(temporary))
