"""The paper's sweeps, and the values that it prints."""

import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import pandas as pd

from czsweep._plot.convergence import study
from czsweep._program import find_program
from czsweep._results import Results

ROOT = Path(__file__).resolve().parents[2]
SWEEPS = ROOT / "sweeps" / "paper"

#: The step of the paper's figures of propagation. It states none for its tables.
TABLE_STEP = 4e-4

#: The finest step of its study of the jump.
JUMP_STEP = 2.5e-4

#: The time of its study of the stationary crack.
STUDY_TIME = 0.6


@dataclass(frozen=True)
class Paper:
    tables: Results
    stationary: Results
    propagation: Results
    jump: Results
    jump_map: Results

    def source(self, time: float) -> tuple[Results, list[str]]:
        """The file for a convergence study at that time, and the options that pick its runs."""
        if time == STUDY_TIME:
            return self.stationary, [f"--where=t_end={time}"]
        return self.propagation, []

    def study(self, quantity: str, time: float, beta: float, material: str) -> pd.DataFrame:
        results, where = self.source(time)
        return study(results, quantity, time,
                     [*where, f"--where=beta={beta}", f"--where=material={material}"])


def printed_values() -> pd.DataFrame:
    """As text, which keeps the digits that were printed."""
    return pd.read_csv(SWEEPS / "printed.csv", dtype=str, keep_default_na=False)


def number(text: str) -> float:
    return float(Fraction(text))


def solve(folder: Path) -> Paper:
    """Solves what the folder's result files lack. Exits as the program does if a run fails."""
    def run(sweep: Path, *options: str) -> Results:
        output = folder / f"{sweep.stem}.h5"
        status = subprocess.call([str(find_program()), "run", str(sweep), f"--output={output}",
                                  "--redo-outdated", *options], stdout=subprocess.DEVNULL)
        if status:
            sys.exit(status)
        return Results(output)

    return Paper(run(SWEEPS.parent / "rupture-tables.yaml"),
                 *(run(SWEEPS / f"{name}.yaml")
                   for name in ("stationary", "propagation", "jump", "jump-map")))
