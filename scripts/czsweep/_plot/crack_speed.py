"""The crack's speed against the stress intensity factor, and the slope n of da/dt ~ K^n."""

from functools import partial
from typing import NamedTuple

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
#: The slope is fitted over this share of the time of steady growth.
FITTED_TIME = 0.9
#: A stretch is straight if the slopes of its halves differ by no more than this share.
STRAIGHT = 0.03
#: In m/s: the order of the speed of sound in solids, which the model's cracks can pass.
INERTIAL_SPEED = 1e3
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


class Slopes(NamedTuple):
    line: np.ndarray  #: The two ends (K, da/dt) of the fit where steady growth spends its time.
    n: float  #: That line's slope.
    time_share: float  #: How much of the whole history's time it covers.
    final_n: float | None  #: The slope of the curve's end, if that is straight.


def _fit(x: np.ndarray, y: np.ndarray, start: float, end: float) -> np.ndarray:
    even = np.linspace(start, end)  # So that the fit does not depend on the steps.
    return np.polyfit(even, np.interp(even, x, y), 1)


def _final_slope(x: np.ndarray, y: np.ndarray) -> float | None:
    """Of the longest straight stretch at the end."""
    for start in x[x <= x[-1] - np.log(LEAST_RISE)]:
        first, second = np.diff(np.interp([start, (start + x[-1]) / 2, x[-1]], x, y))
        if abs(first - second) <= STRAIGHT * second:
            return _fit(x, y, start, x[-1])[0]
    return None


def fit_slopes(history: pd.DataFrame) -> Slopes | None:
    """The slow start of steady growth sets the life. The end is too fast for creep to act."""
    steady = steady_rows(history)
    if len(steady) < LEAST_ROWS:
        return None
    x, y = np.log(steady[["stress_intensity", "crack_speed"]].to_numpy()).T
    earliest_end = x[0] + np.log(LEAST_RISE)
    if x[-1] < earliest_end:
        return None
    # From the speeds, because late steps are shorter than the rounding of the time.
    elapsed = np.r_[0, np.cumsum(np.diff(steady["crack_tip"]) * np.exp(-(y[1:] + y[:-1]) / 2))]
    ends = x[0], max(float(np.interp(FITTED_TIME * elapsed[-1], elapsed, x)), earliest_end)
    line = _fit(x, y, *ends)
    return Slopes(np.exp(np.c_[ends, np.polyval(line, ends)]), line[0],
                  np.interp(ends[1], x, elapsed) / history["time"].iloc[-1], _final_slope(x, y))


def _describe(slopes: Slopes) -> str:
    share = f"{100 * slopes.time_share:.0f}" if slopes.time_share >= 0.01 else "under 1"
    text = f"$n$ = {slopes.n:.3g} for {share} % of the time"
    if slopes.final_n is not None:
        text += f", {slopes.final_n:.3g} at the end"
    return text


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
        slopes[run.name] = "no slope"
        if fit := fit_slopes(history):
            slopes[run.name] = _describe(fit)
            axes.plot(*(fit.line / (x.size, y.size)).T, color=style["color"], linewidth=5,
                      alpha=0.25, solid_capstyle="butt")
    if selection.physical and any(end.iloc[1] * y.size > INERTIAL_SPEED for end in ends.values()):
        axes.axhline(INERTIAL_SPEED / y.size, color="0.4", linestyle=":",
                     label="1 km/s: the model has no inertia")
    axes.set(xlabel=x.label, ylabel=y.label)
    set_log(axes, "x")
    set_log(axes, "y")
    fitted = any(text.startswith("$n$") for text in slopes.values())
    curves.add_legend(axes, slopes if fitted else None)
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
