"""The tips, the opening and the stresses over time."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._schema import COLUMNS
from .cautions import caution_title, outline_cautions
from .curves import Curves
from .labels import Scale, scale_of, value_text
from .selection import Grid, Selection
from .style import Panel, add_legend, set_log, spans_decades

TIP_COLUMNS = ("crack_tip", "cz_tip", "cz_length", "opening")

#: The shares of a run's duration at which its stresses are shown.
SHARES = (0.1, 0.25, 0.5, 0.75, 0.9)


def history_in_units(selection: Selection, row: pd.Series, series: str = "tips") -> pd.DataFrame:
    """In SI if the selection is in physical units."""
    history = selection.results.history(row.name, series=series)
    if selection.physical:
        time, stress, length = row[["uncracked_life_s", "load", "crack_half_length"]]
        sizes = {"time": time, "stress": stress, "tip_stress": stress,
                 "opening": row["critical_opening"] / row["delta_c"],
                 "crack_speed": length / time, "stress_intensity": stress * length**0.5}
        for column in history:
            history[column] *= sizes.get(column, length)
    return history


def scale_in_units(selection: Selection, column: str, values: Sequence[float]) -> Scale:
    return scale_of(column, COLUMNS[column].si_unit if selection.physical else "1", values)


def over_time(selection: Selection, rows: pd.DataFrame, column: str, axes: Axes) -> None:
    """A column of the runs' histories."""
    curves = Curves(selection, rows, selection.telling_keys(rows))
    runs = [(curve.iloc[0], style) for curve, style in curves]
    drawn = [(history_in_units(selection, run), style) for run, style in runs]
    ends = [history["time"].iloc[-1] for history, _ in drawn]
    x = scale_in_units(selection, "time", ends)
    y = scale_in_units(selection, column, [history[column].max() for history, _ in drawn])
    for history, style in drawn:
        axes.plot(history["time"] / x.size, history[column] / y.size, **style)
    axes.set(xlabel=x.label, ylabel=y.label)
    if spans_decades(ends, 10):
        # A history may start many decades before anything can be seen to happen.
        starts = [max(h["time"][h["time"] > 0].min(), end / 100)
                  for (h, _), end in zip(drawn, ends)]
        axes.set_xlim(min(starts) / x.size, 1.5 * max(ends) / x.size)
        set_log(axes, "x")
    if column.endswith("_tip") and spans_decades(pd.concat(h[column] for h, _ in drawn), 10):
        set_log(axes, "y")
    curves.add_legend(axes)
    last = pd.DataFrame([history.iloc[-1] for history, _ in drawn], [run.name for run, _ in runs])
    outline_cautions(axes, rows.loc[last.index], last["time"] / x.size, last[column] / y.size)


def _nearest(stored: pd.Series, wanted: np.ndarray) -> np.ndarray:
    values = stored.unique()
    return np.unique([values[np.abs(values - value).argmin()] for value in wanted])


def _title(selection: Selection, row: pd.Series) -> str:
    keys = dict.fromkeys(["b", "beta", *selection.telling_keys(selection.solved)])
    values = selection.describe(row, [key for key in keys if key != "gamma"][:4])
    return "\n".join(filter(None, [values, caution_title(row)]))


def zone_stress(selection: Selection, row: pd.Series, axes: Axes) -> None:
    """The stress along the zone, at several times."""
    zone = history_in_units(selection, row, "zone")
    times = _nearest(zone["time"][zone["time"] > 0], zone["time"].max() * np.array(SHARES))
    t = scale_in_units(selection, "time", list(times))
    y = scale_in_units(selection, "stress", zone["stress"])
    for time in times:
        profile = zone[zone["time"] == time]
        # Profiles share a time at a jump. The first is the one before it.
        profile = profile[(profile["x"].diff() < 0).cumsum() == 0]
        place = profile["x"] - profile["x"].iloc[0]
        axes.plot(place / place.iloc[-1], profile["stress"] / y.size, label=value_text(t, time))
    axes.set(xlabel="Position in the zone $(x - a)/l$", ylabel=y.label,
             title=_title(selection, row))
    add_legend(axes)


def point_stress(selection: Selection, row: pd.Series, axes: Axes) -> None:
    """The stress over time, at several points that the zone's tip passes."""
    points, tips = history_in_units(selection, row, "points"), history_in_units(selection, row)
    end = tips["time"].iloc[-1]
    places = _nearest(points["x"], np.interp(end * np.array(SHARES), tips["time"], tips["cz_tip"]))
    x, t = scale_in_units(selection, "x", list(places)), scale_in_units(selection, "time", [end])
    y = scale_in_units(selection, "stress", points["stress"])
    for place in places:
        point = points[points["x"] == place]
        axes.plot(point["time"] / t.size, point["stress"] / y.size, label=value_text(x, place))
    axes.set(xlabel=t.label, ylabel=y.label, title=_title(selection, row))
    add_legend(axes)


def panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    found: dict[str, Panel] = {}
    rows = grid.rows[(grid.rows["status"] == "ok") & (grid.rows["histories"] != "none")]
    for column in TIP_COLUMNS if len(rows) else ():
        if column != "crack_tip" or rows["delay_time"].notna().any():
            found[f"{column}-vs-time"] = partial(over_time, selection, rows, column)
    full = rows[rows["histories"] == "full"]
    if len(full):
        # The converged solver, or else the finest step, of the first run that has it.
        row = full.sort_values("h", na_position="first", kind="stable").iloc[0]
        found["stress-vs-position"] = partial(zone_stress, selection, row)
        found["stress-vs-time"] = partial(point_stress, selection, row)
    return found
