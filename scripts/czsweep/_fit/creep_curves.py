"""A warning that rows are readings along creep curves, and not one rupture each."""

import re

import numpy as np

from .._messages import quoted
from .cells import readings, split_quantity
from .series import parts_of
from .specimens import Specimens

FEWEST_STEPS = 4  # From one reading to the next, in the whole file.
FORWARD_SHARE = 0.7  # Of the steps, those on which time must rise. The others start a new curve.
RISING_SHARE = 0.9  # Of those, the ones on which strain must not fall. Gauges are noisy.
FEWEST_SHARED_TIMES = 3

_STRAIN = re.compile(
    r"strain|elongation|extension|displacement|deflection|deformation|compliance|dehnung|ε|"
    r"\beps(ilon)?\b|^creep\b", re.IGNORECASE)
_AT_RUPTURE = re.compile(r"ruptur|fractur|fail|break|bruch|final|rate", re.IGNORECASE)


def _number(cell: str) -> float:
    return next(iter(readings(split_quantity(cell)[0]).values()), np.nan)


def _evidence(specimens: Specimens) -> str | None:
    table = specimens.table
    time = table["time"].to_numpy()
    levels = [rows.index.to_numpy() for tests in parts_of(table[~table["runout"]])
              for _, rows in tests.groupby("stress")]
    steps = [step for rows in levels for step in zip(rows, rows[1:])]
    forward = [(i, j) for i, j in steps if time[j] > time[i]]
    if len(forward) < max(FEWEST_STEPS, FORWARD_SHARE * len(steps)):
        return None
    for title, cells in specimens.labels.items():
        if _STRAIN.search(title) and not _AT_RUPTURE.search(title):
            change = np.array([abs(_number(cells[j])) - abs(_number(cells[i])) for i, j in forward])
            if np.mean(change >= 0) >= RISING_SHARE and np.sum(change > 0) >= FEWEST_STEPS:
                return f"{quoted(title)} rises with time at each stress"
    shared = set.intersection(*(set(time[rows]) for rows in levels))
    if len(levels) > 1 and len(shared) >= FEWEST_SHARED_TIMES:
        return "the same times recur at every stress"
    return None


def creep_curve_warnings(specimens: Specimens) -> list[str]:
    evidence = _evidence(specimens)
    return [
        f"{specimens.name}: the rows look like readings along creep curves, as {evidence}, but "
        "each counts as a broken sample; give one row for each sample, with its time to rupture"
    ] if evidence else []
