"""`czsweep plot`: which figures a file gets, what is on them, and the hand-over to Python."""

import os
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import czsweep
from czsweep.__main__ import main
from czsweep._plot import convergence, histories, parameters
from czsweep._plot.selection import Selection
from czsweep._program import find_program

QUICK = {"b": 4, "beta": 2, "h": 2e-4, "rupture_length": 1.5}
BOTH = ["elastic", "viscoelastic"]


@pytest.fixture(scope="module")
def plane():
    grid = {**QUICK, "b": [2.5, 3, 3.5, 4], "beta": [0.5, 1, 2, 3], "material": BOTH, "h": 4e-4,
            "rupture_length": 1.2}
    with pytest.warns(UserWarning, match="beta"):
        return czsweep.run({"grid": grid})


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drawn(module, results, name, *where):
    axes = Figure().add_subplot()
    module.panels(Selection(results, where))[name](axes)
    return axes


def curves(axes):
    return [line for line in axes.lines if len(line.get_xdata())]


def listed(results, capsys, *options):
    assert main(["plot", str(results.path), "--list", *options]) == 0
    return capsys.readouterr().out.split()


def test_figures_follow_what_varies(plane, capsys):
    assert {"rupture_time-vs-b", "delay_time-vs-beta", "rupture_time-map-elastic",
            "crack_tip-vs-time", "opening-vs-time"} <= set(listed(plane, capsys))
    narrowed = listed(plane, capsys, "--where", "b=4", "--figure", "rupture_time*")
    assert narrowed == ["rupture_time-vs-beta"]


def test_curves_hold_the_files_values(plane):
    axes = drawn(parameters, plane, "rupture_time-vs-b", "beta=1/2")
    expected = plane.grids["grid"].rupture_time.sel(beta=0.5).squeeze()
    for line, material in zip(curves(axes), BOTH, strict=True):
        assert list(line.get_xdata()) == [2.5, 3, 3.5, 4]
        assert list(line.get_ydata()) == list(expected.sel(material=material))
    assert [text.get_text() for text in axes.get_legend().texts] == BOTH
    assert axes.get_title() == r"$\beta$ = 0.5"


def test_a_crowd_of_curves_is_thinned_and_says_how(plane):
    axes = drawn(histories, plane, "cz_length-vs-time")
    assert axes.get_title() == "$b$ = 3.5"
    assert axes.get_legend().get_title().get_text() == "4 of 14 cases"
    assert len(curves(axes)) == 8


def test_a_map_leaves_points_out_of_range_blank(plane):
    (mesh,) = drawn(parameters, plane, "delay_time-map-viscoelastic").collections
    expected = plane.grids["grid"].delay_time.sel(material="viscoelastic").squeeze().T
    np.testing.assert_array_equal(mesh.get_array().filled(np.nan).ravel(), expected.values.ravel())
    assert mesh.get_array().mask.sum() == 2


def test_life_against_load_is_in_hours_beside_the_uncracked_curve():
    results = czsweep.run({"grid": {
        **QUICK, "sigma0": "100 MPa", "reference_time": "1000 h", "poisson_ratio": 0.35,
        "load": ["30 MPa", "40 MPa", "50 MPa"], "crack_half_length": "0.1 mm",
        "critical_opening": "1.6 um", "youngs_modulus": "3100 MPa"}})
    axes = drawn(parameters, results, "rupture_time-vs-load")
    cracked, uncracked = curves(axes)
    assert list(cracked.get_xdata()) == [30, 40, 50]
    assert list(cracked.get_ydata()) == pytest.approx(list(results.summary.rupture_time_s / 3600))
    assert list(uncracked.get_ydata()) == pytest.approx([1000 * (100 / q)**4 for q in (30, 40, 50)])
    assert (axes.get_xlabel()[-5:], axes.get_ylabel()[-3:]) == ("(MPa)", "(h)")
    assert axes.get_xscale() == axes.get_yscale() == "log"
    tip = drawn(histories, results, "crack_tip-vs-time")
    assert "(mm)" in tip.get_ylabel() and curves(tip)[0].get_ydata()[-1] == pytest.approx(0.15)


def test_stresses_and_errors_are_drawn_where_the_file_has_them(capsys):
    grid = {"b": 4, "beta": 2, "h": [0.04, 0.02, 0.01], "delta_c": "inf", "t_end": 0.6}
    results = czsweep.run({"grid": grid, "histories": "full"})
    names = listed(results, capsys)
    assert "tip_stress-error" not in names and "crack_tip-vs-time" not in names
    (error,) = curves(drawn(convergence, results, "cz_length-error"))
    slope = np.polyfit(np.log(error.get_xdata()), np.log(error.get_ydata()), 1)[0]
    assert slope == pytest.approx(1, abs=0.2)
    for profile in curves(drawn(histories, results, "stress-vs-position")):
        assert profile.get_xdata()[-1] == 1 and np.argmax(profile.get_ydata()[::-1]) == 0
    assert len(curves(drawn(histories, results, "stress-vs-time"))) == 5


@pytest.mark.parametrize("ending, start",
                         [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_a_sheet_or_a_folder_in_each_format(plane, tmp_path, ending, start):
    options = [str(plane.path), "--where", "b=4", "--figure", "*_time-vs-beta"]
    assert main(["plot", *options, "-o", f"sheet.{ending}"]) == 0
    assert main(["plot", *options, "-o", "folder", "--format", ending.upper()]) == 0
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert len(files) == 3 and all(path.read_bytes().startswith(start) for path in files)


@pytest.mark.parametrize("options, status, cause", [
    (["-o", "a.jpeg"], 2, ".png, .svg or .pdf"),
    (["--where", "b=9"], 2, "b is 2.5, 3, 3.5 or 4"),
    (["--where", "delay_time_error"], 2, "--where delay_time_error: expected"),
    (["--lis"], 2, "see `czsweep plot --help`"),
    (["--where", "status=out_of_range"], 2, "no run is solved"),
    (["--figure", "life"], 2, "there are rupture_time-vs-b, "),
    (["--figure", "delay_time-vs-b", "-o", f"{os.devnull}/a.png"], 3, os.devnull),
])
def test_bad_requests_write_nothing(plane, capsys, tmp_path, options, status, cause):
    assert main(["plot", str(plane.path), *options]) == status
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


def program(*words, **variables):
    plain = {key: os.environ[key] for key in os.environ.keys() - {"PYTHONPATH", "CZSWEEP"}}
    return subprocess.run([find_program(), *words], capture_output=True, text=True,
                          env={**plain, **variables})


def test_the_program_hands_over_whatever_the_folder_holds(plane, tmp_path):
    (tmp_path / "signal.py").write_text("raise SystemExit('a module was shadowed')")
    done = program("plot", plane.path, "--where", "b=4", "--figure", "delay_time-vs-beta")
    assert (done.returncode, done.stdout, done.stderr) == (0, "sweep.png\n", "")
    assert program("plot", "missing.h5").returncode == 3
    assert "czsweep fit tests.csv" in program("fit", "--help").stdout


def test_what_is_missing_is_named(plane, tmp_path):
    bare = tmp_path / "bare-python"
    bare.write_text(f'#!/bin/sh\nexec {sys.executable} -S "$@"\n')
    bare.chmod(0o755)
    done = program("plot", plane.path, CZSWEEP_PYTHON=str(bare))
    assert done.returncode == 3
    assert "apt-get install python3-h5py python3-matplotlib" in done.stderr
    done = program("fit", "a.csv", CZSWEEP_PYTHON=str(tmp_path / "none"))
    assert done.returncode == 3 and "cannot start" in done.stderr
