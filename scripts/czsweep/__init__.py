"""Reads czsweep's result files, and runs its sweeps.

    results = czsweep.open("sweep.h5")      # or czsweep.run("sweep.yaml")
    results.summary                         # a pandas frame, one row for each run
    results.grids["grid"]                   # an xarray dataset
    results.history(b=4, beta=2, material="elastic")
"""

from .program import run
from .results import Results, open

__all__ = ["Results", "open", "run"]
