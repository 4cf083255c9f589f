"""Kills sweeps at random moments, and counts the finished runs that are lost.

Usage: random_kills.py KILLS [SEED]
"""

import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import h5py

from program import QUICK, czsweep, files_here, finished, running, write_sweep


def contents(file):
    """The default table and every history."""
    arrays = {}

    def collect(name, item):
        if isinstance(item, h5py.Dataset):
            arrays[name] = item[()].tobytes()

    with h5py.File(file) as results:
        results["runs"].visititems(collect)
    return czsweep("table", file, "--format", "csv").stdout, arrays


def lost_from(before, after):
    """A run that was solved a second time counts as lost: its `seconds` differ."""
    return sum(after.get(number) != row for number, row in before.items())


def kill_at_random(kills, seed):
    """Each round takes a new file through a sweep and then a wider one, killing until both end."""
    chance = random.Random(seed)
    sweeps = [
        write_sweep({**QUICK, "beta": {"from": 1, "to": last, "step": 0.05}}, name)
        for name, last in (("narrow.yaml", 2.2), ("wide.yaml", 3.4))
    ]
    start = time.monotonic()
    for sweep in sweeps:
        czsweep("run", sweep, "-o", "undisturbed.h5")
    duration = (time.monotonic() - start) / len(sweeps)
    expected = contents("undisturbed.h5")

    counts = Counter(kills=0, lost=0)
    while counts["kills"] < kills:
        known = {}
        for sweep in sweeps:
            status = None
            while status != 0:
                with running("run", sweep, "-o", "killed.h5", "-j", 2) as process:
                    try:
                        process.wait(chance.uniform(0, 1.3 * duration))
                    except subprocess.TimeoutExpired:
                        if counts["kills"] < kills:
                            # Frozen first, to see what it had finished at the moment of its death.
                            process.send_signal(signal.SIGSTOP)
                            seen = finished("killed.h5")
                            counts["lost"] += lost_from(known, seen)
                            known = seen
                            process.kill()
                    status = process.wait()
                    assert status in (0, -signal.SIGKILL), process.stderr.read()
                if status != 0:
                    counts["kills"] += 1
                    counts["with a journal"] += Path("killed.h5.journal").exists()
                    counts["with a draft"] += Path("killed.h5.czsweep-draft").exists()
                now = finished("killed.h5")
                counts["lost"] += lost_from(known, now)
                known = now
        assert contents("killed.h5") == expected
        assert files_here() == ["killed.h5", "narrow.yaml", "undisturbed.h5", "wide.yaml"]
        counts["files completed"] += 1
        os.remove("killed.h5")
    return counts


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        totals = kill_at_random(int(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    print(", ".join(f"{name}: {count}" for name, count in totals.items()))
    sys.exit(1 if totals["lost"] else 0)
