"""Telling curves apart: colour for the parameters, and dashes for the material."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from .selection import Selection, groups, spread_out
from .style import COLOURS, DASHES, MARKERS, add_legend


class Curves:
    """One curve for each value of the keys, or an even sample where colours would run out."""

    def __init__(self, selection: Selection, rows: pd.DataFrame, keys: Sequence[str],
                 markers: bool = False) -> None:
        self._selection = selection
        self._markers = markers
        self._keys = [key for key in keys if key != "material"]
        self._dashed = bool(self._keys) and rows["material"].nunique() > 1
        if not self._keys and rows["material"].nunique() > 1:
            self._keys = ["material"]
        every = groups(rows, self._keys)
        self._shown = spread_out(every, len(COLOURS) - 1 if len(every) > len(COLOURS) else 99)
        self._title = (f"{len(self._shown)} of {len(every)} cases"
                       if len(self._shown) < len(every) else "")
        held = [key for key in ("b", "beta", "gamma", "material") if rows[key].nunique() == 1]
        if "beta" in held and "gamma" in held:
            held.remove("gamma")
        self._held = selection.describe(rows.iloc[0], held)

    def __iter__(self) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
        """Each curve's rows, with the keywords for `Axes.plot`."""
        for i, case in enumerate(self._shown):
            for curve in groups(case, ["material"]):
                yield curve, self._style(i, curve["material"].iloc[0])

    def _style(self, i: int, material: str) -> dict[str, Any]:
        dashed = material != "elastic" and (self._dashed or self._keys == ["material"])
        return {"color": COLOURS[i], "linestyle": DASHES[material] if dashed else "-",
                "marker": MARKERS[i] if self._markers else "",
                "markerfacecolor": "none" if dashed else COLOURS[i]}

    def add_legend(self, axes: Axes) -> None:
        """Also adds to the title the main parameters that all curves share."""
        axes.set_title(", ".join(filter(None, [self._held, axes.get_title()])))
        for i, case in enumerate(self._shown if self._keys else []):
            row = case.iloc[0]
            axes.plot([], [], label=self._selection.describe(row, self._keys) or row["material"],
                      **self._style(i, "elastic" if self._dashed else row["material"]))
        for material in DASHES if self._dashed else []:
            axes.plot([], [], DASHES[material], color="0.4", label=material)
        add_legend(axes, self._title)
