"""The tests and their fits, as life against stress on logarithmic axes."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from .._plot.style import move_legends_aside
from .series import Series

COLOURS = 10  # In Matplotlib's cycle.
MARKERS = "osDvP"  # A new one for each round of the colours.


def save_plot(series: Sequence[Series], path: Path) -> None:
    """Raises OSError if the file cannot be written."""
    figure = Figure(figsize=(7, 4.5), layout="constrained", dpi=150)
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="stress (MPa)",
                              ylabel="time to rupture (h)")
    for i, one in enumerate(series):
        colour, marker = f"C{i % COLOURS}", MARKERS[i // COLOURS % len(MARKERS)]
        # Matplotlib reads $ as mathematics, and hides a label that starts with an underscore.
        label = one.title.replace("$", r"\$") or "tests"
        label = f" {label}" if label.startswith("_") else label
        if one.fit is not None:
            stress = [*one.broken["stress"], *(one.runouts["stress"] if one.runouts_fitted else [])]
            ends = [min(stress), max(stress)]
            axes.plot(ends, one.fit.life(ends), color=colour)
            label += f": b = {one.fit.b:.4g}, σ₀ = {one.fit.sigma0:.4g} MPa"
        axes.plot(one.broken["stress"], one.broken["time"], marker, color=colour, label=label)
        axes.plot(one.runouts["stress"], one.runouts["time"], "^", color=colour, fillstyle="none")
    if any(len(one.runouts) for one in series):
        fitted = any(one.runouts_fitted for one in series)
        axes.plot([], [], "^", color="grey", fillstyle="none",
                  label="run-out" if fitted else "run-out, not fitted")
    axes.xaxis.set_major_formatter(LogFormatter())
    axes.xaxis.set_minor_formatter(LogFormatter(labelOnlyBase=False, minor_thresholds=(2, 0.7)))
    axes.grid(which="both", alpha=0.2)
    axes.legend(fontsize="small")
    move_legends_aside(figure, [axes])
    figure.savefig(path, dpi=figure.dpi)
