"""The line of ln t against ln sigma by censored maximum likelihood, with likelihood intervals.

A broken sample contributes the normal density of y = ln t, and a run-out the probability that it
lasts longer than its test did.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from .._messages import InputError
from .line import Interval, Line

GRADIENT_TOLERANCE = 1e-9  # Of the mean log-likelihood, in units of the scatter.
ACCEPTED_GRADIENT = 1e-5  # Rounding may stop the search short of the tolerance.
END_TOLERANCE = 1e-7  # Of an interval's end, in units of its first guess.
MOST_DOUBLINGS = 40  # An end that is farther away than this counts as infinite.


@dataclass(frozen=True)
class Maximum:
    log_likelihood: float
    coefficients: np.ndarray
    covariance: np.ndarray  # Of the coefficients, from the observed information.
    deviation: float


@dataclass(frozen=True)
class Observations:
    x: np.ndarray
    y: np.ndarray
    runout: np.ndarray
    count: np.ndarray

    def regress(self, y: np.ndarray, *terms: np.ndarray) -> Maximum:
        """Maximises the likelihood of y as a linear combination of the terms plus normal noise."""
        design = np.column_stack(terms)
        total, broken = self.count.sum(), self.count[~self.runout].sum()
        # The search starts from the broken samples' own fit, in variables of order 1.
        root = np.sqrt(self.count * ~self.runout / broken)
        start = np.linalg.lstsq(design * root[:, None], y * root, rcond=None)[0]
        residual = y - design @ start
        counted = np.where(self.runout, np.maximum(residual, 0), residual)
        scale = math.sqrt(self.count @ counted**2 / total)
        sizes = np.sqrt(self.count @ design**2 / total)
        design, residual, weight = design / sizes, residual / scale, self.count / total

        def cost(p: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
            """The mean negative log-likelihood, its gradient and its Hessian. p holds the
            coefficients divided by the deviation, and -ln of the deviation."""
            scaled = residual * math.exp(p[-1])
            z = scaled - design @ p[:-1]
            hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
            value = weight @ np.where(self.runout, -special.log_ndtr(-z), z**2 / 2 - p[-1])
            slope = weight * np.where(self.runout, hazard, z)
            curvature = weight * np.where(self.runout, hazard * (hazard - z), 1)
            dz = np.column_stack([-design, scaled])
            gradient, hessian = slope @ dz, (curvature * dz.T) @ dz
            gradient[-1] -= broken / total
            hessian[-1, -1] += slope @ scaled
            return float(value), gradient, hessian

        found = optimize.minimize(
            lambda p: cost(p)[:2], np.zeros(len(terms) + 1), jac=True, hess=lambda p: cost(p)[2],
            method="trust-exact", options={"gtol": GRADIENT_TOLERANCE})
        value, gradient, hessian = cost(found.x)
        if not np.abs(gradient).max() < ACCEPTED_GRADIENT:
            raise InputError("the likelihood's maximum was not found; try --runouts omit")
        deviation = scale * math.exp(-found.x[-1])
        change = found.x[:-1] * deviation / sizes
        jacobian = np.column_stack([np.diag(deviation / sizes), -change])
        return Maximum(-total * value - broken * math.log(scale), start + change,
                       jacobian @ np.linalg.solve(total * hessian, jacobian.T), deviation)


@dataclass(frozen=True)
class CensoredLine(Line):
    observations: Observations
    log_likelihood: float

    def b_excess(self, b: float) -> float:
        """Below 0 where this b is within its interval."""
        seen = self.observations
        return self._excess(seen.regress(seen.y + b * seen.x, np.ones_like(seen.x)))

    def point_excess(self, x: float, y: float) -> float:
        """Below 0 where this point is within the line's confidence band."""
        seen = self.observations
        return self._excess(seen.regress(seen.y - y, seen.x - x))

    def _excess(self, constrained: Maximum) -> float:
        # Without run-outs, twice the fall in log-likelihood is n ln(1 + t^2 / (n - 2)), where t is
        # Student's statistic. Its limit for large n, chi-squared, makes intervals too narrow.
        allowed = (self.freedom + 2) * math.log1p(self.quantile**2 / self.freedom)
        fall = max(self.log_likelihood - constrained.log_likelihood, 0)
        return math.sqrt(2 * fall) - math.sqrt(allowed)

    def b_interval(self) -> Interval:
        return _ends(self.b_excess, self.b, self.quantile * self.b_error)

    def log_life_interval(self, x: float) -> Interval:
        return _ends(lambda y: self.point_excess(x, y), self.log_life(x),
                     self.quantile * self.log_life_error(x))

    def log_sigma0_interval(self) -> Interval:
        return _ends(lambda x: self.point_excess(x, 0), self.log_sigma0,
                     self.quantile * self.log_life_error(self.log_sigma0) / self.b)


def _ends(excess: Callable[[float], float], estimate: float, guess: float) -> Interval:
    """The roots of `excess` on either side of the estimate, which are about `guess` away."""
    def distance(step: float) -> float:
        near, far = 0.0, 1.0
        for _ in range(MOST_DOUBLINGS):
            if excess(estimate + far * step) > 0:
                return step * optimize.brentq(lambda s: excess(estimate + s * step), near, far,
                                              xtol=END_TOLERANCE)
            near, far = far, 2 * far
        return step * math.inf

    return estimate + distance(-guess), estimate + distance(guess)


def censored_line(seen: Observations, confidence: float) -> CensoredLine:
    origin = float(seen.x[~seen.runout].mean())
    best = seen.regress(seen.y, np.ones_like(seen.x), origin - seen.x)
    level, b = map(float, best.coefficients)
    # As in least squares, the variance allows for the two coefficients that were fitted.
    broken = int(seen.count[~seen.runout].sum())
    inflation = broken / (broken - 2)
    (level_variance, covariance), (_, b_variance) = inflation * best.covariance
    shift = float(covariance / b_variance)
    return CensoredLine(
        b, origin + shift, level - b * shift, math.sqrt(b_variance),
        math.sqrt(level_variance - shift * covariance), best.deviation * math.sqrt(inflation),
        broken - 2, confidence, seen, best.log_likelihood)
