"""Fits as text and as JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from .._messages import quoted
from .beta import BetaFit
from .distributions import distributions_of
from .line import Interval
from .regression import Fit
from .series import Series, samples_in
from .specimens import Specimens
from .sweep_lines import fixed_lines, sampled_lines

BETA_NOTE = (
    "Constant-load tests cannot determine beta (β): it matters only under a changing stress.\n"
    "Choose it between 0 and b, vary gamma = beta/b, or give tensile tests with --ramp."
)
NO_TREND = (
    "  There are no lines for a sweep file: the interval of b holds 0, so these tests do not\n"
    "  show that life falls as stress rises. Test a wider range of stress, or more samples."
)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _title(series: Series) -> str:
    title = f"{series.title}: " if series.title else ""
    title += _counted(samples_in(series.broken), "broken sample")
    if series.fit is not None:
        title += " from {:.4g} to {:.4g} MPa".format(*series.tested)
    if series.runouts_fitted:
        title += f", {_counted(series.runouts_fitted, 'run-out')} fitted as censored"
    if left_out := samples_in(series.runouts) - series.runouts_fitted:
        title += f", {_counted(left_out, 'run-out')} left out"
    return title


def _interval(fit: Fit, ends: Interval | None, digits: int, unit: str = "") -> str:
    text = f"{ends[0]:.{digits}g} to {ends[1]:.{digits}g} {unit}".strip() if ends else "unbounded"
    return f"{100 * fit.line.confidence:g} % confidence interval {text}"


def _life_line(fit: Fit, stress: float) -> str:
    life, ends = fit.life_and_interval(stress)
    return f"  median life at {stress:.5g} MPa " + (
        f"= {life:.5g} h, {_interval(fit, ends, 5, 'h')}" if life else "is beyond double precision")


def _beta_lines(fit: Fit, ramp: BetaFit) -> list[str]:
    line = f"  beta = {ramp.beta:.4g}" if ramp.beta else "  beta has no estimate between 0 and b"
    line += f", {_interval(fit, ramp.interval, 4)}" if ramp.interval else ""
    return [f"{line}, from {_counted(ramp.tests, 'tensile test')}",
            *(f"    {caution}" for caution in ramp.cautions)]


def _describe(series: Series, stresses: Sequence[float]) -> str:
    fit = series.fit
    if fit is None:
        return f"{_title(series)}\n  not fitted: {series.fault}"
    return "\n".join([
        _title(series),
        f"  b = {fit.b:.6g}, {_interval(fit, fit.b_interval, 4)}",
        f"  sigma0 = {fit.sigma0:.5g} MPa, {_interval(fit, fit.sigma0_interval, 5, 'MPa')}",
        f"  scatter = {fit.scatter:.3g} in log10 t (one standard deviation, a factor of "
        f"{np.power(10.0, fit.scatter):.3g} in life), R^2 = {fit.r_squared:.4f}",
        *(_life_line(fit, stress) for stress in stresses),
        *(_beta_lines(fit, series.ramp) if series.ramp else []),
        "",
        *(fixed_lines(fit, series.ramp) if fit.has_trend else [NO_TREND]),
        *sampled_lines(fit, series.ramp, series.tested),
    ])


def as_text(specimens: Specimens, series: Sequence[Series], stresses: Sequence[float]) -> str:
    columns = ", ".join(f"{role} {quoted(title)}" for role, title in specimens.columns)
    blocks = [_describe(one, stresses) for one in series]
    lacks_beta = any(one.fit and one.fit.has_trend and not one.ramp for one in series)
    return "\n\n".join([f"Columns: {columns}", *blocks, *([BETA_NOTE] if lacks_beta else [])])


def _entry(series: Series, stresses: Sequence[float], with_ramp: bool) -> dict[str, object]:
    entry: dict[str, object] = {
        "group": ", ".join(series.group) if series.group else None,
        "temperature": series.temperature or None,
        "broken": samples_in(series.broken),
        "runouts": samples_in(series.runouts),
        "runouts_fitted": series.runouts_fitted,
    }
    fit, ramp = series.fit, series.ramp
    if fit is None:
        return entry | {"error": series.fault}
    for name in ("b", "b_interval", "sigma0", "sigma0_interval", "scatter", "r_squared"):
        entry[name] = getattr(fit, name)
    distributions = distributions_of(fit)
    entry["tested"] = series.tested
    entry["distributions"] = asdict(distributions) if distributions else None
    if stresses:
        entry["lives"] = [
            dict(zip(("stress", "life", "life_interval"), (stress, *fit.life_and_interval(stress))))
            for stress in stresses
        ]
    if with_ramp:
        ramp = ramp or BetaFit(0, None, None, [])
        entry |= {"ramp_tests": ramp.tests, "beta": ramp.beta, "beta_interval": ramp.interval,
                  "beta_note": "; ".join(ramp.cautions) or None}
    return entry


def as_json(series: Sequence[Series], confidence: float, stresses: Sequence[float],
            with_ramp: bool) -> str:
    fits = [_entry(one, stresses, with_ramp) for one in series]
    result = {"stress_unit": "MPa", "reference_time": "1 h", "confidence": confidence, "fits": fits}
    return json.dumps(result, indent=2)
