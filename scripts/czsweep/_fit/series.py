"""The tests of a file, parted by group and temperature, each part with its fit."""

import re
from dataclasses import dataclass

import pandas as pd

from .._messages import InputError, printable
from .beta import BetaFit
from .line import Interval
from .regression import Fit, fit_power_law


@dataclass(frozen=True)
class Series:
    """The tests of one group at one temperature, with their fit or the reason for having none."""

    group: tuple[str, ...]  # A cell for each column of --by.
    temperature: str
    broken: pd.DataFrame
    runouts: pd.DataFrame
    runouts_fitted: int
    fit: Fit | None
    fault: str = ""
    ramp: BetaFit | None = None

    @property
    def tested(self) -> Interval:
        """The range of stress in which samples broke."""
        return float(self.broken["stress"].min()), float(self.broken["stress"].max())

    @property
    def title(self) -> str:
        names = [printable(cell) or "(blank)" for cell in self.group]
        return ", ".join(filter(None, [*names, self.temperature]))


def samples_in(tests: pd.DataFrame) -> int:
    return int(tests["count"].sum())


def parts_of(table: pd.DataFrame) -> list[pd.DataFrame]:
    """Groups come in the order of the file, and within each the temperature rises."""
    rows: dict[tuple[str, ...], dict[str, list[int]]] = {}
    for i, (group, temperature) in enumerate(zip(table["group"], table["temperature"])):
        rows.setdefault(group, {}).setdefault(temperature, []).append(i)

    def degrees(label: str) -> tuple[float, str]:
        number = re.match(r"-?\d+\.?\d*", label)
        return float(number[0]) if number else 0, label

    return [table.iloc[part[label]] for part in rows.values()
            for label in sorted(part, key=degrees)]


def fit_series(tests: pd.DataFrame, confidence: float, censor: bool) -> Series:
    broken, runouts = tests[~tests["runout"]], tests[tests["runout"]]
    used = tests[tests["time"].notna()] if censor else broken
    fit, fault = None, ""
    try:
        fit = fit_power_law(used["stress"], used["time"], confidence, used["runout"], used["count"])
    except InputError as error:
        fault = str(error)
    return Series(tests["group"].iloc[0], tests["temperature"].iloc[0], broken, runouts,
                  samples_in(used) - samples_in(broken) if fit else 0, fit, fault)
