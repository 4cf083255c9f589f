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
#: With fewer samples, `czsweep stats` gives no q05 or q95.
LEAST_FOR_A_BAND = 20


def _note_samples(axes: Axes, rows: pd.DataFrame, result: str, shown_as: str) -> None:
    """Counts the samples that have no value, and those whose value is in doubt.

    `shown_as` is empty if nothing on the figure stands for the former.
    """
    if missing := int(rows[result].isna().sum()):
        add_note(axes, f"{missing} of {len(rows)} samples are unsolved"
                 + (f" ({shown_as})" if shown_as else ""))
    if beyond := int((rows["beta"] >= rows["b"]).sum()):
        add_note(axes, rf"{beyond} have $\beta \geq b$: give $\gamma$ < 1 in place of $\beta$")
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
    _note_samples(axes, curves.rows, result, "shaded" if axes.collections else "")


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


def _draw_band(axes: Axes, places: pd.Series, low: pd.Series, high: pd.Series, colour: str) -> None:
    """A point whose neighbours have no band gets a bar."""
    axes.fill_between(places, low, high, color=colour, alpha=SHADE, linewidth=0)
    for edge in (low, high):
        axes.plot(places, edge, color=colour, linewidth=0.5, marker="_")
    closed = low.notna() & high.notna()
    alone = closed & ~closed.shift(1, fill_value=False) & ~closed.shift(-1, fill_value=False)
    if alone.any():
        axes.vlines(places[alone], low[alone], high[alone], color=colour, alpha=SHADE, linewidth=8)


def _label_band(axes: Axes, table: pd.DataFrame, colour: str) -> None:
    """The legend gets only what is drawn."""
    has, samples = table[["q05", "q50", "q95"]].notna(), f"of {int(table['samples'].max())} samples"
    if has["q50"].any():
        axes.plot([], [], color=colour, label="median")
    if (has["q05"] & has["q95"]).any():
        axes.fill_between([], [], color=colour, alpha=SHADE, linewidth=0,
                          label=f"5 % to 95 % {samples}")
        return
    for edge, share in (("q05", 5), ("q95", 95)):
        if has[edge].any():
            axes.plot([], [], color=colour, linewidth=0.5, marker="_", label=f"{share} % {samples}")


def _note_gaps(axes: Axes, table: pd.DataFrame) -> None:
    """Why points have no band. More samples help only where there are too few."""
    gaps, few = table[["q05", "q95"]].isna().any(axis=1), table["samples"] < LEAST_FOR_A_BAND
    for points, cause in ((gaps & few, f"too few samples, as it needs {LEAST_FOR_A_BAND}"),
                          (gaps & ~few, "too large a share is unsolved")):
        if points.any():
            add_note(axes, f"no band at {points.sum()} of {len(table)} points: {cause}")


def bands(selection: Selection, grid: Grid, result: str, key: str, others: Sequence[str],
          axes: Axes) -> None:
    """The median, and the band from 5 % to 95 %, with how far unsolved samples could widen it."""
    x, y = selection.scale(key), selection.scale(result)
    table = quantiles(selection, grid, result)
    table = table[np.isfinite(table[key])].sort_values(key)
    curves = Curves(selection, table, others, markers=True)
    dotted = False
    for curve, style in curves:
        places = curve[key] / x.size
        axes.plot(places, curve["q50"] / y.size, **style)
        _draw_band(axes, places, curve["q05"] / y.size, curve["q95"] / y.size, style["color"])
        for bound in ("q05_low", "q95_high") if curve["unsolved"].any() else ():
            limit = curve[bound].where(np.isfinite(curve[bound]) & (curve[bound] > 0))
            axes.plot(places, limit / y.size, ":", color=style["color"], marker="_")
            dotted |= bool(limit[curve["unsolved"] > 0].notna().any())
    shown = curves.rows
    axes.set(xlabel=key_label(selection, shown, key), ylabel=y.label)
    set_scales(axes, result, key, shown[key], shown[["q05", "q50", "q95"]].to_numpy())
    axes.grid(color="0.9", linewidth=0.5)
    axes.set_axisbelow(True)
    _label_band(axes, shown, "0.4" if others else COLOURS[0])
    curves.add_legend(axes)
    _note_samples(axes, grid.rows, result, "widest band dotted" if dotted else "")
    _note_gaps(axes, shown)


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
