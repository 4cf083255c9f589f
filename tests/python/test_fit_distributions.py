"""The lines that carry a fit's uncertainty into a sweep, sampled as a sweep would sample them."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from fit_runner import table

INPUTS = Path(__file__).parent / "fit_inputs"
NARROW = (INPUTS / "narrow-range.csv").read_text()
LINES = re.compile(
    r"^tested: \{from: (\S+) MPa, to: (\S+) MPa\}\n"
    r"grid:\n"
    r"  b: \{distribution: normal, mean: (\S+), sd: (\S+)\}\n"
    r"  sigma0: \{distribution: lognormal, median: (\S+) MPa, sd_log: (\S+)\}\n"
    r"  # .* sd_log: (\S+)\n"
    r"  reference_time: (\S+) h\n"
    r"  samples: 1024\n", re.MULTILINE)


def sampled_lives(out, stress, with_scatter=False):
    """The 2.5 %, 50 % and 97.5 % points of the uncracked life."""
    _, _, mean, sd, median, sd_log, wider, time = map(float, LINES.search(out).groups())
    random = np.random.default_rng(5)
    b = random.normal(mean, sd, 200_000)
    sigma0 = random.lognormal(np.log(median), wider if with_scatter else sd_log, b.size)
    return np.quantile(time * (sigma0 / stress) ** b, [0.025, 0.5, 0.975])


def test_the_sampled_lives_have_the_interval_of_the_fit(fit, fits):
    out = fit(NARROW)[1]
    assert LINES.search(out).groups()[:2] == ("130", "180")
    assert sampled_lives(out, 150) == pytest.approx([1245, 1609, 2080], rel=0.015)
    (far,) = fits(NARROW, "--life-at", "80MPa")[0]["lives"]
    assert sampled_lives(out, 80)[::2] == pytest.approx(far["life_interval"], rel=0.06)


def test_with_the_scatter_they_have_the_prediction_interval(fit):
    x, y = np.log(np.loadtxt(NARROW.splitlines()[1:], delimiter=",")).T
    line, covariance = np.polyfit(x, y, 1, cov=True)
    at = np.array([np.log(150), 1])
    variance = at @ covariance @ at + np.var(y - np.polyval(line, x), ddof=2)
    expected = np.exp(stats.t.interval(0.95, x.size - 2, at @ line, variance**0.5))
    assert sampled_lives(fit(NARROW)[1], 150, True)[::2] == pytest.approx(expected, rel=0.03)


def test_with_runouts_the_distributions_describe_the_same_curve(fits):
    (result,) = fits((INPUTS / "counted-runouts.csv").read_text())
    found = result["distributions"]
    assert (result["sigma0"] / found["sigma0_median"]) ** result["b"] == pytest.approx(
        found["reference_time_h"])
    assert 2 * 1.96 * found["b_sd"] == pytest.approx(np.ptp(result["b_interval"]), rel=1e-4)
    assert 24 < found["sigma0_median"] < 30 and result["tested"] == [24, 30]


def test_a_b_that_may_be_sampled_below_0_is_pointed_out(fit):
    assert "below 0" in fit("stress [MPa],time [h]\n10,900\n20,150\n30,9\n40,7\n")[1]
    assert "below 0" not in fit(NARROW)[1]


def test_beta_is_sampled_as_gamma_so_that_it_stays_below_b(fit, fits):
    flags = "--ramp", fit.file("ramp.csv", "rate [MPa/s],strength [MPa]\n1e-4,189\n1e-4,190\n")
    (result,) = fits(NARROW, *flags)
    ends = re.search(r"gamma: \{distribution: uniform, from: (\S+), to: (\S+)\}",
                     fit(NARROW, *flags)[1]).groups()
    expected = np.clip(np.array(result["beta_interval"]) / result["b"], 0.02, 0.95)
    assert list(map(float, ends)) == pytest.approx(expected, rel=5e-3)


def test_a_fit_with_no_scatter_or_no_trend_has_no_distributions(fit, fits):
    for content in (table(), (INPUTS / "no-trend.csv").read_text()):
        assert "distribution" not in fit(content)[1]
        assert fits(content)[0]["distributions"] is None
