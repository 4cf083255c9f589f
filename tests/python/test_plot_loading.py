"""Figures of the crack's speed, and of loads that rise."""

import re
import shutil

import numpy as np
import pytest

import czsweep
from czsweep._plot.figures import choose
from czsweep._plot.selection import Selection
from test_plot import PLATE, PMMA, ROOT, curves, drawn

SPEED = "crack_speed-vs-stress_intensity"
CONVERGED = {**PLATE, "h": "auto", "tolerance": 1e-3}


def slopes(axes):
    """Of each curve: n where it is shaded, the percentage of time spent there, and the last n."""
    text = "\n".join(axes.get_legend_handles_labels()[1])
    found = re.findall(r"\$n\$ = (\S+) for (?:under )?(\d+) % of the time(?:, (\S+) at)?", text)
    return [(float(n), int(share), float(last or "nan")) for n, share, last in found]


def test_the_slope_is_that_of_a_short_zone():
    elastic = czsweep.run({"grid": {"b": [4, 6], "gamma": 0.5, "tolerance": 1e-3}})
    assert [last for _, _, last in slopes(drawn(elastic, SPEED))] == pytest.approx(
        [2 * (4 - 1), 2 * (6 - 1)], rel=0.02)
    creeping = czsweep.run({"grid": {
        "b": 6, "beta": 3, "material": "viscoelastic", "creep_exponent": 0.6,
        "creep_theta": 1e-14, "delta_c": 200, "tolerance": 1e-3}})
    ((n, _, last),) = slopes(drawn(creeping, SPEED))
    assert [n, last] == pytest.approx([2 + 2 * 4 / (1 + 0.6 * 6)] * 2, rel=0.02)


def test_under_creep_the_slope_is_fitted_where_the_life_is_spent():
    results = czsweep.run({"grid": {
        **PMMA, "load": "1 MPa", "crack_half_length": "0.5 mm", "youngs_modulus": "1739 MPa",
        "material": "viscoelastic", "creep_exponent": 0.5, "creep_time": "1 ms",
        "rupture_length": 1000}})
    axes = drawn(results, SPEED)
    ((n, share, last),) = slopes(axes)
    assert n == pytest.approx(2 + 2 * 16.5 / (1 + 0.5 * 18.5), rel=0.03) and last > 4 * n
    history = results.history(0)
    tips = curves(axes)[1].get_xdata()**2 / np.pi / 0.5e-3
    start, end = np.interp(tips, history.crack_tip, history.time) / history.time.iloc[-1]
    assert share == pytest.approx(100 * (end - start), abs=1.5) and share > 80


def test_speeds_are_in_si_and_a_jump_has_no_point():
    results = czsweep.run({"grid": {**CONVERGED, "beta": 0.5, "load": "50 MPa"}})
    history, run = results.history(0), results.summary.loc[0]
    assert np.isinf(history.crack_speed).any()
    axes = drawn(results, SPEED)
    intensity, speed = curves(axes)[0].get_data()
    assert intensity[-1] == pytest.approx(50 * np.sqrt(np.pi * 0.15e-3))
    last = history.iloc[-2:].diff().iloc[-1]
    assert speed[-2] < last.crack_tip * 1e-4 / (last.time * run.uncracked_life_s) < speed[-1]
    assert not np.isinf(speed).any() and axes.get_xscale() == axes.get_yscale() == "log"
    assert "MPa m" in axes.get_xlabel() and axes.get_ylabel().endswith("(m/s)")


def test_a_crack_that_hardly_grows_has_no_slope():
    results = czsweep.run({"grid": {"b": 4, "beta": 2, "rupture_length": 1.05, "tolerance": 1e-2}})
    axes = drawn(results, SPEED)
    assert not slopes(axes) and "no slope" in axes.get_title()


@pytest.mark.filterwarnings("ignore:.*solver_revision", "ignore:.*leave gaps")
def test_runs_of_the_first_release_have_no_speeds(tmp_path):
    old = shutil.copy(ROOT / "tests/end_to_end/fixtures/format-1.h5", tmp_path)
    names = list(choose(Selection(czsweep.open(old))))
    assert any("crack_tip" in name for name in names) and not any(SPEED in name for name in names)


def test_strength_is_drawn_against_the_stress_rate_below_that_with_no_crack():
    grid = {key: value for key, value in CONVERGED.items() if key != "load"}
    results = czsweep.run({"grid": {**grid, "stress_rate": ["1e-4 MPa/s", "1 MPa/s"]}})
    assert list(choose(Selection(results)))[:2] == ["rupture_load-vs-stress_rate",
                                                    "delay_load-vs-stress_rate"]
    cracked, uncracked = curves(drawn(results, "rupture_load-vs-stress_rate"))
    rates = np.array([1e-4, 1])
    assert cracked.get_xydata().T == pytest.approx(
        np.array([rates, rates * results.summary.rupture_time_s]))
    # S^(b+1) = r t0 sigma0^b [gamma B(beta + 1, gamma)]^(-1/gamma), and B(3, 1/2) = 16/15.
    assert list(uncracked.get_ydata()) == pytest.approx((rates * 3.6e6 * 100**4 * (15 / 8)**2)**0.2)


@pytest.mark.parametrize("name, keys, ratio", [
    ("rupture_time-vs-load", {"load": ["30 MPa", "31 MPa"]}, "uncracked_life_s / rupture_time_s"),
    ("rupture_load-vs-stress_rate", {"stress_rate": ["1 MPa/s", "2 MPa/s"]}, "1 / rupture_load"),
])
def test_a_distant_curve_for_no_crack_is_a_ratio_in_the_legend(name, keys, ratio):
    grid = {key: value for key, value in CONVERGED.items() if key != "load"}
    results = czsweep.run({"grid": {**grid, **keys}})
    axes = drawn(results, name)
    (cracked,), (label,) = curves(axes), axes.get_legend_handles_labels()[1]
    assert np.ptp(cracked.get_ydata()) > 0.8 * np.ptp(axes.get_ylim())
    shown, ratios = re.findall(r"[\d.]+", label), results.summary.eval(ratio)
    assert label.startswith("no crack")
    assert [float(shown[0]), float(shown[-1])] == pytest.approx(sorted(ratios), rel=0.05)


def test_a_sudden_load_is_a_level_line_beside_ramps_of_many_decades():
    results = czsweep.run({"grid": {"b": 4, "beta": 2, "t_ramp": [0, 0.01, 1], "tolerance": 1e-2,
                                    "rupture_length": 1.2}})
    axes = drawn(results, "delay_load-vs-t_ramp")
    ramps, sudden = curves(axes)
    assert list(ramps.get_ydata()) == list(results.summary.delay_load[1:])
    assert sudden.get_ydata()[0] == 1 and axes.get_legend_handles_labels()[1] == ["sudden load"]
    assert axes.get_xscale() == "log"


def test_the_life_with_no_crack_under_a_sudden_load_is_not_drawn_beside_a_ramps():
    results = czsweep.run({"grid": {**CONVERGED, "loading_time": "1 h"}})
    assert len(curves(drawn(results, "rupture_time-vs-load"))) == 1
