"""beta, from the strengths of uncracked samples under a constant stress rate.

A ramp that reaches the stress S in the time t breaks the sample when t is F times the life under a
constant S. F = [gamma B(beta + 1, gamma)]^(-1/gamma) rises from 1 at beta = 0 to b + 1 at beta = b.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from .line import Interval, Line

SMALLEST_BETA = 1e-5  # Below this, the formula cancels and its first-order term takes over.
B_STEP = 1e-4  # Relative, for a derivative by differences.
SAME_RATE = 0.1  # In ln of the rate. A machine holds its rate no better than this.
WEAK_SHARE = 0.5  # An interval that holds more of the range from 0 to b says little.
SLOPE_SIGNIFICANCE = 0.01
SLOPE_TOLERANCE = 0.01  # Relative. A smaller difference is harmless, however certain.


@dataclass(frozen=True)
class BetaFit:
    tests: int
    beta: float | None  # None if the best value is not between 0 and b.
    interval: Interval | None  # None if the tests exclude every value between 0 and b.
    cautions: list[str]


def log_ramp_factor(b: float, beta: float) -> float:
    """ln F."""
    if beta < SMALLEST_BETA:
        return math.pi**2 / 6 * beta
    gamma = beta / b
    return -(math.log(gamma) + float(special.betaln(beta + 1, gamma))) / gamma


def _crossing(rising: Callable[[float], float], b: float) -> float:
    """Where a function passes 0 between 0 and b, or else the nearer end."""
    if rising(0) >= 0:
        return 0.0
    return b if rising(b) <= 0 else float(optimize.brentq(rising, 0, b))


def _scatter_and_slope(line: Line, log_rate: np.ndarray, log_strength: np.ndarray,
                       count: np.ndarray) -> tuple[float, int, list[str]]:
    """The variance of one test's ln F, its degrees of freedom (0 if the tests cannot show it), and
    a caution if strength does not rise as the rate to the power 1/(b + 1)."""
    n = int(count.sum())
    u, v = log_rate - count @ log_rate / n, log_strength - count @ log_strength / n
    several_rates = bool(np.ptp(u) > SAME_RATE)
    expected = 1 / (line.b + 1)
    slope = float(count @ (u * v) / (count @ u**2)) if several_rates else expected
    freedom = n - 1 - several_rates
    if freedom == 0:
        return line.deviation**2, 0, []
    variance = float(count @ (v - slope * u) ** 2) / freedom
    cautions = []
    if several_rates:
        margin = _margin([(variance / float(count @ u**2), freedom),
                          ((line.b_error * expected**2) ** 2, line.freedom)],
                         1 - SLOPE_SIGNIFICANCE)
        if abs(slope - expected) > max(margin, SLOPE_TOLERANCE * expected):
            cautions.append(
                f"strength varies as the rate to the power {slope:.3g}, but b gives "
                f"1/(b + 1) = {expected:.3g}, so the two kinds of test may not follow one law")
    return variance / expected**2, freedom, cautions


def _margin(parts: list[tuple[float, int]], confidence: float) -> float:
    """Half of Welch's interval for a sum, from each term's variance and degrees of freedom."""
    total = sum(variance for variance, _ in parts)
    if total == 0:
        return 0
    freedom = 1 / sum((variance / total) ** 2 / degrees for variance, degrees in parts)
    return float(special.stdtrit(freedom, (1 + confidence) / 2)) * math.sqrt(total)


def fit_beta(line: Line, rate: np.ndarray, strength: np.ndarray, count: np.ndarray) -> BetaFit:
    """Rates are in MPa/h and strengths in MPa. `line` is the fit of the constant-load tests."""
    b, n = line.b, int(count.sum())
    log_rate, log_strength = np.log(rate), np.log(strength)
    x = float(count @ log_strength) / n
    measured = x - float(count @ log_rate) / n - line.log_life(x)  # ln F
    variance, freedom, cautions = _scatter_and_slope(line, log_rate, log_strength, count)

    def misfit(beta: float) -> float:
        return log_ramp_factor(b, beta) - measured

    def margin(beta: float) -> float:
        # An error in b moves both the line and F.
        f_slope = (log_ramp_factor(b * (1 + B_STEP), beta) - log_ramp_factor(b, beta)) / b / B_STEP
        of_line = line.log_life_error(x - f_slope) ** 2
        parts = [(of_line, line.freedom), (variance / n, freedom)]
        return _margin(parts if freedom else [(of_line + variance / n, line.freedom)],
                       line.confidence)

    best = _crossing(misfit, b)
    low = _crossing(lambda beta: misfit(beta) + margin(beta), b)
    high = _crossing(lambda beta: misfit(beta) - margin(beta), b)
    allowed = low < b and high > 0
    if not 0 < best < b:
        limit = log_ramp_factor(b, best)
        cautions.append(
            f"the strengths are {100 * abs(math.expm1((measured - limit) / (b + 1))):.2g} % "
            + ("above those of beta = b" if best else "below those of beta = 0")
            + (", which is within their uncertainty" if allowed else
               ", so no beta fits; check the units, and that material and temperature match"))
    if high - low > WEAK_SHARE * b:
        cautions.append("the tests hardly constrain beta, as its interval holds "
                        f"{100 * (high - low) / b:.0f} % of the range from 0 to b")
    return BetaFit(n, best if 0 < best < b else None, (low, high) if allowed else None, cautions)
