"""The figures of every grid, and their names."""

import fnmatch
from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes

from .._messages import InputError, quoted
from . import convergence, crack_speed, histories, parameters, samples
from .selection import Grid, Selection, file_safe
from .style import Panel


def _panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    part = selection.within(grid)
    if part.solved.empty:
        return {}
    kinds = [samples.panels if grid.sampled else parameters.panels, histories.panels,
             crack_speed.panels, convergence.panels]
    return {name: panel for kind in kinds for name, panel in kind(part, grid).items()}


def _mark_as_earlier(panel: Panel, axes: Axes) -> None:
    panel(axes)
    axes.set_title("\n".join(filter(None, ["earlier sweep", axes.get_title()])))


def _names(selection: Selection) -> tuple[dict[str, Panel], dict[str, Panel]]:
    """The figures by the names that are listed, and by their other names.

    Every figure answers to NAME-GRID, and those of the latest grid to NAME too, so that a later
    sweep into the file takes no name away.
    """
    latest = selection.grids[-1]
    alone = all(grid.layout.replaced for grid in selection.grids[:-1])
    listed: dict[str, Panel] = {}
    others: dict[str, Panel] = {}
    endings: list[str] = []
    # Replaced grids go last, where a full sheet leaves them off.
    for grid in sorted(selection.grids, key=lambda one: one.layout.replaced and one is not latest):
        ending = file_safe(grid.layout.name)
        endings.append(f"{ending}_{len(endings)}" if ending in endings else ending)
        for name, panel in _panels(selection, grid).items():
            if grid.layout.replaced:
                panel = partial(_mark_as_earlier, panel)
            full = f"{name}-{endings[-1]}"
            listed[name if grid is latest and alone else full] = panel
            if grid is latest:
                others[full if alone else name] = panel
    return listed, others


def choose(selection: Selection, patterns: Sequence[str] = ()) -> dict[str, Panel]:
    """The figures whose names match, or all of them."""
    listed, others = _names(selection)
    if not listed:
        raise InputError("nothing to draw: no result varies with a parameter, and no run has a "
                         "history; run the sweep with `histories: tips`")
    chosen: dict[str, Panel] = {}
    for pattern in patterns or ["*"]:
        for panels in (listed, others):
            if found := [name for name in panels if fnmatch.fnmatchcase(name, pattern)]:
                chosen.update({name: panels[name] for name in found})
                break
        else:
            raise InputError(f"--figure {quoted(pattern)}: matches no figure; there are "
                             + ", ".join(listed))
    return chosen
