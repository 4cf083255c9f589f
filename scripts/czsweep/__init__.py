"""Reads czsweep's result files, and runs its sweeps.

    results = czsweep.open("sweep.h5")      # or czsweep.run("sweep.yaml")
    results.summary                         # a pandas frame, one row for each run
    results.grids["grid"]                   # an xarray dataset
    results.history(b=4, beta=2, material="elastic")

The names in `__all__` are the whole interface. Whatever starts with an underscore may change.
"""

from ._program import run
from ._results import Results, open

__all__ = ["Results", "open", "run"]
