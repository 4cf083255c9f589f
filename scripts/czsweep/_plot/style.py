"""What all figures share: colours, axes, legends and files."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

#: Draws one figure on the axes.
Panel = Callable[[Axes], None]

#: Okabe and Ito's colours, which colour-blind readers can tell apart, less the faint yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "osD^vPX"
DASHES = {"elastic": "-", "viscoelastic": "--"}

SETTINGS = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.titlesize": 10,
    "axes.prop_cycle": matplotlib.cycler(color=COLOURS),
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.useoffset": False,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "legend.fontsize": 8.5,
    "legend.title_fontsize": 8.5,
    "legend.edgecolor": "none",
    "legend.labelspacing": 0.25,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": "czsweep",
}


def spans_decades(values: ArrayLike, factor: float = 30) -> bool:
    """Whether the values are positive, and far enough apart for a logarithmic axis."""
    array = np.asarray(values, dtype=float)
    array = array[np.isfinite(array)]
    return bool(array.size and array.min() > 0 and array.max() >= factor * array.min())


def set_log(axes: Axes, which: str) -> None:
    """Makes "x" or "y" logarithmic, once the curves are drawn. A short axis gets plain numbers."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axis.get_view_interval()
    if high < 60 * low:
        subs = (1, 2, 5) if high > 12 * low else (1, 1.5, 2, 3, 4, 5, 6, 8)
        axis.set_major_locator(LogLocator(subs=subs) if high > 3 * low
                               else MaxNLocator(7, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_locator(NullLocator())


def add_legend(axes: Axes, title: str = "") -> None:
    if axes.get_legend_handles_labels()[1]:
        axes.legend(title=title or None, loc="best")


def add_note(axes: Axes, note: str) -> None:
    """As one more line of the title."""
    axes.set_title("\n".join(filter(None, [axes.get_title(), note])))


def add_colour_bar(axes: Axes, mesh: QuadMesh, label: str) -> None:
    # An inset stays beside its map, whatever room the other figures of a sheet take.
    axes.figure.colorbar(mesh, cax=axes.inset_axes([1.04, 0, 0.05, 1]), label=label)


def _touches(line: Line2D, box: Bbox) -> bool:
    """Whether any of the line's ink, the rims of its markers included, is in the box."""
    width = line.get_linewidth()
    if line.get_marker() not in ("", "None"):
        width += 1.5 * line.get_markersize()  # A diamond is wider than its size.
    box = box.padded(width / 2 * line.figure.dpi / 72)
    path = line.get_transform().transform_path(line.get_path())
    if line.get_linestyle() == "None":
        return bool(box.count_contains(path.vertices))
    return bool(len(path) and path.intersects_bbox(box, filled=False))


def _hides_a_curve(axes: Axes) -> bool:
    legend = axes.get_legend()
    if legend is None or any(isinstance(item, QuadMesh) for item in axes.collections):
        return False
    box = legend.get_window_extent()
    return any(_touches(line, box) for line in axes.lines)


def move_legends_aside(figure: Figure, grid: Sequence[Axes], columns: int = 1) -> None:
    """A legend that found no free corner goes beside its axes, and the figure widens for it."""
    first_width, widths, inside = figure.get_figwidth(), [0.0] * columns, dict(enumerate(grid))
    # Laying a figure out is slow, so only one with a legend inside is measured.
    while any(axes.get_legend() for axes in inside.values()):
        figure.draw_without_rendering()
        crowded = [i for i, axes in inside.items() if _hides_a_curve(axes)]
        if not crowded:
            return
        for i in crowded:
            old = inside.pop(i).get_legend()
            widths[i % columns] = max(widths[i % columns], old.get_window_extent().width)
            grid[i].legend(title=old.get_title().get_text() or None, prop=old.prop,
                           loc="upper left", bbox_to_anchor=(1, 1))
        # Widening shifts the curves under the other legends.
        figure.set_figwidth(first_width + sum(widths) / figure.dpi)


def save(panels: Sequence[Panel], path: Path, columns: int = 3, dpi: int = 150) -> None:
    """One figure, or a sheet of lettered ones. The name's ending gives the format."""
    rows = math.ceil(len(panels) / columns)
    columns = math.ceil(len(panels) / rows)
    with matplotlib.rc_context(SETTINGS):
        figure = Figure(figsize=(4.5 * columns, 3.5 * rows), constrained_layout=True,
                        dpi=dpi * 2 if len(panels) == 1 else dpi)
        grid = [figure.add_subplot(rows, columns, i + 1) for i in range(len(panels))]
        for i, (panel, axes) in enumerate(zip(panels, grid)):
            axes.locator_params(axis="x", nbins=6)
            panel(axes)
            if len(panels) > 1:
                axes.set_title(f"({chr(ord('a') + i)})", loc="left")
        move_legends_aside(figure, grid, columns)
        figure.savefig(path, dpi=figure.dpi)
