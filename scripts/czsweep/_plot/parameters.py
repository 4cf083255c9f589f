"""Results against the parameters that vary: curves for one, and maps for two."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize

from .._results import NAN_WORDS
from .cautions import hatch_cautions, outline_cautions
from .curves import Curves
from .selection import Grid, Selection, file_safe, groups, spread_out
from .style import Panel, add_colour_bar, set_log, spans_decades

#: A result is drawn in its SI column, where every run has one.
RESULTS = {"rupture_time": "rupture_time_s", "delay_time": "delay_time_s",
           "cz_length_at_delay": "cz_length_at_delay_m", "crack_jump": "crack_jump",
           "cz_length_max": "cz_length_max"}

LEAST_MAP_SIDE = 4
MOST_MAPS = 4
MOST_MARKERS = 25


def against(selection: Selection, rows: pd.DataFrame, result: str, key: str,
            others: Sequence[str], axes: Axes) -> None:
    """One curve for each value of the other keys.

    A value with no place on the axis, such as `auto` or `inf`, is a dotted level line.
    """
    x, y = selection.scale(key), selection.scale(result)
    rows = rows[(rows[key].notna() | (key in NAN_WORDS)) & (rows["status"] != "out_of_range")]
    if key == "h":  # Of the converged runs, the most accurate stand for all.
        rows = rows[~(rows["tolerance"] > rows["tolerance"][rows[result].notna()].min())]
        others = [other for other in others if other != "tolerance"]
    rows = rows.sort_values(key)
    curves = Curves(selection, rows, others, markers=rows[key].nunique() <= MOST_MARKERS)
    levels: dict[str, None] = {}
    for curve, style in curves:
        placed = np.isfinite(curve[key])
        axes.plot(curve[key][placed] / x.size, curve[result][placed] / y.size, **style)
        for _, row in curve[~placed & curve[result].notna()].iterrows():
            # Its marker stands at the end of the axis towards which the value lies.
            axes.axhline(row[result] / y.size, **{**style, "linestyle": ":"}, clip_on=False,
                         markevery=[0 if key == "h" else 1])
            levels[selection.describe(row, [key])] = None
    for label in levels:
        axes.plot([], [], ":", color="0.4", label=label)
    rows = curves.rows
    heights = rows[result]
    if (result, key) == ("rupture_time_s", "load"):
        for i, law in enumerate(groups(rows, ["b", "sigma0", "reference_time"])):
            axes.plot(law[key] / x.size, law["uncracked_life_s"] / y.size, ":", color="black",
                      label=None if i else "no crack")
        heights = pd.concat([heights, rows["uncracked_life_s"]])
    followers = [f", with {selection.scale(other).symbol} in step"
                 for other in selection.zipped_with(key) if selection.varies(rows, other)]
    axes.set(xlabel=x.label + "".join(followers), ylabel=y.label)
    if spans_decades(heights):
        set_log(axes, "y")
    # Life is close to a power of these, so their curves are straight on logarithmic axes.
    power_law = key in ("load", "crack_half_length", "delta_c") and spans_decades(heights)
    if power_law or key == "h" or spans_decades(rows[key]):
        set_log(axes, "x")
    places = rows[key] / x.size
    if levels:  # Their markers stand at an end of the axis, which must then stay where it is.
        ends = axes.set_xlim(axes.get_xlim())
        places = places.where(np.isfinite(places), ends[0 if key == "h" else 1])
    curves.add_legend(axes)
    outline_cautions(axes, rows, places, rows[result] / y.size)


def _edges(centres: np.ndarray, logarithmic: bool) -> np.ndarray:
    if logarithmic:
        return np.exp(_edges(np.log(centres), False))
    padded = np.pad(centres, 1, mode="reflect", reflect_type="odd")
    return (padded[1:] + padded[:-1]) / 2


def draw_map(selection: Selection, rows: pd.DataFrame, result: str, keys: Sequence[str],
             title: str, every_value: pd.Series, axes: Axes) -> None:
    """Maps that share `every_value` share their colours. Runs without a result are left white."""
    x, y, z = (selection.scale(column) for column in (*keys, result))
    rows = rows[np.isfinite(rows[list(keys)]).all(axis=1)]
    cells = rows.pivot(index=keys[1], columns=keys[0], values=result) / z.size
    norm = LogNorm if spans_decades(every_value) else Normalize
    centres = [cells.columns.to_numpy() / x.size, cells.index.to_numpy() / y.size]
    edges = [_edges(side, spans_decades(side)) for side in centres]
    mesh = axes.pcolormesh(*edges, cells.to_numpy(), cmap="viridis", rasterized=cells.size > 400,
                           norm=norm(every_value.min() / z.size, every_value.max() / z.size))
    column, row = (rows[key].rank(method="dense").astype(int) - 1 for key in keys)
    hatch_cautions(axes, rows, column, row, *edges)
    for which, side in zip("xy", centres):
        if spans_decades(side):
            set_log(axes, which)
    axes.set(xlabel=x.label, ylabel=y.label, title=title)
    add_colour_bar(axes, mesh, z.label)


def _results_of(selection: Selection, rows: pd.DataFrame) -> dict[str, str]:
    columns = {name: si if selection.physical else name for name, si in RESULTS.items()}
    found = {name: column for name, column in columns.items() if (rows[column] > 0).any()}
    if "delay_time" in found:
        found.pop("cz_length_max", None)
    return found


def panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    rows = grid.rows
    counts = {key: rows[key][np.isfinite(rows[key])].nunique()
              for key in grid.varying if key not in ("material", "plane")}
    numeric = [key for key, count in counts.items() if count > 1]
    # The solvers' own settings, and keys of two values, make better legends than axes.
    long = [key for key in numeric if counts[key] > 2] or numeric
    along = [key for key in long if key not in ("h", "tolerance")] or long
    sides = sorted((key for key in along if counts[key] >= LEAST_MAP_SIDE),
                   key=lambda key: -counts[key])[:2]
    sides.sort(key=along.index)

    found: dict[str, Panel] = {}
    for name, column in _results_of(selection, rows).items():
        for key in along:
            others = [other for other in grid.varying if other != key]
            if rows[column][np.isfinite(rows[key])].notna().any():
                found[f"{name}-vs-{key}"] = partial(against, selection, rows, column, key, others)
        if len(sides) == 2:
            others = [other for other in grid.varying if other not in sides]
            cases = [case for case in groups(rows, others)
                     if case[column].notna().any() and case[sides].nunique().min() > 1
                     and not case.duplicated(sides).any()]
            for case in spread_out(cases, MOST_MAPS):
                first = case.iloc[0]
                suffix = "".join(f"-{file_safe(str(first[key]))}" for key in others)
                found[f"{name}-map{suffix}"] = partial(
                    draw_map, selection, case, column, sides, selection.describe(first, others),
                    rows[column])
    return found
