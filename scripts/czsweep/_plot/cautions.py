"""Showing which runs carry a caution: an outline around a point, and hatching on a map."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from .style import add_legend

#: Between the cautions of one message, as in engine/store/cautions.cpp.
SEPARATOR = "; also, "

OUTLINE_COLOUR = "0.25"
HATCH_COLOUR = "#FF5A36"  # It shows on both ends of viridis.


class Kind(NamedTuple):
    opening: str  #: The first words of its text, as in engine/store/cautions.hpp.
    label: str
    marker: str
    size: float  #: Of the marker, in points. They differ so that two on one point can be seen.
    hatch: str


#: The last stands for any other text.
KINDS = (
    Kind("the zone is longer than the whole crack", "zone longer than the crack", "s", 8, "///"),
    Kind("the life is under a millisecond", "life under 1 ms", "o", 9.5, "\\\\\\"),
    Kind("the plate is within the tolerance of its uncracked life", "life as with no crack", "D",
         8, "..."),
    Kind("too few steps before", "step $h$ too coarse", "h", 12, "|||"),
    Kind("the load found is never reached", "load never reached", "^", 13, "xxx"),
    Kind("", "other caution", "p", 12, "---"),
)


def _kinds_in(message: str) -> list[Kind]:
    return [next(kind for kind in KINDS if text.startswith(kind.opening))
            for text in message.split(SEPARATOR) if text]


def _by_kind(rows: pd.DataFrame) -> Iterator[tuple[Kind, pd.DataFrame]]:
    """Each kind of caution that some of the rows have, with those rows."""
    rows = rows[rows["status"] == "ok"]
    kinds = {message: _kinds_in(message) for message in rows["message"].unique()}
    for kind in KINDS:
        if messages := [message for message in kinds if kind in kinds[message]]:
            yield kind, rows[rows["message"].isin(messages)]


def count_cautions(rows: pd.DataFrame) -> dict[str, int]:
    """By the label of each kind that some of the rows have."""
    return {kind.label: len(marked) for kind, marked in _by_kind(rows)}


def caution_title(row: pd.Series) -> str:
    """A line for the title of a figure of one run. Empty if it has no caution."""
    labels = [kind.label for kind in _kinds_in(row["message"])]
    return f"caution: {', '.join(labels)}" if labels else ""


def outline_cautions(axes: Axes, rows: pd.DataFrame, x: pd.Series, y: pd.Series) -> None:
    """`x` and `y` give each run's point, by its number. The kinds go last in the legend."""
    placed = rows[np.isfinite(x[rows.index]) & np.isfinite(y[rows.index])]
    for kind, marked in _by_kind(placed):
        axes.scatter(x[marked.index], y[marked.index], s=kind.size**2, marker=kind.marker,
                     facecolors="none", edgecolors=OUTLINE_COLOUR, linewidths=0.7, zorder=3,
                     clip_on=False, label=kind.label)
        legend = axes.get_legend()
        add_legend(axes, legend.get_title().get_text() if legend else "")


def hatch_cautions(axes: Axes, rows: pd.DataFrame, column: pd.Series, row: pd.Series,
                   x_edges: np.ndarray, y_edges: np.ndarray) -> None:
    """`column` and `row` give each run's cell of a map, by its number. Adds a legend below."""
    handles = []
    for kind, marked in _by_kind(rows):
        i, j = column[marked.index].to_numpy(), row[marked.index].to_numpy()
        corners = np.array([[x_edges[i + right], y_edges[j + up]]
                            for right, up in ((0, 0), (1, 0), (1, 1), (0, 1))])
        cells = Path.make_compound_path_from_polys(corners.transpose(2, 0, 1))
        style = {"hatch": kind.hatch, "fill": False, "edgecolor": HATCH_COLOUR, "linewidth": 0}
        axes.add_artist(PathPatch(cells, **style))
        handles.append(Patch(label=kind.label, **style))
    if handles:
        axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.17), ncol=2)
