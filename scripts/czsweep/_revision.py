"""Telling of runs that another revision of the solver solved."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import h5py

#: `solver_revision` of solver/include/czsweep/solver.hpp. A test compares it with the program's.
SOLVER_REVISION = 2


def describe_outdated(file: h5py.File) -> str:
    """The warning of `czsweep table`, or "" if all runs are of this revision."""
    import numpy as np

    if "summary/solver_revision" in file:
        revisions = file["summary/solver_revision"][...]
        revisions = revisions[~np.isnan(revisions)]
    else:
        status = file["summary/status"]
        words = status.attrs["flag_meanings"].split()
        tried = np.isin(status[...], [words.index(word) for word in ("ok", "failed", "timed_out")])
        revisions = np.full(tried.sum(), file.attrs["solver_revision"])
    others = [f"{count} run{'' if count == 1 else 's'} from solver_revision {int(revision)}"
              for revision, count in zip(*np.unique(revisions, return_counts=True))
              if revision != SOLVER_REVISION]
    if not others:
        return ""
    return (f"the file holds {' and '.join(others)}, but this czsweep has revision "
            f"{SOLVER_REVISION}; `czsweep run --redo-outdated` solves a sweep's runs again")
