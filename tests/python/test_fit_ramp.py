"""`czsweep fit --ramp`, on strengths that come from integrating the damage law numerically."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize

from czsweep._fit.beta import fit_beta, log_ramp_factor
from czsweep._fit.regression import fit_power_law

B, SIGMA0 = 18, 58
STRESSES = np.linspace(45, 65, 8)
HEADER = "stress rate [MPa/s],strength [MPa]"


def strength(rate, beta, b=B, sigma0=SIGMA0):
    """In MPa, for a rate in MPa/s: the stress at which the damage reaches 1."""
    gamma = beta / b

    def damage(stress):
        end = stress / (3600 * rate)
        return gamma * integrate.quad(lambda t: (t / end * stress / sigma0) ** beta, 0, end,
                                      weight="alg", wvar=(0, gamma - 1), epsabs=0)[0]

    return optimize.brentq(lambda stress: math.log(damage(stress)), 1, 1e4)


def creep(noise=0.0, label="", sigma0=SIGMA0):
    lives = (sigma0 / STRESSES) ** B * np.exp(noise * np.array([1, -1, -1, 1, 1, -1, -1, 1]))
    return "".join(f"{stress},{life}{label}\n" for stress, life in zip(STRESSES, lives))


CREEP = "stress [MPa],time [h]\n" + creep()


def ramp(beta, rates=(0.01, 1, 100), row="{},{}", factor=1, **law):
    return "".join(row.format(rate, factor * strength(rate, beta, **law)) + "\n" for rate in rates)


@pytest.mark.parametrize("beta", [1, 4, 9, 17])
@pytest.mark.parametrize("rates", [[1], [0.1, 10], [0.01, 1, 1, 100]])
def test_exact_tests_give_back_beta(fit, fits, beta, rates):
    (result,) = fits(CREEP, "--ramp", fit.file("ramp.csv", f"{HEADER}\n{ramp(beta, rates)}"))
    assert [result["beta"], *result["beta_interval"]] == pytest.approx([beta] * 3, rel=1e-5)
    assert (result["ramp_tests"], result["beta_note"]) == (len(rates), None)


def test_the_ramp_factor_spans_1_to_b_plus_1():
    assert log_ramp_factor(B, 0) == 0
    assert log_ramp_factor(B, B) == pytest.approx(math.log(B + 1))
    assert log_ramp_factor(B, 0.999e-5) == pytest.approx(log_ramp_factor(B, 1e-5), rel=0.02)


@pytest.mark.parametrize("header, seconds, flags", [
    ("Loading rate (MPa/min),Tensile strength (MPa)", 60, []),
    ("rate_MPa/h,UTS_MPa", 3600, []),
    ("dσ/dt [N/mm²/s],stress at break [N/mm²]", 1, []),
    ("rate [kPa s⁻¹],strength [MPa]", 1000, []),
    ("x,y", 1,
     ["--rate", "x", "--strength", "2", "--rate-unit", "MPa/s", "--strength-unit", "MPa"]),
])
def test_rates_are_read_in_their_unit(fit, header, seconds, flags):
    path = fit.file("ramp.csv", f"{header}\n{2 * seconds},{strength(2, 4)}\n")
    status, out, err = fit(CREEP, "--ramp", path, *flags)
    assert (status, err) == (0, "") and "  beta: 4\n" in out and "cannot determine" not in out


def test_scattered_tests_are_said_to_hardly_constrain_beta(fit):
    path = fit.file("ramp.csv", f"{HEADER}\n{ramp(9)}")
    assert "hardly constrain" in fit("stress [MPa],time [h]\n" + creep(0.5), "--ramp", path)[1]
    assert "hardly constrain" not in fit("stress [MPa],time [h]\n" + creep(0.01), "--ramp", path)[1]


@pytest.mark.parametrize("factor, side", [(1.2, "above"), (0.8, "below")])
def test_strengths_that_no_beta_explains_give_none(fit, fits, factor, side):
    path = fit.file("ramp.csv", f"{HEADER}\n{ramp(4, factor=factor)}")
    (result,) = fits(CREEP, "--ramp", path)
    assert result["beta"] is result["beta_interval"] is None
    assert side in result["beta_note"] and "no beta fits" in result["beta_note"]
    assert "beta:" not in fit(CREEP, "--ramp", path)[1]


def test_strengths_that_follow_another_b_bring_a_caution(fit, fits):
    path = fit.file("ramp.csv", f"{HEADER}\n{ramp(4, b=12)}")
    assert "may not follow one law" in fits(CREEP, "--ramp", path)[0]["beta_note"]


@pytest.mark.parametrize("title, flags", [("T [C]", []), ("batch", ["--by", "batch"])])
def test_each_series_takes_its_own_tensile_tests(fit, fits, title, flags):
    content = (f"stress [MPa],time [h],{title}\n" + creep(label=",20")
               + creep(label=",40", sigma0=50) + creep(label=",60", sigma0=45))
    path = fit.file("ramp.csv", f"{HEADER},{title}\n" + ramp(7, row="{},{},40", sigma0=50)
                    + ramp(3, row="{},{},20"))
    found = fits(content, "--ramp", path, *flags)
    assert [one["beta"] for one in found] == pytest.approx([3, 7, None], rel=1e-5)
    assert fits(content, "--ramp", path, "--where", "3=40")[0]["beta"] == pytest.approx(7, rel=1e-5)
    status, _, err = fit(content, "--ramp", fit.file("bare.csv", f"{HEADER}\n{ramp(3)}"), *flags)
    assert status == 2 and "bare.csv:2: this test could belong to" in err


def test_tensile_tests_of_several_materials_are_not_pooled_in_silence(fit):
    rows = ramp(4, row="{},{},PMMA") + ramp(4, row="{},{},PC", sigma0=55)
    path = fit.file("ramp.csv", f"{HEADER},material\n{rows}")
    assert "ramp.csv: tests with different 'material'" in fit(CREEP, "--ramp", path)[2]


@pytest.mark.parametrize("content, place, cause", [
    ("strain rate [1/s],strength [MPa]\n0.001,80\n", ":2", "rate of strain"),
    ("stress [MPa],time [h]\n60,1\n", ":1", "no rate column"),
    (f"{HEADER}\n1,80\n0,70\n", ":3", "rate must be positive"),
    (f"{HEADER}\n1,80\n2,>90\n", ":3", "must be a number"),
    (f"{HEADER},T [C]\n1,80,20\n1,70,40\n", "", "several temperatures"),
])
def test_a_bad_table_is_refused_with_place_and_cause(fit, content, place, cause):
    status, out, err = fit(CREEP, "--ramp", fit.file("ramp.csv", content))
    assert (status, out) == (2, "") and err.startswith(f"ramp.csv{place}: ") and cause in err


@pytest.mark.parametrize("rates", [[1], [1] * 5, [0.01, 0.01, 1, 1, 100, 100]])
def test_the_interval_of_beta_covers_the_truth_as_often_as_it_claims(rates):
    random = np.random.default_rng(4)
    exact = np.array([strength(rate, 4) for rate in rates])
    hits = []
    for _ in range(250):
        # Each sample has its own sigma0, which scatters both its life and its strength.
        lives = (SIGMA0 / STRESSES) ** B * np.exp(random.normal(0, 0.1, STRESSES.size))
        strengths = exact * np.exp(random.normal(0, 0.1, exact.size) / (B + 1))
        low, high = fit_beta(fit_power_law(STRESSES, lives, 0.8).line, 3600 * np.array(rates),
                             strengths, np.ones(exact.size)).interval
        hits.append(low < 4 < high)
    assert np.mean(hits) == pytest.approx(0.8, abs=0.07)
