"""`czsweep.solve`: one row for each point, in the order given, whatever becomes of it."""

import re
import tempfile

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import czsweep
from czsweep import _points

QUICK = {"h": 2e-4, "rupture_length": 1.5}
PLATE = {**QUICK, "b": 4, "beta": 2, "sigma0": "100 MPa", "reference_time": "1 h",
         "crack_half_length": "0.1 mm", "critical_opening": "1.6 µm", "youngs_modulus": "3.1 GPa",
         "poisson_ratio": 0.35}


def test_rows_follow_the_broadcast_arguments_and_hold_the_sweeps_results():
    b, beta, material = np.ix_([4, 3.5], [2, 1, 1 / 3], ["viscoelastic", "elastic"])
    frame = czsweep.solve(b=b, beta=beta, material=material, **QUICK)
    grid = {"b": b.ravel(), "beta": beta.ravel(), "material": material.ravel(), **QUICK}
    summary = czsweep.run({"grid": grid, "histories": "none"}).summary
    pd.testing.assert_frame_equal(frame.drop(columns="seconds"), check_exact=True,
                                  right=summary.drop(columns="seconds").reset_index(drop=True))
    assert frame.attrs["units"]["seconds"] == "s"


def test_scalars_give_one_row_and_empty_arrays_none():
    assert list(czsweep.solve(b=4, beta="2/3", **QUICK).beta) == [2 / 3]
    assert list(czsweep.solve(b=[4, 4], beta=np.float32(2), **QUICK).b) == [4, 4]
    assert czsweep.solve(b=[], beta=2).rupture_time.empty


def test_repeats_keep_their_rows_however_they_are_spelt(monkeypatch):
    monkeypatch.setattr(_points, "VALUES_IN_A_BATCH", 6)
    loads = ["50 MPa", "40 MPa", "0.05 GPa", "50 MPa", "40000 kPa", "30 MPa", "5e7 Pa"]
    frame = czsweep.solve(load=loads, **{**PLATE, "b": [4, 4, 4.0, 4, "8/2", 4, 4]})
    assert list(frame.load / 1e6) == [50, 40, 50, 50, 40, 30, 50]
    assert list(frame.rupture_time_s.rank(method="dense")) == [1, 2, 1, 1, 2, 3, 1]


def test_a_key_that_does_not_apply_leaves_its_points_their_rows():
    frame = czsweep.solve(b=4, beta=2, material=["elastic", "elastic", "viscoelastic"],
                          m=[1, 2, 3], **QUICK)
    assert list(frame.m.fillna(0)) == [0, 0, 3]


def test_unsolved_points_keep_their_rows_and_are_warned_of():
    with pytest.warns(UserWarning) as caught:
        frame = czsweep.solve(b=[4, 2, 3], beta=[2, 3, 1], h=[0.01, 0.01, 0.1], delta_c="inf",
                              t_end=[0.5, 0.5, 0.9999999999])
    assert list(frame.status) == ["ok", "out_of_range", "failed"] and frame.message[2]
    (warning,) = caught
    assert str(warning.message).startswith("points with no results: 2 of 3, first in row 1")
    assert warning.filename == __file__
    with pytest.warns(UserWarning, match="1 of 1"):
        assert list(czsweep.solve(load="9 MPa", **{**PLATE, "beta": 5}).status) == ["out_of_range"]


def test_numbers_take_their_unit_from_units():
    frame = czsweep.solve(load=pd.Series([30, 40.5], index=[7, 3]), units={"load": "MPa"}, **PLATE)
    assert list(frame.load) == [30e6, 40.5e6] and list(frame.index) == [0, 1]
    assert list(frame.uncracked_life_s) == pytest.approx(3600 * (100 / np.array([30, 40.5]))**4)


def test_a_root_finder_can_call_it(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    def log_hours(load):
        life = czsweep.solve(load=load, units={"load": "MPa"}, **PLATE).rupture_time_s.item()
        return np.log(life / 3600)

    assert log_hours(optimize.brentq(log_hours, 30, 60, rtol=1e-5)) == pytest.approx(0, abs=1e-3)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments, error, message", [
    ({"load": [30, 40]}, ValueError, r"load: .* has no unit; name it as in units=\{'load'"),
    ({"load": 30, "units": {"load": "mm"}}, ValueError, "load: .* is a length"),
    ({"units": {"lode": "MPa"}}, ValueError, "units names 'lode'"),
    ({"units": "MPa"}, TypeError, "units must be a dictionary"),
    ({"betta": [1, 2]}, ValueError, "betta: unknown key 'betta'; did you mean 'beta'"),
    ({"b": [4, -1]}, ValueError, "b: .* but found -1"),
    ({"b": [4, 5], "beta": [1, 2, 3]}, ValueError, r"the shapes .* b has \(2,\), beta has \(3,\)"),
    ({"b": [[4, 5], [6]]}, ValueError, "b: its rows differ in length"),
    ({"b": {"from": 4, "to": 5, "count": 2}}, TypeError, "b must be a number, a string or an"),
    ({"jobs": 0}, ValueError, "jobs: "),
])
def test_bad_input_is_named_as_it_was_typed(arguments, error, message):
    with pytest.raises(error, match=f"^{message}") as raised:
        czsweep.solve(**{**PLATE, "load": "30 MPa", **arguments})
    assert not re.search(r"\.yaml|sweep\[", str(raised.value))


def test_the_programs_doubts_about_the_input_are_passed_on():
    with pytest.warns(UserWarning, match="^m: m has no effect"):
        czsweep.solve(b=4, beta=2, m=[1, 2], **QUICK)


def test_a_full_batch_of_the_longest_numbers_is_within_the_parsers_limits():
    """A mistake that is found only after the whole file is parsed saves solving them."""
    moduli = np.random.default_rng(1).uniform(1e-5, 2e-5, 100_000)
    with pytest.raises(ValueError, match="^lode: unknown key"):
        czsweep.solve(**{**PLATE, "youngs_modulus": moduli}, lode="30 MPa",
                      units={"youngs_modulus": "newton/millimeter^2"})
