"""Draws the error of both solvers against their time, for b = 4, beta = 2, elastic.

Usage: PYTHONPATH=scripts python3 tests/benchmarks/plot_error_against_time.py PICTURE
"""

import sys

import czsweep
import matplotlib
import pandas as pd
from czsweep._plot.style import MARKERS, SETTINGS
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

RESULTS = ["delay_time", "rupture_time", "cz_length_at_delay"]


def solve(key: str, values: list[float]) -> pd.DataFrame:
    """The runs, each with its least time of three."""
    sweep = {"grid": {"b": 4, "beta": 2, key: values}, "histories": "none"}
    repeats = [czsweep.run(sweep, jobs=1).summary for _ in range(3)]
    return repeats[0].assign(seconds=pd.concat([r["seconds"] for r in repeats], axis=1).min(axis=1))


def main(picture: str) -> None:
    converged = solve("tolerance", [1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 1e-6])
    published = solve("h", [4e-4, 2e-4, 1e-4, 4e-5, 2e-5, 1e-5, 4e-6])
    truth = converged[RESULTS].iloc[-1]
    with matplotlib.rc_context(SETTINGS):
        figure = Figure(figsize=(5.4, 3.6), layout="constrained")
        axes = figure.subplots()
        curves = {"published scheme, $h$ = 4e-4 to 4e-6": published,
                  "converged solver, tolerance 1e-3 to 1e-5": converged.iloc[:-1]}
        for marker, (label, runs) in zip(MARKERS, curves.items()):
            error = (runs[RESULTS] / truth - 1).abs().max(axis=1)
            axes.loglog(1e3 * runs["seconds"], error, marker=marker, label=label)
        axes.set(xlabel="time on one core (ms)",
                 ylabel="largest relative error of $t_d$, $t_r$, $l(t_d)$")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.legend()
        figure.savefig(picture, dpi=130)


if __name__ == "__main__":
    main(sys.argv[1])
