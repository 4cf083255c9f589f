"""The paper's computed figures, gathered on sheets, and the map of jumps."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from czsweep._plot.histories import over_time
from czsweep._plot.labels import Scale, value_text
from czsweep._plot.parameters import draw_map
from czsweep._plot.selection import Selection
from czsweep._plot.style import COLOURS, DASHES, MARKERS, Panel, add_legend, set_log
from czsweep._results import Results

from .comparison import aitken
from .sweeps import JUMP_STEP, STUDY_TIME, TABLE_STEP, Paper, number, printed_values

ELASTIC, VISCOELASTIC = MATERIALS = ("elastic", "viscoelastic")


def _zoomed(panel: Panel, start: float, end: float) -> Panel:
    """The panel between two times, with its height fitted to what is left."""
    def draw(axes: Axes) -> None:
        panel(axes)
        heights: list[float] = []
        for line in axes.lines:
            times, values = line.get_xydata().T
            if len(times):
                heights += [*np.interp([start, end], times, values),
                            *values[(times >= start) & (times <= end)]]
        margin = 0.05 * np.ptp(heights)
        axes.set(yscale="linear", xlim=(start, end),
                 ylim=(min(heights) - margin, max(heights) + margin))
    return draw


def _course(results: Results, column: str, *conditions: str) -> Panel:
    selection = Selection(results, conditions)
    return partial(over_time, selection, selection.solved, column)


def _stress_at_point(results: Results, axes: Axes) -> None:
    """On each mesh, at the point that the zone's tip reaches at the time of the study."""
    rows = Selection(results, [f"t_end>{STUDY_TIME}", "material=elastic"]).solved
    for run, step in rows["h"].sort_values().items():
        tips, points = results.history(run), results.history(run, series="points")
        distance = (points["x"] - np.interp(STUDY_TIME, tips["time"], tips["cz_tip"])).abs()
        point = points[distance == distance.min()]
        axes.plot(point["time"], point["stress"], label=value_text(Scale("h"), step))
    axes.set(xlabel=Scale("time").label, ylabel=rf"Stress $\sigma(c({STUDY_TIME}), t)$",
             title=r"$b$ = 4, $\beta$ = 2")
    add_legend(axes)


def _tips(results: Results, beta: float, step: float, materials: Sequence[str],
          axes: Axes) -> None:
    """Both tips, from the scheme at its steps and from the converged solver."""
    for material in materials:
        stepped, converged = (results.history(b=4, beta=beta, material=material, h=h)
                              for h in (step, "auto"))
        for tip, colour in zip(("crack_tip", "cz_tip"), COLOURS):
            name = Scale(tip).symbol + (f", {material}" if len(materials) > 1 else "")
            axes.plot(converged["time"], converged[tip], DASHES[material], color=colour, label=name)
            axes.plot(stepped["time"], stepped[tip], "o", color=colour, markersize=3,
                      markevery=0.04, markerfacecolor=colour if material == ELASTIC else "none")
    axes.plot([], [], "o", color="0.4", markersize=3, label=value_text(Scale("h"), step))
    axes.set(xlabel=Scale("time").label, ylabel="Crack tip $a$ and zone tip $c$",
             title=rf"$b$ = 4, $\beta$ = {beta:g}, {' and '.join(materials)}")
    add_legend(axes, "lines: converged")


def _tabulated(results: Results, result: str, key: str, held: tuple[str, float],
               axes: Axes) -> None:
    """One of the four tables: both solvers, and the printed values."""
    rows = results.summary[results.summary[held[0]] == held[1]].sort_values(key)
    printed = printed_values()
    printed = printed[(printed["quantity"] == result) & (printed[held[0]].map(number) == held[1])]
    for material, colour in zip(MATERIALS, COLOURS):
        own, theirs = (table[table["material"] == material] for table in (rows, printed))
        converged, stepped = own[own["h"].isna()], own[own["h"].notna()]
        axes.plot(converged[key], converged[result], DASHES[material], color=colour, label=material)
        axes.plot(stepped[key], stepped[result], "o", color=colour, fillstyle="none", markersize=6)
        axes.plot(theirs[key].map(number), theirs["printed"].map(number), "x", color=colour)
        if (result, key) == ("cz_length_at_delay", "b"):
            axes.plot(converged[key], converged["cz_length_max"], ":", color=colour,
                      label=f"{Scale('cz_length_max').symbol}, {material}")
    axes.plot([], [], "o", color="0.4", fillstyle="none", label=value_text(Scale("h"), TABLE_STEP))
    axes.plot([], [], "x", color="0.4", label="printed")
    axes.set(xlabel=Scale(key).label, ylabel=Scale(result).label,
             title=value_text(Scale(held[0]), held[1]))
    if (result, key) == ("rupture_time", "b"):
        set_log(axes, "y")
    add_legend(axes, "lines: converged")


def _errors(paper: Paper, quantity: str, cases: Sequence[tuple[float, float, str]],
            axes: Axes) -> None:
    """As in the paper: the distance from Aitken's limit, for each (time, beta, material)."""
    for (time, beta, material), marker in zip(cases, MARKERS):
        study = paper.study(quantity, time, beta, material)
        label = rf"$\beta$ = {beta:g}, {material}, {value_text(Scale('time'), time)}"
        if study["extrapolated"].isna().all():
            label += " (no true limit)"
        axes.plot(study["h"], (study["value"] - aitken(study["value"])).abs(), marker=marker,
                  label=label)
    axes.set(xlabel=Scale("h").label, ylabel=f"Error of {Scale(quantity).symbol}", title="$b$ = 4")
    set_log(axes, "x")
    set_log(axes, "y")
    add_legend(axes)


def _jump_map(results: Results, material: str, axes: Axes) -> None:
    selection = Selection(results, [f"material={material}"])
    jumps = results.summary["crack_jump"]
    draw_map(selection, selection.solved.assign(crack_jump=jumps.where(jumps > 0)), "crack_jump",
             ["b", "gamma"], material, jumps, axes)
    cases = printed_values()[["b", "beta"]].drop_duplicates()
    b, beta = cases["b"].map(number), cases["beta"].map(number)
    axes.plot(b, beta / b, "o", color="black", markerfacecolor="white", scalex=False, scaley=False,
              label="cases in the paper")
    axes.text(0.08, 0.64, "no jump", transform=axes.transAxes, fontstyle="italic")
    axes.legend(loc="upper left", edgecolor="0.5", handletextpad=0)


def sheets(paper: Paper) -> dict[str, list[Panel]]:
    """The panels of each sheet, in the paper's order."""
    def stationary(column: str, condition: str) -> Panel:
        return _course(paper.stationary, column, f"t_end>{STUDY_TIME}", condition)

    def lengths(results: Results, *conditions: str) -> Panel:
        return _course(results, "cz_length", *conditions)

    zone = stationary("cz_tip", "material=elastic")
    stress = partial(_stress_at_point, paper.stationary)
    elastic, creeping = (stationary("opening", f"material={material}") for material in MATERIALS)
    tips = partial(_tips, paper.tables, 2, TABLE_STEP, MATERIALS)
    both = lengths(paper.tables, "b=4", "beta=2")
    start = lengths(paper.jump, "material=elastic")
    at_study = [(STUDY_TIME, 2.0, material) for material in MATERIALS]
    return {
        "stationary-zone": [zone, _zoomed(zone, 0.59, 0.61)],
        "stress-history": [stress, _zoomed(stress, 0.4, 0.56), _zoomed(stress, 0.64, 0.8),
                           _zoomed(stress, 0.56, 0.64)],
        "opening": [elastic, creeping, stationary("opening", "h=0.00125"),
                    _zoomed(elastic, 0, 0.08), _zoomed(creeping, 0, 0.08)],
        "propagation": [_zoomed(tips, 0, 0.018), _zoomed(tips, 0.002, 0.007), both,
                        *(lengths(paper.propagation, f"material={name}") for name in MATERIALS),
                        _zoomed(both, 0.003, 0.006)],
        "tables": [partial(_tabulated, paper.tables, result, key, held)
                   for result in ("rupture_time", "cz_length_at_delay")
                   for key, held in (("beta", ("b", 4.0)), ("b", ("beta", 0.5)))],
        "jump": [start, _zoomed(start, 0.0058, 0.0074),
                 _zoomed(lengths(paper.jump, f"h={JUMP_STEP},auto"), 0.005, 0.0074),
                 *(_zoomed(partial(_tips, paper.jump, 0.5, JUMP_STEP, [name]), 0.0054, 0.0068)
                   for name in MATERIALS)],
        "convergence": [
            partial(_errors, paper, "cz_length", at_study[:1]),
            partial(_errors, paper, "tip_stress", [at_study[0], (STUDY_TIME, 0.5, ELASTIC)]),
            partial(_errors, paper, "opening", at_study),
            partial(_errors, paper, "cz_length",
                    [(1 / 600, 2, ELASTIC), (0.01, 2, ELASTIC), (0.01, 2, VISCOELASTIC)])],
        "jump-map": [partial(_jump_map, paper.jump_map, material) for material in MATERIALS],
    }
