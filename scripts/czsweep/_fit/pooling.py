"""Warnings that one fit holds several materials, heats or media."""

import math
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from .._messages import printable, quoted
from .cells import is_number
from .regression import SAME_STRESS
from .series import parts_of
from .specimens import Specimens

FALSE_ALARMS = 0.01  # The chance of a warning about a file whose groups are all alike.
NOTABLE_SCATTER_RATIO = 0.85  # Apart, the scatter must fall to this share or less.
ROUNDING = 1e-6  # A scatter that sums of squares cannot tell from none.
MOST_TITLES = 6  # In one message.
MATERIAL_TITLE = re.compile(r"material|alloy|grade|steel", re.IGNORECASE)


@dataclass(frozen=True)
class Comparison:
    """Sums of squared residuals of ln t and their degrees of freedom, together and apart."""

    together: float
    together_freedom: float
    apart: float
    apart_freedom: float

    def scatters(self) -> tuple[float, float]:
        """In log10 t."""
        return (math.sqrt(self.together / self.together_freedom) / math.log(10),
                math.sqrt(self.apart / self.apart_freedom) / math.log(10))

    def chance(self) -> float:
        """The F-test's p-value, or 1 if the gain is too small to matter."""
        gained = self.together_freedom - self.apart_freedom
        if gained <= 0 or self.apart_freedom <= 0:
            return 1
        together, apart = self.scatters()
        if together < ROUNDING or apart > NOTABLE_SCATTER_RATIO * together:
            return 1
        variance = max(self.apart / self.apart_freedom, ROUNDING**2)
        ratio = (self.together - self.apart) / gained / variance
        return float(special.fdtrc(gained, self.apart_freedom, max(ratio, 0)))


def _residuals(x: np.ndarray, y: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """The sum of squares and its degrees of freedom, for parallel lines and for free ones."""
    size = np.bincount(groups)
    x, y = (v - (np.bincount(groups, v) / size)[groups] for v in (x, y))
    sxx, sxy = np.bincount(groups, x * x), np.bincount(groups, x * y)
    sloped = sxx > SAME_STRESS**2
    freedom = len(x) - len(size)
    parallel = sxy.sum() ** 2 / sxx.sum() if sloped.any() else 0
    return np.maximum([[y @ y - parallel, freedom - sloped.any()],
                       [y @ y - np.sum(sxy[sloped] ** 2 / sxx[sloped]), freedom - sloped.sum()]], 0)


def _comparisons(parts: Sequence[pd.DataFrame], codes: np.ndarray) -> list[Comparison]:
    """For each series and for all of them at once. `codes` numbers the group of each row."""
    sums = []
    for tests in parts:
        x, y = np.log(tests["stress"].to_numpy()), np.log(tests["time"].to_numpy())
        groups = pd.factorize(codes[tests.index])[0]
        # A column that only repeats the stress, such as the force, parts nothing.
        if groups.max() > 0 and len(set(zip(groups, x))) > groups.max() + 1:
            sums.append(np.hstack([_residuals(x, y, np.zeros_like(groups)),
                                   _residuals(x, y, groups)]))
    if len(sums) > 1:
        sums.append(np.sum(sums, axis=0))
    return [Comparison(*row) for both in sums for row in both]


def _listed(titles: Sequence[str]) -> str:
    more = f" and {len(titles) - MOST_TITLES} more" if len(titles) > MOST_TITLES else ""
    return ", ".join(map(quoted, titles[:MOST_TITLES])) + more


def _by(title: str) -> str:
    return f"--by {shlex.quote(printable(title))}"


def separating_columns(specimens: Specimens) -> dict[str, Comparison]:
    """By title, the columns whose groups fit much better apart, the clearest first."""
    parts = parts_of(specimens.table[~specimens.table["runout"]])
    titles: dict[tuple[int, ...], list[str]] = {}  # Columns may part the rows in the same way.
    for title, cells in specimens.labels.items():
        codes, values = pd.factorize(np.array(cells, object))
        # Neither the samples' own names nor remarks on single ones make groups.
        if np.sum(np.bincount(codes) > 1) > 1 and len(values) <= len(cells) / 2:
            titles.setdefault(tuple(codes), []).append(title)
    tried = {codes: _comparisons(parts, np.array(codes)) for codes in titles}
    trials = sum(map(len, tried.values()))
    best = {codes: min(found, key=Comparison.chance) for codes, found in tried.items() if found}
    return {
        title: best[codes]
        for codes in sorted(best, key=lambda codes: best[codes].chance())
        if best[codes].chance() * trials < FALSE_ALARMS
        for title in titles[codes]
    }


def pooling_warnings(specimens: Specimens, separating: dict[str, Comparison]) -> list[str]:
    warnings = []
    if separating:
        first = next(iter(separating))
        together, apart = separating[first].scatters()
        warnings.append(
            f"{specimens.name}: tests with different {_listed(list(separating))} are fitted "
            f"together, but fit much better apart: the scatter in log10 t falls from "
            f"{together:.2g} to {apart:.2g}; part them with {_by(first)}")
    parts = parts_of(specimens.table)
    for title, cells in specimens.labels.items():
        is_material = MATERIAL_TITLE.fullmatch(title)
        for tests in [] if title in separating else parts:
            rows = tests.index if is_material else tests.index[~tests["runout"]]
            values = {cells[i] for i in rows} - {""}
            may_be_temperatures = (specimens.lacks_temperature and len(values) <= len(rows) / 2
                                   and all(map(is_number, values)))
            if len(values) > 1 and (is_material or may_be_temperatures):
                warnings.append(
                    f"{specimens.name}: tests with different {quoted(title)} are fitted together; "
                    f"part them with {_by(title)}"
                    + ("" if is_material else ", or with --temperature if that is what it holds"))
                break
    return warnings
