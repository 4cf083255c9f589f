"""Reads czsweep's result files, and runs its sweeps.

    results = czsweep.open("sweep.h5")      # or czsweep.run("sweep.yaml")
    results.summary                         # a pandas frame, one row for each run
    results.grids["grid"]                   # an xarray dataset
    results.history(b=4, beta=2, material="elastic")
    czsweep.solve(b=[4, 5, 6], beta=2)      # a frame, one row for each point

The names in `__all__` and `__version__` are the whole interface. Any other name that starts with
an underscore may change.
"""

import typing as _typing

from ._points import solve
from ._program import run
from ._results import Results, open

__all__ = ["Results", "open", "run", "solve"]

if _typing.TYPE_CHECKING:  # which would take `__getattr__` to allow any misspelt name
    __version__: str
else:
    def __getattr__(name: str) -> str:
        if name != "__version__":
            raise AttributeError(f"module 'czsweep' has no attribute {name!r}")
        from ._version import find_version

        try:
            return globals().setdefault(name, find_version())
        except OSError as error:
            raise AttributeError("this copy of czsweep has no __version__, as it is neither "
                                 "installed nor in its source tree") from error
