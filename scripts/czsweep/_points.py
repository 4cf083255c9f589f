"""`czsweep.solve`: arrays of points in, and one row for each out."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._arguments import wrong_type
from ._arrays import summary_of
from ._dictionary import SweepFile, plain
from ._program import run_options, run_program
from ._progress import Bar, suitable_bar
from ._result_file import open_hdf5
from ._schema import COLUMNS
from ._scratch import ScratchFolder

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

#: Values in one sweep file. This keeps it within the limits of engine/plan/limits.hpp.
VALUES_IN_A_BATCH = 80_000

#: A run that takes no time. The program refuses a sweep in which no point is in range.
_IN_RANGE = {"b": 4, "beta": 2, "h": 0.25, "delta_c": "inf", "t_end": 0.5}

#: The text of each value that varies, in the order of their keys.
Point = tuple[str, ...]


def _texts(key: str, value: object, unit: str) -> np.ndarray:
    """The values as a sweep file spells them, in the argument's shape."""
    import numpy as np

    array = np.array(plain(value, key, key), dtype=object)
    texts = np.empty(array.shape, dtype=object)
    for i, item in enumerate(array.flat):
        if isinstance(item, list):
            raise ValueError(f"{key}: its rows differ in length")
        if item is None or isinstance(item, (dict, bool)):
            raise wrong_type(key, "a number, a string or an array of them", item)
        texts.flat[i] = item if isinstance(item, str) else f"{item!r} {unit}".rstrip()
    return texts


def _broadcast(keys: Mapping[str, object], units: object) -> tuple[dict[str, np.ndarray], int]:
    """Flat arrays, of which those that are not scalars have the length that is returned."""
    import numpy as np

    if not isinstance(units, Mapping) or not all(isinstance(u, str) for u in units.values()):
        raise wrong_type("units", "a dictionary of strings such as {'load': 'MPa'}", units)
    if unknown := [key for key in units if key not in keys]:
        raise ValueError(f"units names {unknown[0]!r}, which is not among the arguments")
    if "zip" in keys:
        raise ValueError("zip: the arrays of solve advance together already; leave it out")
    arrays = {key: _texts(key, value, units.get(key, "")) for key, value in keys.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{key} has {arrays[key].shape}" for key in arrays if arrays[key].ndim)
        raise ValueError(f"the shapes cannot be broadcast together: {shapes}; for every "
                         "combination, give each its own axis, as numpy.ix_ does") from None
    return ({key: (array if array.size == 1 else np.broadcast_to(array, shape)).ravel()
             for key, array in arrays.items()}, int(np.prod(shape)))


def _reword(message: str) -> str:
    """The program's message, citing the arguments of `solve`."""
    message = re.sub(r"sweep(?:\['grids'\]\['points'\])?\['(?!grids')(\w+)'\](?:\[\d+\])?", r"\1",
                     message)
    message = message.replace("sweep['grids']['points']", "solve")
    return re.sub(r"^(\w+)(: .* has no unit); .*", r"\1\2; name it as in units={'\1': ...}",
                  re.sub(r"^--jobs\b", "jobs", message))


class _Batch:
    """Solves points as one zipped grid, into a result file of its own."""

    def __init__(self, fixed: Mapping[str, str], varying: Sequence[str],
                 top_level: Mapping[str, object], options: list[str], bar: Bar) -> None:
        self._fixed, self._varying, self._top_level = fixed, varying, top_level
        self._options, self._bar = options, bar
        self._scratch = ScratchFolder()
        #: What the program said of the input.
        self.warnings: list[str] = []

    def rows(self, points: Sequence[Point]) -> pd.DataFrame:
        import pandas as pd

        grid: dict[str, object] = {**self._fixed, **dict(zip(self._varying, zip(*points)))}
        if self._varying:
            grid["zip"] = self._varying
        try:
            rows = self._solve({"points": grid})
        except ValueError as error:
            if "no point is in range" not in str(error):
                raise
            rows = self._solve({"in range": _IN_RANGE, "points": grid})
        if len(rows) == len(points):
            return rows
        # The grid has dropped points that only the program knows to be repeats, such as 1 mm and
        # 1000 um. The halves find their runs solved in the file.
        middle = len(points) // 2
        halves = pd.concat([self.rows(points[:middle]), self.rows(points[middle:])])
        halves.attrs = rows.attrs
        return halves

    def _solve(self, grids: Mapping[str, object]) -> pd.DataFrame:
        source, target = self._scratch.path / "sweep.yaml", self._scratch.path / "sweep.h5"
        written = SweepFile({"grids": grids, "histories": "none", **self._top_level}, source)
        try:
            log = run_program([f"--output={target}", *self._options, str(source)], self._bar)
        except ValueError as error:
            raise ValueError(_reword(written.reword(str(error)))) from None
        self.warnings += [_reword(written.reword(line.removeprefix("warning: ")))
                          for line in log.splitlines()
                          if str(source) in line and "out_of_range" not in line]
        with open_hdf5(target) as file:
            return summary_of(file).loc[file["grids/points/run"][...].ravel()]

    def close(self) -> None:
        self._scratch.remove()


def _outcomes(frame: pd.DataFrame) -> list[str]:
    """Warnings of the rows that have no results, or doubtful ones."""
    solved = frame["status"] == "ok"
    found = []
    for rows, fault in [(frame[~solved], "no results"),
                        (frame[solved & (frame["message"] != "")], "a caution")]:
        if len(rows):
            first = rows.iloc[0]
            found.append(f"points with {fault}: {len(rows)} of {len(frame)}, first in row "
                         f"{first.name}: {first['message'] or first['status']}")
    return found


def solve(*, units: Mapping[str, str] | None = None, creeps: Mapping[str, object] | None = None,
          load_paths: Mapping[str, object] | None = None, jobs: int | None = None,
          progress: bool = True, **keys: Any) -> pd.DataFrame:
    """Solves one point for each element of the broadcast arguments, on all cores.

        czsweep.solve(b=[4, 5, 6], beta=2, material="viscoelastic")["rupture_time"]

    The keys are those of a sweep file's grid. A physical value is a string such as "20 MPa", or a
    number whose unit is in `units`, as in {"load": "MPa"}. `creeps` and `load_paths` are as in a
    sweep file. The frame has the columns of `Results.summary`, in SI, and its rows follow
    `numpy.ravel`. A point that fails or is out of range keeps its row, and gives a warning. Bad
    input raises ValueError, or TypeError if its type is wrong.
    """
    import pandas as pd

    options = run_options(jobs)
    arrays, count = _broadcast(keys, {} if units is None else units)
    if count == 0:
        return pd.DataFrame(columns=[*COLUMNS, "message"])
    distinct = {key: len(set(array)) for key, array in arrays.items()}
    fixed = {key: array[0] for key, array in arrays.items() if distinct[key] == 1}
    # Sorted points keep together those that can share steps, and those that are spelt alike.
    varying = sorted(arrays.keys() - fixed.keys(), key=lambda key: (distinct[key], key))
    points = list(zip(*(arrays[key] for key in varying))) or [()] * count
    places = {point: i for i, point in enumerate(sorted(set(points)))}
    top_level = {name: value for name, value in [("creeps", creeps), ("load_paths", load_paths)]
                 if value is not None}

    ordered, size = list(places), VALUES_IN_A_BATCH // max(len(varying), 1)
    parts, notes = [], []
    for start in range(0, len(ordered), size):
        batch = _Batch(fixed, varying, top_level, options, suitable_bar() if progress else Bar())
        try:
            parts.append(batch.rows(ordered[start:start + size]))
        finally:
            batch.close()
        notes += batch.warnings
    frame = pd.concat(parts).iloc[[places[point] for point in points]].reset_index(drop=True)
    frame.attrs = parts[0].attrs
    for note in dict.fromkeys([*notes, *_outcomes(frame)]):
        warnings.warn(note, stacklevel=2)
    return frame
