"""Error against the time step, from the program's own study."""

import io
from collections.abc import Sequence
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from .._program import call
from .._results import Results, check_unchanged
from .cautions import outline_cautions
from .curves import Curves
from .labels import Scale, value_text
from .selection import Grid, Selection
from .style import Panel, set_log


def study(results: Results, quantity: str, time: float | None = None,
          where: Sequence[str] = ()) -> pd.DataFrame:
    """The rows of `czsweep convergence`, indexed by run."""
    at = [] if time is None else [f"--at={float(time)!r}"]
    printed = call("convergence", results.path, f"--quantity={quantity}", "--format=csv", *at,
                   *where).stdout
    check_unchanged(results)
    return pd.read_csv(io.StringIO(printed), index_col="run", float_precision="round_trip")


def errors_of(selection: Selection, table: pd.DataFrame) -> pd.DataFrame:
    """The studied runs' rows, with the relative `error` from the converged value or the limit."""
    exact = table.get("auto", table["extrapolated"]).fillna(table["extrapolated"])
    errors = (table["value"] / exact - 1).abs()
    rows = selection.solved.assign(error=errors)
    return rows[rows["error"] > 0]


def error_against_step(selection: Selection, rows: pd.DataFrame, quantity: str, title: str,
                       axes: Axes) -> None:
    keys = [key for key in selection.telling_keys(rows) if key != "h"]
    curves = Curves(selection, rows.sort_values("h"), keys, markers=True)
    for curve, style in curves:
        axes.plot(curve["h"], curve["error"], **style)
    axes.set(xlabel=selection.scale("h").label, title=title,
             ylabel=f"Relative error of {Scale(quantity).symbol}")
    set_log(axes, "x")
    set_log(axes, "y")
    curves.add_legend(axes)
    outline_cautions(axes, curves.rows, rows["h"], rows["error"])


def panels(selection: Selection, grid: Grid) -> dict[str, Panel]:
    found: dict[str, Panel] = {}
    stepped = grid.rows[(grid.rows["status"] == "ok") & grid.rows["h"].notna()]
    if stepped["h"].nunique() < 2:
        return found
    wanted: list[tuple[str, float | None]] = [
        (name, None) for name in ("rupture_time", "delay_time", "cz_length_at_delay")
        if stepped[name].notna().any()]
    stopped = stepped[stepped["t_end"].notna() & stepped["rupture_time"].isna()
                      & (stepped["histories"] != "none")]
    if len(stopped):
        end = stopped["t_end"].min()
        wanted += [(name, end) for name in ("cz_length", "opening", "tip_stress")]
    for quantity, time in wanted:
        table = study(selection.results, quantity, time, selection.where)
        rows = errors_of(selection, table[table.index.isin(stepped.index)])
        title = "" if time is None else value_text(selection.scale("time"), time)
        if len(rows):
            found[f"{quantity}-error"] = partial(
                error_against_step, selection, rows, quantity, title)
    return found
