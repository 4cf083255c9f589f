"""A fit's uncertainty as independent distributions of b and sigma0."""

import math
from dataclasses import dataclass

from scipy import special

from .regression import LARGEST_LOGARITHM, NO_SCATTER, Fit

TIME_DIGITS = 3


@dataclass(frozen=True)
class Distributions:
    """b is normal and sigma0 log-normal, at the reference time that makes them uncorrelated."""

    reference_time_h: float
    b_mean: float
    b_sd: float
    sigma0_median: float  # In MPa.
    sigma0_sd_log: float
    sigma0_sd_log_with_scatter: float  # For single samples, in place of their median.


def distributions_of(fit: Fit) -> Distributions | None:
    """None for a fit with no trend or no scatter."""
    line = fit.line
    if not fit.has_trend or line.deviation < NO_SCATTER or abs(line.level) > LARGEST_LOGARITHM:
        return None
    time = float(f"{math.exp(line.level):.{TIME_DIGITS}g}")
    x = line.centre + (line.level - math.log(time)) / line.b
    # Standard errors would be too narrow for few tests. These widths give the fit's own intervals.
    z = float(special.ndtri((1 + line.confidence) / 2))
    low, high = line.log_life_interval(x)
    life_sd = (high - low) / (2 * z)
    return Distributions(
        reference_time_h=time,
        b_mean=fit.b,
        b_sd=(fit.b_interval[1] - fit.b_interval[0]) / (2 * z),
        sigma0_median=math.exp(x),
        sigma0_sd_log=life_sd / fit.b,
        sigma0_sd_log_with_scatter=math.hypot(life_sd, line.deviation * line.quantile / z) / fit.b,
    )
