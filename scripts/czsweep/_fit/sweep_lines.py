"""A fit as lines to paste into a sweep file."""

from .beta import BetaFit
from .line import Interval
from .regression import Fit


def fixed_lines(fit: Fit, ramp: BetaFit | None, tested: Interval) -> list[str]:
    return [
        "  # For a sweep file's grid:",
        f"  b: {fit.b:.6g}",
        f"  sigma0: {fit.sigma0:.5g} MPa",
        "  reference_time: 1 h",
        *([f"  beta: {ramp.beta:.4g}"] if ramp and ramp.beta else []),
        "",
        "# For its top level, to be warned of loads outside the tests:",
        f"tested: {{from: {tested[0]:.6g} MPa, to: {tested[1]:.6g} MPa}}",
    ]
