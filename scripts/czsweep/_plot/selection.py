"""The runs to draw, and how to name them."""

import copy
import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import pandas as pd

from .._program import call
from .._results import NAN_WORDS, Layout, Results, layouts_of
from .._schema import COLUMNS
from .labels import Scale, scale_of, value_text

Item = TypeVar("Item")


def spread_out(items: Sequence[Item], most: int) -> list[Item]:
    """At most that many, evenly spaced, with the first and the last."""
    places = np.linspace(0, len(items) - 1, min(most, len(items)))
    return [items[round(place)] for place in places]


def groups(rows: pd.DataFrame, keys: Sequence[str]) -> list[pd.DataFrame]:
    """The rows with each value of the keys, NaN included, in rising order."""
    if not keys:
        return [rows]
    codes = np.array([rows[key].rank(method="dense", na_option="bottom") for key in keys])
    numbers = np.unique(codes, axis=1, return_inverse=True)[1].ravel()
    return [group for _, group in rows.groupby(numbers)]


def file_safe(text: str) -> str:
    return re.sub(r"[^\w.+]+", "_", text)[:60]


def _with_cautions(results: Results) -> pd.DataFrame:
    """The summary. Release 0.1.0 stored only some cautions, and the program works out the rest."""
    rows = results.summary
    if results.attrs["czsweep_version"] != "0.1.0" or "load" not in rows:
        return rows
    printed = call("table", results.path, "--format=csv", "--columns=run,message").stdout
    table = pd.read_csv(io.StringIO(printed), index_col="run", keep_default_na=False)
    return rows.assign(message=table["message"])


@dataclass
class Grid:
    layout: Layout
    rows: pd.DataFrame  #: Its chosen runs, solved or not.
    varying: list[str]  #: The axes that have several values among them.

    @property
    def sampled(self) -> list[str]:
        """The keys that have distributions, if several samples are chosen."""
        if "sample" not in self.varying:
            return []
        return next(axis[1:] for axis in self.layout.axes if axis[0] == "sample")

    @property
    def sought(self) -> str | None:
        """The key that is `find`."""
        return self.rows["sought"].iloc[0] if ["sought"] in self.layout.axes else None


class Selection:
    """The runs of a file that meet the conditions, which the program's own filter applies."""

    def __init__(self, results: Results, conditions: Sequence[str] = ()) -> None:
        self.results = results
        self.where = [f"--where={condition}" for condition in conditions]
        rows = _with_cautions(results)
        if "creep" in rows:  # Like `m`, it does not apply to an elastic solid.
            rows = rows.assign(creep=rows["creep"].where(rows["creep"] != ""))
        if conditions:
            printed = call("table", results.path, "--format=csv", "--columns=run", *self.where)
            for line in printed.stderr.splitlines():
                if line.startswith("warning: --where"):
                    warnings.warn(line.removeprefix("warning: "), stacklevel=2)
            rows = rows[rows.index.isin([int(line) for line in printed.stdout.split()[1:]])]
        self.solved = rows[rows["status"] == "ok"]
        if self.solved.empty:
            raise ValueError("nothing to draw, as no run is solved; see `czsweep status`")
        if unsolved := int((~rows["status"].isin(["ok", "out_of_range"])).sum()):
            warnings.warn(f"runs that failed or are pending leave gaps: {unsolved} of {len(rows)}")
        layouts = layouts_of(results)
        self._adopt([axis for layout in layouts for axis in layout.axes])

        #: Those with a chosen run, and the latest last.
        self.grids: list[Grid] = []
        seen: set[int] = set()
        for layout in reversed(layouts):
            points = rows[rows.index.isin(layout.runs.ravel())]
            # A sweep that was extended leaves its earlier grid behind, within the later one.
            if len(points) and not (layout.replaced and seen.issuperset(points.index)):
                varying = [key for axis in layout.axes if (key := self._leader(points, axis))]
                self.grids.insert(0, Grid(layout, points, varying))
            seen.update(points.index)

    def _adopt(self, axes: Sequence[Sequence[str]]) -> None:
        self.physical = "sigma0" in self.solved and bool(self.solved["sigma0"].notna().all())
        #: Those that the sweep gives.
        self.keys = list(dict.fromkeys(key for axis in axes for key in axis))
        self._zipped = {key: axis for axis in axes if len(axis) > 1 and axis[0] != "sample"
                        for key in axis}

    def within(self, grid: Grid) -> "Selection":
        """One grid alone, so that its units and legends owe nothing to the file's other grids."""
        part = copy.copy(self)
        part.grids, part.solved = [grid], grid.rows[grid.rows["status"] == "ok"]
        part._adopt(grid.layout.axes)
        return part

    def _leader(self, rows: pd.DataFrame, axis: Sequence[str]) -> str | None:
        """Of an axis's zipped keys, the one with the most values, if any has several."""
        varying = [key for key in axis if self.varies(rows, key)]
        return max(varying, key=lambda key: rows[key].nunique(), default=None)

    def zipped_with(self, key: str) -> list[str]:
        return [other for other in self._zipped.get(key, []) if other != key]

    @staticmethod
    def varies(rows: pd.DataFrame, key: str) -> bool:
        """NaN is a value of `h` and `t_end`. For other keys it means that they do not apply."""
        return bool(rows[key].nunique(dropna=key not in NAN_WORDS) > 1)

    def scale(self, column: str) -> Scale:
        if column in COLUMNS and COLUMNS[column].normalised:
            return Scale(column, normalised=self.physical)
        units = self.results.summary.attrs["units"][column]
        allowable = ("sought" in self.keys and column != "critical_opening"
                     and bool((self.solved["sought"] == column).all()))
        return replace(scale_of(column, units, self.solved[column]), allowable=allowable)

    def describe(self, row: pd.Series, keys: Sequence[str]) -> str:
        """Such as "β = 2, elastic"."""
        named = dict.fromkeys(name for key in keys for name in [key, *self.zipped_with(key)])
        texts = [value_text(self.scale(key), row[key]) for key in named]
        return ", ".join(filter(None, texts))

    def telling_keys(self, rows: pd.DataFrame) -> list[str]:
        """Axes that are enough to tell the rows apart."""
        keys: list[str] = []
        for key in self.keys:
            if self.varies(rows, key) and len(groups(rows, [*keys, key])) > len(groups(rows, keys)):
                keys.append(key)
        return keys
