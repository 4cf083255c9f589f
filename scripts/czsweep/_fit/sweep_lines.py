"""A fit as lines to paste into a sweep file."""

from .beta import BetaFit
from .distributions import distributions_of
from .line import Interval
from .regression import Fit

SAMPLES = 1024
SOLVED_GAMMAS = (0.02, 0.95)  # The range that the converged solver covers.
SAMPLED_REACH = 3.5  # In standard deviations: about the farthest of that many samples.


def fixed_lines(fit: Fit, ramp: BetaFit | None) -> list[str]:
    return [
        "  # For a sweep file's grid:",
        f"  b: {fit.b:.6g}",
        f"  sigma0: {fit.sigma0:.5g} MPa",
        "  reference_time: 1 h",
        *([f"  beta: {ramp.beta:.4g}"] if ramp and ramp.beta else []),
    ]


def _gamma_lines(fit: Fit, ramp: BetaFit | None) -> list[str]:
    """gamma, because a beta that is sampled apart from b could pass it."""
    if ramp is None or ramp.interval is None:
        return []
    low = round(max(ramp.interval[0] / fit.b, SOLVED_GAMMAS[0]), 4)
    high = round(min(ramp.interval[1] / fit.b, SOLVED_GAMMAS[1]), 4)
    return [f"  gamma: {{distribution: uniform, from: {low}, to: {high}}}"] if low < high else []


def sampled_lines(fit: Fit, ramp: BetaFit | None, tested: Interval) -> list[str]:
    found = distributions_of(fit)
    if found is None:
        return []
    return [
        "",
        "# Or, to carry the fit's uncertainty into a sweep:",
        f"tested: {{from: {tested[0]:.6g} MPa, to: {tested[1]:.6g} MPa}}",
        "grid:",
        f"  b: {{distribution: normal, mean: {found.b_mean:.6g}, sd: {found.b_sd:.3g}}}",
        *(["  # This b is so uncertain that some samples may fall below 0; more tests would help."]
          if found.b_mean < SAMPLED_REACH * found.b_sd else []),
        f"  sigma0: {{distribution: lognormal, median: {found.sigma0_median:.5g} MPa, "
        f"sd_log: {found.sigma0_sd_log:.3g}}}",
        "  # To add the scatter between specimens, use sd_log: "
        f"{found.sigma0_sd_log_with_scatter:.3g}",
        f"  reference_time: {found.reference_time_h:g} h",
        *_gamma_lines(fit, ramp),
        f"  samples: {SAMPLES}",
    ]
