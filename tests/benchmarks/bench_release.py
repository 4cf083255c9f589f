"""The converged solver against a build of release 0.1.0, and on two threads against one.

The release is built from git into build-0.1.0, unless CZSWEEP_RELEASE names its program.
"""

import os
import subprocess
import tempfile
from pathlib import Path

from sweep_timing import PROGRAM, best, report, run_afresh, write_sweep

RELEASE_COMMIT = "da26171"
ROOT = Path(__file__).resolve().parents[2]


def release_program():
    if "CZSWEEP_RELEASE" in os.environ:
        return os.environ["CZSWEEP_RELEASE"]
    folder = ROOT / "build-0.1.0"
    if not folder.exists():
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE_COMMIT])
        folder.mkdir()
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    subprocess.run([folder / "scripts" / "build"], check=True)
    return str(folder / "build" / "czsweep")


def speed_up(sweeps, release):
    """By processor time. The programs take turns, so that a slow spell falls on both."""
    pairs = [(run_afresh(sweep, 1, release), run_afresh(sweep, 1, PROGRAM)) for sweep in sweeps]
    then, now = (sum(usage.cpu for usage in usages) for usages in zip(*pairs))
    return then / now, now


release = release_program()
with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    materials = ["elastic", "viscoelastic"]
    gammas = {"from": 0.05, "to": 0.95, "count": 20}
    rows = [write_sweep(folder / f"row-{i}.yaml", "none", b=2 + 33 * i / 19, gamma=gammas,
                        material=materials) for i in range(20)]
    ratio, seconds = speed_up(rows, release)
    report("20 x 20 map of b and gamma, both materials, against 0.1.0", ratio, "x")
    report("  processor time a run", 1e3 * seconds / 800, "ms")

    # Values of beta that differ in their last digits share no steps.
    for tolerance, count in [(1e-4, 40), (1e-6, 10)]:
        sweep = write_sweep(folder / "paper.yaml", "none", b=4, tolerance=tolerance,
                            beta=[2 - 1e-7 * i for i in range(count)])
        ratio, seconds = speed_up([sweep] * 3, release)
        report(f"b = 4, beta = 2 at tolerance {tolerance:g}, against 0.1.0", ratio, "x")
        report("  processor time a run", 1e3 * seconds / (3 * count), "ms")

    sweep = write_sweep(folder / "threads.yaml", "tips", b={"from": 2, "to": 35, "count": 10},
                        gamma=gammas, material=materials)
    pairs = [(run_afresh(sweep, 1), run_afresh(sweep, 2)) for _ in range(2)]
    one, two = (best(usages) for usages in zip(*pairs))
    report("400 converged runs with tips, two threads against one", one.wall / two.wall, "x")
