"""Results of sampled keys: their distribution, their bands, and their scatter against each key."""

import io
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from .._arrays import NAMED
from .._program import call
from .._results import NAN_WORDS, check_unchanged
from .cautions import count_cautions
from .curves import Curves
from .parameters import axis_keys, key_label, results_of, set_scales
from .selection import Grid, Selection
from .style import COLOURS, Panel, add_note, set_log, spans_decades

SHADE = 0.22


def _note_samples(axes: Axes, rows: pd.DataFrame, result: str, shown_as: str) -> None:
    """Counts the samples that have no value, and those whose value is in doubt."""
    if missing := int(rows[result].isna().sum()):
        add_note(axes, f"{missing} of {len(rows)} samples are unsolved ({shown_as})")
    for label, count in count_cautions(rows).items():
        add_note(axes, f"{label} in {count} of {len(rows)} samples")


def distribution(selection: Selection, rows: pd.DataFrame, result: str, others: Sequence[str],
                 axes: Axes) -> None:
    """The share of samples below each value. An unsolved one may lie on either side."""
    x = selection.scale(result)
    curves = Curves(selection, rows, others)
    for curve, style in curves:
        values = np.sort(curve[result].dropna()) / x.size
        if values.size:
            steps, below = np.r_[values[0], values], np.arange(values.size + 1) / len(curve)
            axes.plot(steps, below, drawstyle="steps-post", **style)
            if unsolved := 1 - values.size / len(curve):
                axes.fill_between(steps, below, below + unsolved, step="post", alpha=SHADE,
                                  color=style["color"], linewidth=0)
    axes.set(xlabel=x.label, ylabel="Cumulative probability", ylim=(0, 1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    if spans_decades(curves.rows[result], 10):
        set_log(axes, "x")
    curves.add_legend(axes)
    _note_samples(axes, curves.rows, result, "shaded")


def scatter(selection: Selection, rows: pd.DataFrame, result: str, key: str,
            others: Sequence[str], axes: Axes) -> None:
    """One dot for each sample, and a tick at the foot of the figure for an unsolved one."""
    x, y = selection.scale(key), selection.scale(result)
    curves = Curves(selection, rows[rows[key].notna()], others, markers=True, lines=False)
    for curve, style in curves:
        axes.plot(curve[key] / x.size, curve[result] / y.size, **style, markersize=2.5,
                  markeredgewidth=0.4, alpha=0.7, rasterized=len(rows) > 5000)
        if len(unsolved := curve[key][curve[result].isna()] / x.size):
            axes.plot(unsolved, np.full(len(unsolved), 0.04), "|", color=style["color"],
                      markersize=7, transform=axes.get_xaxis_transform())
    axes.set(xlabel=x.label, ylabel=y.label)
    for which, column in (("x", key), ("y", result)):
        if spans_decades(curves.rows[column], 10):
            set_log(axes, which)
    curves.add_legend(axes)
    _note_samples(axes, curves.rows, result, "ticks below")


def quantiles(selection: Selection, grid: Grid, result: str) -> pd.DataFrame:
    """The rows of `czsweep stats`, with the keys as the grid's own rows have them."""
    printed = call("stats", selection.results.path, f"--grid={grid.layout.name}", "--format=csv",
                   f"--quantity={result}", *selection.where).stdout
    check_unchanged(selection.results)
    table = pd.read_csv(io.StringIO(printed), dtype=str, keep_default_na=False)
    for name, cells in table.items():
        if name in NAMED:  # The program guards text that a spreadsheet would take for a formula.
            known = cells.isin(grid.rows[name])
            table[name] = cells.where(known, cells.str.removeprefix("'").replace("none", ""))
        elif name not in grid.rows or pd.api.types.is_numeric_dtype(grid.rows[name]):
            table[name] = [np.nan if cell in ("", NAN_WORDS.get(name)) else float(cell)
                           for cell in cells]
    first = grid.rows.iloc[0]
    return table.assign(**{name: np.nan if selection.varies(grid.rows, name) else first[name]
                           for name in grid.rows if name not in table})


def bands(selection: Selection, grid: Grid, result: str, key: str, others: Sequence[str],
          axes: Axes) -> None:
    """The median, and the band from 5 % to 95 %, with how far unsolved samples could widen it."""
    x, y = selection.scale(key), selection.scale(result)
    table = quantiles(selection, grid, result)
    table = table[np.isfinite(table[key])].sort_values(key)
    curves = Curves(selection, table, others, markers=True)
    for curve, style in curves:
        places, low, high = curve[key] / x.size, curve["q05"] / y.size, curve["q95"] / y.size
        axes.plot(places, curve["q50"] / y.size, **style)
        axes.fill_between(places, low, high, color=style["color"], alpha=SHADE, linewidth=0)
        for edge in (low, high):
            axes.plot(places, edge, color=style["color"], linewidth=0.5, marker="_")
        for bound in ("q05_low", "q95_high") if curve["unsolved"].any() else ():
            limit = curve[bound].where(curve[bound] > 0)  # 0 is no bound.
            axes.plot(places, limit / y.size, ":", color=style["color"], marker="_")
    shown = curves.rows
    axes.set(xlabel=key_label(selection, shown, key), ylabel=y.label)
    set_scales(axes, result, key, shown[key], shown[["q05", "q50", "q95"]].to_numpy())
    axes.grid(color="0.9", linewidth=0.5)
    axes.set_axisbelow(True)
    colour = "0.4" if others else COLOURS[0]
    axes.plot([], [], color=colour, label="median")
    axes.fill_between([], [], color=colour, alpha=SHADE, linewidth=0,
                      label=f"5 % to 95 % of {int(shown['samples'].max())} samples")
    curves.add_legend(axes)
    _note_samples(axes, grid.rows, result, "widest band dotted")
    if gaps := int(shown[["q05", "q95"]].isna().any(axis=1).sum()):
        add_note(axes, f"too few solved samples for the band at {gaps} of {len(shown)} points")


def panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    rows = grid.rows
    crossed = [key for key in grid.varying if key != "sample"]
    results = results_of(selection, grid)
    if not results:
        return {}
    name, column = next(iter(results.items()))
    found: dict[str, Panel] = {
        f"{name}-distribution": partial(distribution, selection, rows, column, crossed)}
    for key in axis_keys(rows, crossed):
        others = [other for other in crossed if other != key]
        found[f"{name}-vs-{key}"] = partial(bands, selection, grid, column, key, others)
    for key in grid.sampled:
        found[f"{name}-vs-{key}"] = partial(scatter, selection, rows, column, key, crossed)
    return found
