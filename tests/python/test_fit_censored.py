"""The censored likelihood, against the same likelihood written plainly and against simulation."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from czsweep._fit.censored import Observations, censored_line
from czsweep._fit.regression import fit_power_law

STRESS = np.array([30, 30, 30, 27, 27, 27, 27, 24, 24])
TIME = np.array([8, 50, 160, 150, 900, 2600, 5000, 4200, 5000])
RUNOUT = TIME == 5000
COUNT = np.array([1, 2, 1, 1, 1, 1, 2, 1, 6])


def plain_maximum(median_of, *start):
    """The greatest log-likelihood and its parameters, the last of which is the scatter in ln t."""
    def cost(parameters):
        life = stats.lognorm
        shape = {"s": abs(parameters[-1]), "scale": median_of(*parameters[:-1])}
        return -COUNT @ np.where(RUNOUT, life.logsf(TIME, **shape), life.logpdf(TIME, **shape))

    found = optimize.minimize(cost, [*start, 1.5], method="Nelder-Mead",
                              options={"xatol": 1e-6, "fatol": 1e-9})
    return -found.fun, found.x


def test_estimates_and_intervals_are_those_of_the_plain_likelihood():
    fit = fit_power_law(STRESS, TIME, 0.9, RUNOUT, COUNT)
    best, (b, sigma0, deviation) = plain_maximum(lambda b, s0: (s0 / STRESS) ** b, 20, 35)
    assert (fit.b, fit.sigma0) == pytest.approx((b, sigma0), rel=1e-6)
    assert fit.scatter * math.log(10) == pytest.approx(deviation * math.sqrt(8 / 6), rel=1e-5)

    at_ends = [
        *(plain_maximum(lambda s0: (s0 / STRESS) ** end, 35) for end in fit.b_interval),
        *(plain_maximum(lambda b: (end / STRESS) ** b, 20) for end in fit.sigma0_interval),
        *(plain_maximum(lambda b: end * (25 / STRESS) ** b, 20)
          for end in fit.life_and_interval(25)[1]),
    ]
    allowed = 8 * math.log(1 + stats.f.ppf(0.9, 1, 6) / 6)
    assert [2 * (best - value) for value, _ in at_ends] == pytest.approx([allowed] * 6, rel=1e-5)


def test_a_runout_that_tells_nothing_leaves_the_fit_of_least_squares():
    stress, time = STRESS[~RUNOUT], TIME[~RUNOUT]
    plain = fit_power_law(stress, time)
    fit = fit_power_law([*stress, 10], [*time, 1e-30], runout=[False] * len(time) + [True])
    for name in ("b", "b_interval", "sigma0", "sigma0_interval", "scatter", "r_squared"):
        assert getattr(fit, name) == pytest.approx(getattr(plain, name), rel=1e-6), name
    for name in ("centre", "b_error", "level_error"):
        assert getattr(fit.line, name) == pytest.approx(getattr(plain.line, name), rel=1e-6), name


def test_a_runout_that_passes_an_exact_line_steepens_it():
    fit = fit_power_law([1, 2, 4, 1], [16, 4, 1, 40], runout=[False, False, False, True])
    assert fit.b > 2.1 and fit.scatter > 0.1


def test_intervals_cover_the_truth_and_b_loses_its_bias():
    random = np.random.default_rng(3)
    x = np.log(np.repeat([100, 120, 140, 160], 4))
    truth, stop = 10 * (math.log(300) - x), 10.0  # A quarter of the samples outlast the test.
    hits, fitted, omitted = [], [], []
    for _ in range(400):
        y = random.normal(truth, 1)
        runout = y > stop
        line = censored_line(Observations(x, np.minimum(y, stop), runout, np.ones(x.size)), 0.8)
        hits.append([line.b_excess(10) < 0, line.point_excess(math.log(300), 0) < 0])
        fitted.append(line.b)
        omitted.append(-np.polyfit(x[~runout], y[~runout], 1)[0])
    assert np.mean(hits, axis=0) == pytest.approx([0.8, 0.8], abs=0.06)  # 3 standard errors.
    assert np.mean(fitted) == pytest.approx(10, abs=0.35)
    assert np.mean(omitted) < 9
