"""The line of ln t against ln sigma, by least squares, with its exact intervals.

Throughout, x is ln(sigma / 1 MPa) and y is ln(t / 1 h).
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

Interval = tuple[float, float]


@dataclass(frozen=True)
class Line:
    """y = level - b (x - centre). The estimates of `level` and `b` are uncorrelated."""

    b: float
    centre: float
    level: float
    b_error: float  # A standard error, as is the next.
    level_error: float
    deviation: float  # The standard deviation of y about the line.
    freedom: int  # The degrees of freedom of `deviation`.
    confidence: float

    @property
    def quantile(self) -> float:
        """Student's, for a two-sided interval."""
        return float(special.stdtrit(self.freedom, (1 + self.confidence) / 2))

    @property
    def log_sigma0(self) -> float:
        return self.centre + self.level / self.b

    def log_life(self, x: float) -> float:
        return self.level - self.b * (x - self.centre)

    def log_life_error(self, x: float) -> float:
        return math.hypot(self.level_error, self.b_error * (x - self.centre))

    def b_interval(self) -> Interval:
        margin = self.quantile * self.b_error
        return self.b - margin, self.b + margin

    def log_life_interval(self, x: float) -> Interval:
        margin = self.quantile * self.log_life_error(x)
        return self.log_life(x) - margin, self.log_life(x) + margin

    def log_sigma0_interval(self) -> Interval:
        """Fieller's: the x at which the line's confidence band holds y = 0. It exists only if
        the interval of b excludes 0."""
        g = (self.quantile * self.b_error / self.b) ** 2
        shift = self.level / self.b
        reach = self.quantile / self.b * math.sqrt(
            (1 - g) * self.level_error**2 + (shift * self.b_error) ** 2)
        return self.centre + (shift - reach) / (1 - g), self.centre + (shift + reach) / (1 - g)


def least_squares_line(x: np.ndarray, y: np.ndarray, count: np.ndarray, confidence: float) -> Line:
    """Each point stands for `count` samples."""
    n = int(count.sum())
    centre, level = float(count @ x / n), float(count @ y / n)
    sxx = float(count @ (x - centre) ** 2)
    b = -float(count @ ((x - centre) * (y - level))) / sxx
    deviation = math.sqrt(count @ (y - level + b * (x - centre)) ** 2 / (n - 2))
    return Line(b, centre, level, deviation / math.sqrt(sxx), deviation / math.sqrt(n), deviation,
                n - 2, confidence)
