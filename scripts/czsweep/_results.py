"""A result file as pandas frames and xarray datasets.

The libraries are imported where they are used, since together they take a second to load.
"""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._arguments import as_integer, as_path, unwrapped, wrong_type
from ._arrays import (NAMED, columns_of, contents_of, frame_of, labels_of, members, summary_of,
                      text_of, values_of)
from ._result_file import ResultFile
from ._revision import describe_outdated
from ._schema import COLUMNS

if TYPE_CHECKING:
    import h5py
    import numpy as np
    import pandas as pd
    import xarray as xr

#: The keys for which NaN is a value, and what a sweep file calls it.
NAN_WORDS = {name: column.nan_word for name, column in COLUMNS.items() if column.nan_word}

_SERIES = {"tips": ".", "zone": "stress/zone", "points": "stress/points"}

#: Other spellings of a column.
_ALIASES = {"retardation_time": "relaxation_time"}


def _axes(grid: h5py.Group) -> list[list[str]]:
    """The keys of each axis: several where they are zipped."""
    return [axis.split(",") for axis in grid.attrs["axes"].split()]


def _choices(column: pd.Series) -> str:
    import pandas as pd

    found = [NAN_WORDS.get(column.name, value) if pd.isna(value) else value
             for value in column.drop_duplicates().sort_values().tolist()]
    return f"the choices are {found[:24]}" + (" and more" if len(found) > 24 else "")


def _matches(column: pd.Series, value: object, unit: str) -> pd.Series:
    import pandas as pd

    if not pd.api.types.is_scalar(value):
        raise wrong_type(str(column.name), "a single value", value)
    if column.name in NAMED:
        return column == ("" if pd.isna(value) or value == "none" else str(value))
    if not pd.api.types.is_numeric_dtype(column):
        return column == str(value).lower().replace("-", "")
    try:
        if pd.isna(value) or value in NAN_WORDS.values():
            number = math.nan
        else:
            number = float(Fraction(str(value)) if "/" in str(value) else str(value))
    except (ValueError, ZeroDivisionError):
        expected = f"a number in {unit}, without the unit" if unit else "a number"
        raise ValueError(f"{column.name}={value!r}: give {expected}; "
                         + _choices(column)) from None
    if math.isnan(number):
        return column.isna()
    # A value worked out in Python, such as 0.1 + 0.2, may be a rounding away from the stored one.
    return column.between(*sorted([number * (1 - 1e-14), number * (1 + 1e-14)]))


class _Grids(Mapping[str, "xr.Dataset"]):
    """Reads a grid whenever it is asked for."""

    def __init__(self, source: ResultFile) -> None:
        self._source = source
        with source.open() as file:
            groups = [item for item in members(file["grids"]) if "axes" in item[1].attrs]
            groups.sort(key=lambda item: item[1].attrs["order"])
            # Links escape some characters, and tell apart the grids of sweeps that share a name.
            latest = {group.attrs["name"]: link for link, group in groups}
            self._links = {
                group.attrs["name"] if latest[group.attrs["name"]] == link else link: link
                for link, group in groups
            }

    def __iter__(self) -> Iterator[str]:
        return iter(self._links)

    def __len__(self) -> int:
        return len(self._links)

    def __repr__(self) -> str:
        return f"<grids {list(self)}>"

    def __getitem__(self, name: str) -> xr.Dataset:
        import xarray as xr

        with self._group(name) as group:
            axes = _axes(group)
            dimensions = [axis[0] for axis in axes]
            coordinates = {key: (axis[0], values_of(key, group[key], no_name="none"),
                                 labels_of(group[key]))
                           for axis in axes for key in axis}
            arrays = {key: (dimensions, values_of(key, array), labels_of(array))
                      for key, array in columns_of(group).items() if key not in coordinates}
        return xr.Dataset(arrays, coordinates, {"name": name})

    @contextmanager
    def _group(self, name: str) -> Iterator[h5py.Group]:
        if name not in self._links:
            raise KeyError(f"no grid is named {name!r}; the file has {list(self)}")
        with self._source.open() as file:
            yield file["grids"][self._links[name]]


class Results:
    """A result file. Each part is read when it is asked for, and the file is never held open.

    Once a sweep has changed the file, a part that has yet to be read raises OSError.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        for caution in self._open(path):
            warnings.warn(caution, stacklevel=3)

    def _open(self, path: str | os.PathLike[str]) -> list[str]:
        """Returns what the reader should be warned of."""
        resolved = Path(os.path.realpath(as_path("path", path)))
        cautions = []
        if os.path.exists(f"{resolved}.journal"):
            advice = "its sweep is running or was killed; `czsweep run` completes the file"
            if not resolved.exists():
                raise FileNotFoundError(f"{path}: not written yet, as {advice}")
            cautions.append(f"{path}: the latest runs are not in it, as {advice}")
        self._source = ResultFile(resolved)
        with self._source.open() as file:
            #: The file's attributes, such as `czsweep_version` and `command`.
            self.attrs: dict[str, Any] = dict(file.attrs)
            if outdated := describe_outdated(file):
                cautions.append(f"{path}: {outdated}")
        return cautions

    @property
    def path(self) -> Path:
        """The file, as an absolute path."""
        return self._source.path

    def __repr__(self) -> str:
        return f"<czsweep results {str(self.path)!r}>"

    @cached_property
    def summary(self) -> pd.DataFrame:
        """One row for each run, indexed by its number. `h` is NaN for the converged solver."""
        with self._source.open() as file:
            return summary_of(file)

    @cached_property
    def grids(self) -> Mapping[str, xr.Dataset]:
        """Maps each grid's name to a dataset with one dimension for each of its axes."""
        return _Grids(self._source)

    @cached_property
    def creeps(self) -> dict[str, pd.DataFrame]:
        """Each creep series' terms: `theta` and `strength`, or `tau` and `share`."""
        with self._source.open() as file:
            return contents_of(file, "creep")

    @cached_property
    def load_paths(self) -> dict[str, pd.DataFrame]:
        """Each path's rows: `time`, and `load` as a share of the run's."""
        with self._source.open() as file:
            return contents_of(file, "load_path")

    @property
    def input(self) -> str:
        """The text of the latest sweep file."""
        with self._source.open() as file:
            return text_of(file["input"])

    def history(self, run: int | None = None, *, series: str = "tips",
                **parameters: object) -> pd.DataFrame:
        """The history of a run, given by its number or by values that only it has.

        With `histories: full`, `series` may also be "zone" or "points".
        """
        if not isinstance(series, str) or series not in _SERIES:
            raise ValueError(f"series must be one of {list(_SERIES)}, not {series!r}")
        if run is not None and parameters:
            raise TypeError("give a run's number or its parameters, not both")
        number = self._find(parameters) if run is None else as_integer("run", run)
        with self._source.open() as file:
            path = f"runs/{number:06}/{_SERIES[series]}".removesuffix("/.")
            if path in file:
                return frame_of(file[path])
        if number not in self.summary.index:
            raise LookupError(f"there is no run {number}; the last is {len(self.summary) - 1}")
        row = self.summary.loc[number]
        if row["status"] != "ok":
            raise LookupError(f"run {number} has no history, as its status is {row['status']}"
                              + (f": {row['message']}" if row["message"] else ""))
        raise LookupError(f"run {number} was stored with `histories: {row['histories']}`; run the "
                          f"sweep again with `histories: {'tips' if series == 'tips' else 'full'}`")

    def _find(self, parameters: Mapping[str, object]) -> int:
        rows = self.summary
        for key, value in parameters.items():
            key = _ALIASES.get(key, key)
            if key not in rows:
                raise LookupError(f"there is no column {key!r}; there are {', '.join(rows)}")
            unit = self.summary.attrs["units"].get(key, "1")
            value, unit = unwrapped(value), "" if unit == "1" else unit
            kept = rows[_matches(rows[key], value, unit)]
            if kept.empty:
                raise LookupError(f"no run has {key}={value!r}; {_choices(rows[key])}"
                                  + (f", in {unit}" if unit else ""))
            rows = kept
        if len(rows) > 1:
            swept = {axis[0] for layout in layouts_of(self) for axis in layout.axes}
            open_keys = [key for key in rows
                         if key in swept and rows[key].nunique(dropna=False) > 1]
            raise LookupError(f"{len(rows)} runs match; they differ in {', '.join(open_keys)}")
        return int(rows.index[0])


class Layout(NamedTuple):
    name: str  #: As in `Results.grids`.
    replaced: bool  #: Whether a later sweep's grid has taken the name that it was given.
    axes: list[list[str]]  #: The keys of each axis.
    runs: np.ndarray  #: The run at each point.


def layouts_of(results: Results) -> list[Layout]:
    """The grids, with the latest last. This needs no xarray."""
    grids = _Grids(results._source)
    layouts = []
    for name in grids:
        with grids._group(name) as group:
            layouts.append(Layout(name, name != group.attrs["name"], _axes(group),
                                  group["run"][...]))
    return layouts


def check_unchanged(results: Results) -> None:
    """Raises OSError if what the program has just read from the file may be of other runs."""
    with results._source.open():
        pass


def open_quietly(path: Path) -> Results:
    """For a file that the program has just written, and has given its own warnings of."""
    results = Results.__new__(Results)
    results._open(path)
    return results


def open(path: str | os.PathLike[str]) -> Results:
    """Opens a result file. Raises OSError if it is missing or is not one."""
    return Results(path)
