"""Least squares for ln(t / 1 h) = -b ln(sigma / sigma0)."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from .._messages import InputError
from .cells import readings, split_quantity

Interval = tuple[float, float]


@dataclass(frozen=True)
class Fit:
    b: float
    b_interval: Interval
    sigma0: float  # In MPa, for a reference time of 1 h.
    sigma0_interval: Interval | None  # None where the data leave it unbounded.
    scatter: float  # The standard deviation of log10 t about the line.
    r_squared: float

    def life(self, stress: ArrayLike) -> np.ndarray:
        """In hours, for stresses in MPa."""
        return (self.sigma0 / np.asarray(stress)) ** self.b


@dataclass(frozen=True)
class Series:
    """The tests at one temperature, with their fit or the reason that there is none."""

    temperature: str
    broken: pd.DataFrame
    runouts: pd.DataFrame
    fit: Fit | None
    fault: str = ""


def fit_power_law(stress: ArrayLike, time: ArrayLike, confidence: float = 0.95) -> Fit:
    x, y = np.log(stress), np.log(time)
    n = x.size
    if n < 3:
        raise InputError(f"too few points: a fit needs at least 3 broken samples, but has {n}")
    if np.ptp(x) < 1e-12:
        raise InputError("all the broken samples have one stress level; a fit needs two or more")
    line = stats.linregress(x, y)
    b = -float(line.slope)
    if b <= 0 or np.ptp(y) == 0:
        raise InputError("life does not fall as stress rises, so no b above 0 fits; check which "
                         "columns are the stress and the time")
    deviation = math.sqrt(np.sum((y - line.intercept - line.slope * x) ** 2) / (n - 2))
    margin = deviation * stats.t.ppf((1 + confidence) / 2, n - 2)
    sxx = np.sum((x - x.mean()) ** 2)
    shift = y.mean() / b  # ln sigma0 - mean x
    if abs(x.mean() + shift) > 700:
        raise InputError("life hardly depends on stress, so sigma0 is beyond double precision")

    # ln sigma0 is a ratio of estimates. Fieller's interval for it is exact: the stresses at which
    # the line's confidence band holds t = 1 h. It is bounded only if b's interval excludes 0.
    g = margin**2 / (b**2 * sxx)
    sigma0_interval = None
    if g < 1:
        reach = margin / b * math.sqrt((1 - g) / n + shift**2 / sxx)
        low, high = (x.mean() + (shift + side * reach) / (1 - g) for side in (-1, 1))
        sigma0_interval = (math.exp(low), math.exp(high)) if high < 700 else None
    b_margin = float(margin / math.sqrt(sxx))
    return Fit(
        b=b,
        b_interval=(b - b_margin, b + b_margin),
        sigma0=math.exp(x.mean() + shift),
        sigma0_interval=sigma0_interval,
        scatter=deviation / math.log(10),
        r_squared=float(line.rvalue**2),
    )


def fit_each_temperature(table: pd.DataFrame, confidence: float) -> list[Series]:
    """In order of rising temperature."""
    series = []
    for temperature, tests in table.groupby("temperature"):
        broken, runouts = tests[~tests["runout"]], tests[tests["runout"]]
        try:
            fit = fit_power_law(broken["stress"], broken["time"], confidence)
            series.append(Series(temperature, broken, runouts, fit))
        except InputError as error:
            series.append(Series(temperature, broken, runouts, None, str(error)))
    return sorted(series, key=lambda s: readings(split_quantity(s.temperature)[0]).get(".", 0))
