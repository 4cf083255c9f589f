"""The durability curve ln(t / 1 h) = -b ln(sigma / sigma0) of one series of tests."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._messages import InputError
from .censored import Observations, censored_line
from .line import Interval, Line, least_squares_line

FEWEST_BROKEN = 3
LARGEST_LOGARITHM = 700  # Beyond this, exp leaves double precision.
SAME_STRESS = 1e-12  # In ln sigma.
NO_SCATTER = 1e-9  # In ln t. Less than this is rounding.


@dataclass(frozen=True)
class Fit:
    b: float
    b_interval: Interval
    sigma0: float  # In MPa, for a reference time of 1 h.
    sigma0_interval: Interval | None  # None where the data leave it unbounded.
    scatter: float  # The standard deviation of log10 t about the line.
    r_squared: float  # The squared correlation of ln t and ln sigma among the broken samples.
    line: Line

    @property
    def has_trend(self) -> bool:
        return self.b_interval[0] > 0

    def life(self, stress: ArrayLike) -> np.ndarray:
        """The median, in hours, for stresses in MPa."""
        return (self.sigma0 / np.asarray(stress)) ** self.b

    def life_and_interval(self, stress: float) -> tuple[float | None, Interval | None]:
        """None stands for numbers beyond double precision."""
        x = math.log(stress)
        if abs(self.line.log_life(x)) > LARGEST_LOGARITHM:
            return None, None
        return math.exp(self.line.log_life(x)), _exp_of(self.line.log_life_interval(x))


def _exp_of(ends: Interval) -> Interval | None:
    low, high = ends
    return (math.exp(low), math.exp(high)) if max(-low, high) < LARGEST_LOGARITHM else None


def fit_power_law(stress: ArrayLike, time: ArrayLike, confidence: float = 0.95,
                  runout: ArrayLike = False, count: ArrayLike = 1) -> Fit:
    x, y = np.log(np.asarray(stress, float)), np.log(np.asarray(time, float))
    counts = np.broadcast_to(np.asarray(count, float), x.shape)
    broken = ~np.broadcast_to(np.asarray(runout, bool), x.shape)
    n = int(counts[broken].sum())
    if n < FEWEST_BROKEN:
        raise InputError(f"too few points: a fit needs at least {FEWEST_BROKEN} broken samples, "
                         f"but has {n}")
    if np.ptp(x[broken]) < SAME_STRESS:
        raise InputError("all the broken samples have one stress level; a fit needs two or more")
    line = least_squares_line(x[broken], y[broken], counts[broken], confidence)
    # Broken samples that lie exactly on a line, which no run-out passes, leave nothing to correct.
    excess = y - line.level + line.b * (x - line.centre)
    if not broken.all() and excess.max() > NO_SCATTER:
        line = censored_line(Observations(x, y, ~broken, counts), confidence)
    if line.b <= 0 or np.ptp(y[broken]) == 0:
        raise InputError("life does not fall as stress rises, so no b above 0 fits; check which "
                         "columns are the stress and the time")
    if abs(line.log_sigma0) > LARGEST_LOGARITHM:
        raise InputError("life hardly depends on stress, so sigma0 is beyond double precision")
    b_interval = line.b_interval()
    (sxx, sxy), (_, syy) = np.cov(x[broken], y[broken], fweights=counts[broken].astype(int))
    return Fit(
        b=line.b,
        b_interval=b_interval,
        sigma0=math.exp(line.log_sigma0),
        sigma0_interval=_exp_of(line.log_sigma0_interval()) if b_interval[0] > 0 else None,
        scatter=line.deviation / math.log(10),
        r_squared=min(float(sxy**2 / (sxx * syy)), 1.0),
        line=line,
    )
