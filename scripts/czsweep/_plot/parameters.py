"""Results against the parameters that vary: curves for one, and maps for two."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import ArrayLike

from .._results import NAN_WORDS
from .cautions import hatch_cautions, outline_cautions
from .curves import Curves
from .labels import RAMP_KEYS
from .selection import Grid, Selection, file_safe, groups, spread_out
from .style import Panel, add_colour_bar, add_note, set_log, spans_decades

#: A result is drawn in its SI column, where every run has one.
RESULTS = {"rupture_time": "rupture_time_s", "delay_time": "delay_time_s",
           "cz_length_at_delay": "cz_length_at_delay_m", "crack_jump": "crack_jump",
           "cz_length_max": "cz_length_max"}
#: Results too, where the load is not sudden.
LOADS = {"rupture_load": "rupture_load_Pa", "delay_load": "delay_load_Pa"}

#: Results that are close to a power of any key that they are drawn against.
STRENGTHS = ("load", "crack_half_length", "critical_opening", "rupture_load_Pa", "delay_load_Pa")

LEAST_MAP_SIDE = 4
MOST_MAPS = 4
MOST_MARKERS = 25
#: The curve with no crack is drawn only if the results keep this share of a logarithmic axis.
LEAST_AXIS_SHARE = 0.4


def set_scales(axes: Axes, result: str, key: str, places: ArrayLike, heights: ArrayLike) -> None:
    """Makes the axes logarithmic where the values are far apart, or follow a power law."""
    if result in STRENGTHS:
        power_law = spans_decades(places, 8)
    else:
        power_law = key in ("load", "crack_half_length", "delta_c") and spans_decades(heights)
    if power_law or spans_decades(heights):
        set_log(axes, "y")
    if power_law or key == "h" or spans_decades(places):
        set_log(axes, "x")


def key_label(selection: Selection, rows: pd.DataFrame, key: str) -> str:
    """It names the keys that are zipped with this one."""
    followers = [f", with {selection.scale(other).symbol} in step"
                 for other in selection.zipped_with(key) if selection.varies(rows, other)]
    return selection.scale(key).label + "".join(followers)


def _places(rows: pd.DataFrame, key: str) -> pd.Series:
    """NaN for a value that has no place on the axis."""
    places = rows[key].where(np.isfinite(rows[key]))
    if key in RAMP_KEYS and spans_decades(places[places > 0]):
        return places.where(places > 0)
    return places


def _factor_text(factor: float) -> str:
    return f"{float(f'{factor:.2g}'):g}" if factor < 1e4 else f"$10^{{{np.log10(factor):.0f}}}$"


def _draw_uncracked(selection: Selection, rows: pd.DataFrame, result: str, key: str,
                    axes: Axes) -> pd.Series:
    """Adds the same result with no crack, where a column holds it, and returns the values drawn.

    If it would squeeze the results, the legend says how far above them it lies instead.
    """
    if (result, key) == ("rupture_time_s", "load") and not _load_rises(rows):
        column, law = "uncracked_life_s", ["b", "sigma0", "reference_time"]
    elif (result, key) == ("rupture_load_Pa", "stress_rate"):
        column, law = "load", ["b", "beta", "sigma0", "reference_time"]
    else:
        return rows[result].iloc[:0]
    least, most = rows[result].min(), rows[result].max()
    if np.log(most / least) < LEAST_AXIS_SHARE * np.log(rows[column].max() / least):
        factors = (rows[column] / rows[result]).agg(["min", "max"])
        text = " to ".join(dict.fromkeys(map(_factor_text, factors)))
        axes.plot([], [], " ", label=f"no crack: {text} times higher")
        return rows[result].iloc[:0]
    x, y = selection.scale(key), selection.scale(result)
    for i, curve in enumerate(groups(rows, law)):
        axes.plot(curve[key] / x.size, curve[column] / y.size, ":", color="black",
                  label=None if i else "no crack")
    return rows[column]


def against(selection: Selection, rows: pd.DataFrame, result: str, key: str,
            others: Sequence[str], axes: Axes) -> None:
    """One curve for each value of the other keys.

    A value with no place on the axis, such as `auto` or `inf`, is a dotted level line.
    """
    x, y = selection.scale(key), selection.scale(result)
    rows = rows[rows[key].notna() | (key in NAN_WORDS)]
    asked = len(rows)
    rows = rows[rows["status"] != "out_of_range"]
    out_of_reach = asked - len(rows) if "sought" in selection.keys else 0
    if key == "h":  # Of the converged runs, the most accurate stand for all.
        rows = rows[~(rows["tolerance"] > rows["tolerance"][rows[result].notna()].min())]
        others = [other for other in others if other != "tolerance"]
    rows = rows.sort_values(key)
    curves = Curves(selection, rows, others, markers=rows[key].nunique() <= MOST_MARKERS)
    places, end = _places(rows, key) / x.size, 0 if key in ("h", *RAMP_KEYS) else 1
    levels: dict[str, None] = {}
    for curve, style in curves:
        placed = places[curve.index].notna()
        axes.plot(curve[key][placed] / x.size, curve[result][placed] / y.size, **style)
        for _, row in curve[~placed & curve[result].notna()].iterrows():
            # Its marker stands at the end of the axis towards which the value lies.
            axes.axhline(row[result] / y.size, **{**style, "linestyle": ":"}, clip_on=False,
                         markevery=[end])
            levels[selection.describe(row, [key])] = None
    for label in levels:
        axes.plot([], [], ":", color="0.4", label=label)
    rows = curves.rows
    heights = pd.concat([rows[result], _draw_uncracked(selection, rows, result, key, axes)])
    axes.set(xlabel=key_label(selection, rows, key), ylabel=y.label)
    set_scales(axes, result, key, places[rows.index], heights)
    if levels:  # Their markers stand at an end of the axis, which must then stay where it is.
        places = places.fillna(axes.set_xlim(axes.get_xlim())[end])
    curves.add_legend(axes)
    if out_of_reach:
        add_note(axes, f"no value gives the life at {out_of_reach} of {asked} points")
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


def _load_rises(rows: pd.DataFrame) -> bool:
    """In a file of release 0.1.0, every load is sudden."""
    return "t_ramp" in rows and bool((rows["t_ramp"] > 0).any() or any(
        rows[key].replace("", np.nan).notna().any()
        for key in ("load_path", "stress_rate") if key in rows))


def results_of(selection: Selection, grid: Grid) -> dict[str, str]:
    """The column of each result to draw. The first answers the grid's question."""
    rows = grid.rows
    wanted = RESULTS
    if _load_rises(rows):
        wanted = LOADS | RESULTS if "stress_rate" in selection.keys else RESULTS | LOADS
    columns = {name: si if selection.physical else name for name, si in wanted.items()}
    if grid.sought:
        del columns["rupture_time"]  # It is the target.
        columns = {grid.sought: grid.sought, **columns}
    found = {name: column for name, column in columns.items() if (rows[column] > 0).any()}
    if "delay_time" in found:
        found.pop("cz_length_max", None)
    return found


def _count(values: pd.Series) -> int:
    """Of the distinct values that have a place on an axis."""
    return values[np.isfinite(values)].nunique() if pd.api.types.is_numeric_dtype(values) else 0


def axis_keys(rows: pd.DataFrame, varying: Sequence[str]) -> list[str]:
    """The keys to draw results against."""
    numeric = [key for key in varying if _count(rows[key]) > 1]
    # The solvers' own settings, and keys of two values, make better legends than axes.
    long = [key for key in numeric if _count(rows[key]) > 2] or numeric
    return [key for key in long if key not in ("h", "tolerance")] or long


def panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    rows = grid.rows
    along = axis_keys(rows, grid.varying)
    sides = sorted((key for key in along if _count(rows[key]) >= LEAST_MAP_SIDE),
                   key=lambda key: -_count(rows[key]))[:2]
    sides.sort(key=along.index)

    found: dict[str, Panel] = {}
    for name, column in results_of(selection, grid).items():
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
