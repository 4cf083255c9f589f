"""Fits as text, as JSON and as a figure."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from .._messages import quoted
from .regression import Series
from .specimens import Specimens

BETA_NOTE = (
    "Constant-load tests cannot determine beta (β): it matters only under a changing stress.\n"
    "Choose it between 0 and b, or sweep over it."
)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _describe(series: Series, confidence: float) -> str:
    stress, fit = series.broken["stress"], series.fit
    title = f"{series.temperature}: " if series.temperature else ""
    title += _counted(len(stress), "broken sample")
    if fit is not None:
        title += f" from {stress.min():.4g} to {stress.max():.4g} MPa"
    if len(series.runouts):
        title += f", {_counted(len(series.runouts), 'run-out')} left out"
    if fit is None:
        return f"{title}\n  not fitted: {series.fault}"

    interval = f"{100 * confidence:g} % confidence interval"
    sigma0_ends = "unbounded, as the tests hardly show that life falls with stress"
    if fit.sigma0_interval is not None:
        sigma0_ends = "{:.5g} to {:.5g} MPa".format(*fit.sigma0_interval)
    return "\n".join([
        title,
        f"  b = {fit.b:.6g}, {interval} {fit.b_interval[0]:.4g} to {fit.b_interval[1]:.4g}",
        f"  sigma0 = {fit.sigma0:.5g} MPa, {interval} {sigma0_ends}",
        f"  scatter = {fit.scatter:.3g} in log10 t (one standard deviation, a factor of "
        f"{np.power(10.0, fit.scatter):.3g} in life), R^2 = {fit.r_squared:.4f}",
        "",
        "  # For a sweep file's grid:",
        f"  b: {fit.b:.6g}",
        f"  sigma0: {fit.sigma0:.5g} MPa",
        "  reference_time: 1 h",
    ])


def as_text(specimens: Specimens, series: Sequence[Series], confidence: float) -> str:
    columns = ", ".join(f"{role} {quoted(c.title)}" for role, c in specimens.columns.items())
    blocks = [_describe(one, confidence) for one in series]
    return "\n\n".join([f"Columns: {columns}", *blocks, BETA_NOTE])


def as_json(series: Sequence[Series], confidence: float) -> str:
    fits = [
        {
            "temperature": one.temperature or None,
            "broken": len(one.broken),
            "runouts": len(one.runouts),
            **(asdict(one.fit) if one.fit else {"error": one.fault}),
        }
        for one in series
    ]
    result = {"stress_unit": "MPa", "reference_time": "1 h", "confidence": confidence, "fits": fits}
    return json.dumps(result, indent=2)


def save_plot(series: Sequence[Series], path: Path) -> None:
    """Life against stress on logarithmic axes. Raises OSError if the file cannot be written."""
    # Matplotlib is slow to load, and most fits ask for no plot.
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogFormatter

    from .._plot.style import move_legends_aside

    figure = Figure(figsize=(7, 4.5), layout="constrained", dpi=150)
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="stress (MPa)",
                              ylabel="time to rupture (h)")
    for i, one in enumerate(series):
        colour = f"C{i % 10}"
        label = one.temperature.replace("$", r"\$") or "tests"
        if one.fit is not None:
            ends = [one.broken["stress"].min(), one.broken["stress"].max()]
            axes.plot(ends, one.fit.life(ends), color=colour)
            label += f": b = {one.fit.b:.4g}, σ₀ = {one.fit.sigma0:.4g} MPa"
        axes.plot(one.broken["stress"], one.broken["time"], "o", color=colour, label=label)
        axes.plot(one.runouts["stress"], one.runouts["time"], "^", color=colour, fillstyle="none")
    if any(len(one.runouts) for one in series):
        axes.plot([], [], "^", color="grey", fillstyle="none", label="run-out, not fitted")
    axes.xaxis.set_major_formatter(LogFormatter())
    axes.xaxis.set_minor_formatter(LogFormatter(labelOnlyBase=False, minor_thresholds=(2, 0.5)))
    axes.grid(which="both", alpha=0.2)
    axes.legend(fontsize="small")
    move_legends_aside(figure, [axes])
    figure.savefig(path, dpi=figure.dpi)
