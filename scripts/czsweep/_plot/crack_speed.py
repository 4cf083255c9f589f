"""The crack's speed against the stress intensity factor, and the slope n of da/dt ~ K^n."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .cautions import outline_cautions
from .curves import Curves
from .histories import history_in_units, scale_in_units
from .selection import Grid, Selection, spread_out
from .style import Panel, add_note, set_log

#: The zone is short where its length is at most this share of the crack's.
SHORT_ZONE = 0.1
#: Growth is steady once the crack has run this many zone lengths since it started or last jumped.
STEADY_AFTER = 3
#: A slope needs this many rows, over which K rises by this factor.
LEAST_ROWS, LEAST_RISE = 4, 1.2
#: Runs that are read to tell whether a grid has speeds. Those of older releases have none.
PROBED_RUNS = 4


def _moving(history: pd.DataFrame) -> pd.Series:
    """The rows that have a place on logarithmic axes: a jump's speed is infinite."""
    speed = history.get("crack_speed", history["time"] * np.nan)
    return np.isfinite(speed) & (speed > 0)


def steady_rows(history: pd.DataFrame) -> pd.DataFrame:
    """Those with a short zone, after the last jump, once the crack has left its start behind."""
    moving = _moving(history)
    tip, zone = history["crack_tip"], history["cz_length"]
    stops = ~moving & moving[::-1].cummax()  # The history may end in a jump.
    start = tip[stops].max() if stops.any() else tip.iloc[0]
    zone_lengths_run = (tip.diff() / zone).where(tip > start, 0).cumsum()
    return history[moving & (zone <= SHORT_ZONE * tip) & (zone_lengths_run >= STEADY_AFTER)]


def fitted_line(steady: pd.DataFrame) -> np.ndarray | None:
    """The slope and intercept of ln da/dt against ln K, if the rows are enough."""
    if len(steady) < LEAST_ROWS:
        return None
    x, y = np.log(steady["stress_intensity"]), np.log(steady["crack_speed"])
    if x.max() - x.min() < np.log(LEAST_RISE):
        return None
    even = np.linspace(x.min(), x.max())  # So that the fit does not depend on the steps.
    return np.polyfit(even, np.interp(even, x, y), 1)


def speed_against_intensity(selection: Selection, rows: pd.DataFrame, axes: Axes) -> None:
    curves = Curves(selection, rows, selection.telling_keys(rows))
    runs = [(curve.iloc[0], style) for curve, style in curves]
    histories = {run.name: history_in_units(selection, run) for run, _ in runs}
    x = scale_in_units(selection, "stress_intensity", [])
    y = scale_in_units(selection, "crack_speed", [])
    slopes, ends = {}, {}
    for run, style in runs:
        history = histories[run.name]
        moving = _moving(history)
        if not moving.any():
            slopes[run.name] = "no speeds"
            continue
        points = history[["stress_intensity", "crack_speed"]].where(moving) / (x.size, y.size)
        axes.plot(*points.T.to_numpy(), **style)
        ends[run.name] = points[moving].iloc[-1]
        steady = steady_rows(history)
        line = fitted_line(steady)
        slopes[run.name] = "no slope" if line is None else f"$n$ = {line[0]:.3g}"
        if line is not None:
            span = steady["stress_intensity"].to_numpy()[[0, -1]]
            axes.plot(span / x.size, np.exp(np.polyval(line, np.log(span))) / y.size, linewidth=5,
                      color=style["color"], alpha=0.25, solid_capstyle="butt")
    axes.set(xlabel=x.label, ylabel=y.label)
    set_log(axes, "x")
    set_log(axes, "y")
    curves.add_legend(axes, slopes)
    fitted = any(text.startswith("$n$") for text in slopes.values())
    add_note(axes, r"$da/dt \propto K^n$ is fitted where a curve is shaded" if fitted
             else "no slope: the crack does not grow steadily with a short zone")
    last = pd.DataFrame.from_dict(ends, "index", columns=["stress_intensity", "crack_speed"])
    outline_cautions(axes, rows.loc[last.index], last["stress_intensity"], last["crack_speed"])


def panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    rows = grid.rows[(grid.rows["histories"] != "none") & grid.rows["delay_time"].notna()]
    if not any(_moving(selection.results.history(run)).any()
               for run in spread_out(list(rows.index), PROBED_RUNS)):
        return {}
    return {"crack_speed-vs-stress_intensity": partial(speed_against_intensity, selection, rows)}
