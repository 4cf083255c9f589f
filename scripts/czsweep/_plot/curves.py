"""Telling curves apart: colour for the parameters, and dashes for the material."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from .selection import Selection, groups, spread_out
from .style import COLOURS, DASHES, MARKERS, add_legend


def _hold(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    """The rows with one value of the key: the most accurate for a solver's, else the middle one."""
    if key == "h" and rows[key].isna().any():
        return rows[rows[key].isna()]
    values = sorted(rows[key].dropna().unique())
    if not values:
        return rows
    chosen = values[0 if key in ("h", "tolerance") else len(values) // 2]
    return rows[(rows[key] == chosen) | rows[key].isna()]


class Curves:
    """One curve for each value of the keys.

    Where colours would run out, the keys with the fewest values are held at one, and the values of
    the last are sampled evenly.
    """

    def __init__(self, selection: Selection, rows: pd.DataFrame, keys: Sequence[str],
                 markers: bool = False, lines: bool = True) -> None:
        self._selection = selection
        self._markers, self._lines = markers, lines
        self._keys = [key for key in keys if key != "material"]
        count = len(groups(rows, self._keys))
        held = ["b", "beta" if rows["beta"].nunique() == 1 else "gamma", "material",
                *(key for key in ("creep", "load_path", "target_life") if key in selection.keys)]
        while len(self._keys) > 1 and len(groups(rows, self._keys)) > len(COLOURS):
            held.append(min(self._keys, key=lambda key: rows[key].nunique()))
            self._keys.remove(held[-1])
            rows = _hold(rows, held[-1])
        self._both = rows["material"].nunique() > 1
        if self._both and not self._keys:
            self._keys = ["material"]
        cases = groups(rows, self._keys)
        self._shown = spread_out(cases, len(COLOURS) - 1) if len(cases) > len(COLOURS) else cases
        self._title = f"{len(self._shown)} of {count} cases" if len(self._shown) < count else ""
        shared = [key for key in dict.fromkeys(held) if not selection.varies(rows, key)]
        self._held = selection.describe(rows.ffill().iloc[-1], shared)
        #: Those that are drawn.
        self.rows = rows[rows.index.isin(pd.concat(self._shown).index)]

    def __iter__(self) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
        """Each curve's rows, with the keywords for `Axes.plot`."""
        for i, case in enumerate(self._shown):
            for curve in groups(case, ["material"]):
                yield curve, self._style(i, curve["material"].iloc[0])

    def _style(self, i: int, material: str) -> dict[str, Any]:
        dashed = self._both and material != "elastic"
        dashes = DASHES[material] if dashed else "-"
        return {"color": COLOURS[i], "linestyle": dashes if self._lines else "",
                "marker": MARKERS[i] if self._markers else "",
                "markerfacecolor": "none" if dashed else COLOURS[i]}

    def add_legend(self, axes: Axes, remarks: Mapping[Hashable, str] | None = None) -> None:
        """Also adds to the title the main parameters that all curves share.

        With `remarks`, by run, each curve has an entry of its own that ends in its remark.
        """
        axes.set_title(", ".join(filter(None, [self._held, axes.get_title()])))
        if remarks:
            colon = ":\n" if len(remarks) <= len(COLOURS) else ": "  # Two lines, if there is room.
            for curve, style in self:
                keys = self._keys + ["material"] * self._both
                words = self._selection.describe(curve.iloc[0], keys), remarks[curve.index[0]]
                axes.plot([], [], label=colon.join(filter(None, words)), **style)
        else:
            self._add_entries(axes)
        add_legend(axes, self._title)

    def _add_entries(self, axes: Axes) -> None:
        paired = any(case["material"].nunique() > 1 for case in self._shown)
        keys = self._keys + ["material"] * (self._both and not paired)
        for i, case in enumerate(self._shown if self._keys else []):
            axes.plot([], [], label=self._selection.describe(case.iloc[0], keys),
                      **self._style(i, case["material"].min()))
        for material in DASHES if paired else []:
            style = self._style(0, material)
            filled = "0.4" if material == "elastic" else "none"
            axes.plot([], [], label=material, **style | {
                "color": "0.4", "marker": "" if self._lines else "o", "markerfacecolor": filled})
