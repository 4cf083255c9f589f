"""Each value that the paper prints, beside those of both solvers."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .sweeps import JUMP_STEP, TABLE_STEP, Paper, number, printed_values

SYMBOLS = {"rupture_time": "t_r", "delay_time": "t_d", "cz_length_at_delay": "l(t_d)",
           "crack_tip": "a", "cz_tip": "c", "cz_length": "l", "opening": "δ", "tip_stress": "σ(c)"}

#: A row's label, by the second word of its quantity.
LABELS = {"": "{}", "after": "{}(t_d+)", "values": "{} at t = {}, by h",
          "limit": "limit of {} at t = {}", "orders": "orders of {} at t = {}"}

#: The published scheme's values, and the converged solver's one value or NaN.
Computed = tuple[Sequence[float], float]


def aitken(values: pd.Series) -> float:
    """The paper's formula alone. `czsweep convergence` withholds it where it means nothing."""
    first, second, third = values.iloc[-3:]
    return float(third - (third - second)**2 / (third - 2 * second + first))


def _result(paper: Paper, name: str, case: pd.Series) -> Computed:
    rows = paper.tables.summary
    rows = rows[(rows["b"] == number(case["b"])) & (rows["beta"] == number(case["beta"]))
                & (rows["material"] == case["material"])]
    return list(rows[name][rows["h"] == TABLE_STEP]), rows[name][rows["h"].isna()].item()


def _after_delay(paper: Paper, name: str, material: str) -> Computed:
    """The scheme shows a jump only as part of its first step after the delay time."""
    rows = paper.jump.summary
    rows = rows[rows["material"] == material]
    (stepped,), (converged,) = rows.index[rows["h"] == JUMP_STEP], rows.index[rows["h"].isna()]
    history = paper.jump.history(stepped)
    first = history[history["time"] > rows["delay_time"][stepped]].iloc[0]
    length, jump = rows.loc[converged, ["cz_length_at_delay", "crack_jump"]]
    return [first[name]], {"crack_tip": 1 + jump, "cz_tip": 1 + length,
                           "cz_length": length - jump}[name]


def _studied(paper: Paper, name: str, part: str, case: pd.Series) -> Computed:
    study = paper.study(name, number(case["time"]), number(case["beta"]), case["material"])
    limit = aitken(study["value"])
    if part == "orders":
        errors = np.log((study["value"] - limit).abs())
        # The last order repeats the one before it, by the way that the limit is found.
        return list((errors.diff() / np.log(study["h"]).diff()).iloc[1:-1]), math.nan
    if part == "values":
        return list(study["value"]), math.nan
    if study["extrapolated"].isna().all():
        return [limit], math.inf
    return [limit], study["auto"].iloc[0] if "auto" in study else math.nan


def compute(paper: Paper, case: pd.Series) -> Computed:
    """The values for one row of `printed_values`."""
    name, _, part = case["quantity"].partition(" ")
    if not part:
        return _result(paper, name, case)
    if part == "after":
        return _after_delay(paper, name, case["material"])
    return _studied(paper, name, part, case)


def _line(paper: Paper, case: pd.Series) -> list[str]:
    name, _, part = case["quantity"].partition(" ")
    printed = case["printed"].split()
    scheme, converged = compute(paper, case)
    # Single results get four digits. Sequences get the paper's own, to be read against it.
    form = f".{len(printed[0].partition('.')[2])}f" if case["time"] else "#.4g"
    difference = ""
    if not part:
        difference = f"{round(100 * (float(printed[0]) / scheme[0] - 1), 1) + 0:+.1f} %"
    return [
        LABELS[part].format(SYMBOLS[name], case["time"]), case["b"], case["beta"],
        case["material"], ", ".join(printed), ", ".join(f"{value:{form}}" for value in scheme),
        "" if math.isnan(converged) else "∞" if math.isinf(converged) else f"{converged:{form}}",
        difference.replace("+0.0", "0.0").replace("-", "−"), case["note"],
    ]


def as_markdown(paper: Paper) -> str:
    lines = [["quantity", "b", "β", "material", "printed", "published scheme", "converged",
              "printed − scheme", "note"],
             ["---", "--:", "--:", "---", "--:", "--:", "--:", "--:", "--:"],
             *(_line(paper, case) for _, case in printed_values().iterrows())]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
