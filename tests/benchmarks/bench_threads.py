"""A sweep of 200 runs of the published scheme on two threads against one, start to finish."""

import tempfile
from pathlib import Path

from sweep_timing import best, report, run_afresh, write_sweep

with tempfile.TemporaryDirectory() as folder:
    sweep = write_sweep(
        Path(folder) / "threads.yaml",
        "tips",
        b={"from": 3, "to": 4, "count": 10},
        gamma={"from": 0.1, "to": 0.82, "count": 10},
        material=["elastic", "viscoelastic"],
        h=4e-4,
    )
    # Alternating, so that a busy spell on the machine falls on both.
    pairs = [(run_afresh(sweep, 1), run_afresh(sweep, 2)) for _ in range(2)]
    one, two = (best(usages) for usages in zip(*pairs))

report("a sweep of 200 runs on two threads against one", one.wall / two.wall, "x", "target 1.8 x")
report("  wall time on one thread", one.wall, "s")
report("  cores busy with one solving thread and the writer", one.cpu / one.wall, "")
