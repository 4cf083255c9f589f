"""`czsweep plot`: which figures a file gets, what is on them, and the hand-over to Python."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import czsweep
from czsweep.__main__ import main
from czsweep._plot import style
from czsweep._plot.cautions import KINDS
from czsweep._plot.figures import choose
from czsweep._plot.selection import Selection
from czsweep._program import find_program

ROOT = Path(__file__).resolve().parents[2]
QUICK = {"b": 4, "beta": 2, "h": 2e-4, "rupture_length": 1.5}
BOTH = ["elastic", "viscoelastic"]
PLATE = {**QUICK, "sigma0": "100 MPa", "reference_time": "1000 h", "poisson_ratio": 0.35,
         "load": ["30 MPa", "40 MPa", "50 MPa"], "crack_half_length": "0.1 mm",
         "critical_opening": "1.6 um", "youngs_modulus": "3100 MPa"}


@pytest.fixture(scope="module")
def plane():
    grid = {**QUICK, "b": [2.5, 3, 3.5, 4], "beta": [0.5, 1, 2, 3], "material": BOTH, "h": 4e-4,
            "rupture_length": 1.2}
    with pytest.warns(UserWarning, match="beta"):
        return czsweep.run({"grid": grid})


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drawn(results, name, *where):
    axes = Figure().add_subplot()
    choose(Selection(results, where), [name])[name](axes)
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
    axes = drawn(plane, "rupture_time-vs-b", "beta=1/2")
    expected = plane.grids["grid"].rupture_time.sel(beta=0.5).squeeze()
    for line, material in zip(curves(axes), BOTH, strict=True):
        assert list(line.get_xdata()) == [2.5, 3, 3.5, 4]
        assert list(line.get_ydata()) == list(expected.sel(material=material))
    assert [text.get_text() for text in axes.get_legend().texts] == BOTH
    assert axes.get_title() == r"$\beta$ = 0.5"


def test_a_crowd_of_curves_is_thinned_and_says_how(plane):
    axes = drawn(plane, "cz_length-vs-time")
    assert axes.get_title() == "$b$ = 3.5"
    assert axes.get_legend().get_title().get_text() == "4 of 14 cases"
    assert len(curves(axes)) == 8


def test_a_map_leaves_points_out_of_range_blank(plane):
    (mesh,) = drawn(plane, "delay_time-map-viscoelastic").collections
    expected = plane.grids["grid"].delay_time.sel(material="viscoelastic").squeeze().T
    np.testing.assert_array_equal(mesh.get_array().filled(np.nan).ravel(), expected.values.ravel())
    assert mesh.get_array().mask.sum() == 2


def test_life_against_load_is_in_hours_beside_the_uncracked_curve():
    results = czsweep.run({"grid": PLATE})
    axes = drawn(results, "rupture_time-vs-load")
    cracked, uncracked = curves(axes)
    assert list(cracked.get_xdata()) == [30, 40, 50]
    assert list(cracked.get_ydata()) == pytest.approx(list(results.summary.rupture_time_s / 3600))
    assert list(uncracked.get_ydata()) == pytest.approx([1000 * (100 / q)**4 for q in (30, 40, 50)])
    assert (axes.get_xlabel()[-5:], axes.get_ylabel()[-3:]) == ("(MPa)", "(h)")
    assert axes.get_xscale() == axes.get_yscale() == "log"
    tip = drawn(results, "crack_tip-vs-time")
    assert "(mm)" in tip.get_ylabel() and curves(tip)[0].get_ydata()[-1] == pytest.approx(0.15)


def heights(results, name, *where):
    return list(curves(drawn(results, name, *where))[0].get_ydata())


def test_a_corrected_sweep_takes_over_the_names_of_figures(capsys):
    name = "rupture_time-vs-load"
    first = czsweep.run({"grid": PLATE}, "part.h5")
    names, before = listed(first, capsys), heights(first, name)
    assert heights(first, f"{name}-grid") == before
    second = czsweep.run({"grid": {**PLATE, "youngs_modulus": "3500 MPa"}}, "part.h5")
    assert listed(second, capsys) == names + [f"{name}-grid_1" for name in names]
    after = list(second.summary.rupture_time_s[3:] / 3600)
    assert heights(second, name) == heights(second, f"{name}-grid") == after != before
    assert heights(second, f"{name}-grid_1") == before
    assert heights(second, name, "youngs_modulus=3100MPa") == before
    assert "earlier" in drawn(second, f"{name}-grid_1").get_title()
    assert "earlier" not in drawn(second, name).get_title()
    assert main(["plot", "part.h5", "--figure", name, "-o", "folder"]) == 0
    assert os.listdir("folder") == [f"{name}.png"]


def test_a_bare_name_never_falls_back_on_an_earlier_sweep(capsys):
    czsweep.run({"grid": PLATE}, "part.h5")
    czsweep.run({"grid": {**PLATE, "load": "35 MPa"}}, "part.h5")
    assert main(["plot", "part.h5", "--figure", "rupture_time-vs-load"]) == 2
    assert "rupture_time-vs-load-grid_1" in capsys.readouterr().err


def test_a_widened_sweep_is_drawn_once(capsys):
    names = listed(czsweep.run({"grid": {**QUICK, "beta": [1, 2]}}, "a.h5"), capsys)
    assert listed(czsweep.run({"grid": {**QUICK, "beta": [1, 2, 3]}}, "a.h5"), capsys) == names


def test_named_grids_keep_their_figures_whatever_else_is_chosen(capsys):
    name = "delay_time-vs-beta"
    results = czsweep.run({"grids": {"few": {**QUICK, "beta": [1, 2]},
                                     "more": {**QUICK, "beta": [1, 2, 3]},
                                     "other": {**QUICK, "b": 3.5, "beta": [1, 2]}}})
    assert listed(results, capsys, "--figure", f"{name}*") == [
        f"{name}-few", f"{name}-more", f"{name}-other"]
    assert heights(results, name) == heights(results, f"{name}-other", "b=3.5")


def test_earlier_sweeps_leave_no_mark_on_a_figure():
    grid = {**PLATE, "b": [4, 4.5], "beta": [1, 2]}
    czsweep.run({"grid": {**QUICK, "b": [3, 4], "beta": [1, 2], "zip": ["b", "beta"]}}, "a.h5")
    both = czsweep.run({"grid": grid}, "a.h5"), czsweep.run({"grid": grid})
    for name in ("rupture_time-vs-load", "crack_tip-vs-time"):
        mixed, fresh = ([axes.get_xlabel(), axes.get_ylabel(), axes.get_title(),
                         axes.get_legend_handles_labels()[1]]
                        for axes in (drawn(results, name) for results in both))
        assert mixed == fresh


def test_what_has_no_unit_among_physical_values_is_marked_as_normalised():
    results = czsweep.run({"grid": {**PLATE, "beta": 0.5, "h": "auto"}})
    assert drawn(results, "crack_jump-vs-load").get_ylabel().endswith("(normalised)")
    results = czsweep.run({"grid": {**PLATE, "load": "50 MPa", "h": [4e-4, 2e-4, "auto"]}})
    for name in ("rupture_time-vs-h", "rupture_time-error"):
        assert drawn(results, name).get_xlabel().endswith("(normalised)")


@pytest.mark.parametrize("key, values, label", [
    ("h", {"h": [4e-4, 2e-4, "auto"], "tolerance": [1e-4, 1e-3]}, "converged"),
    ("rupture_length", {"h": "auto", "rupture_length": [2, 3, "inf"]}, r"$a_r$ = $\infty$"),
    ("t_end", {"t_end": [0.1, 0.2, "none"]}, "to rupture"),
])
def test_a_value_with_no_place_on_the_axis_is_a_level_line(key, values, label):
    results = czsweep.run({"grid": {**QUICK, "material": BOTH, **values}})
    axes = drawn(results, f"rupture_time-vs-{key}")
    rows = results.summary[~np.isfinite(results.summary[key]) & (results.summary.tolerance != 1e-3)]
    levels = [line for line in curves(axes) if line.get_linestyle() == ":"]
    assert [line.get_ydata()[0] for line in levels] == list(rows.rupture_time)
    assert [line.get_color() for line in levels] == [
        line.get_color() for line in curves(axes) if line not in levels]
    assert len(levels) == 2 and label in axes.get_legend_handles_labels()[1]


def test_a_result_that_only_auto_has_is_not_drawn_against_h(capsys):
    results = czsweep.run({"grid": {**QUICK, "beta": 0.5, "h": [4e-4, 2e-4, "auto"]}})
    assert results.summary.crack_jump.max() > 0
    assert "crack_jump-vs-h" not in listed(results, capsys)


@pytest.mark.parametrize("line", ["o", "o-"])
@pytest.mark.parametrize("gap, moves", [(1, True), (8, False)])
def test_a_legend_keeps_clear_of_the_rim_of_a_marker(line, gap, moves):
    figure = Figure(constrained_layout=True, dpi=72)
    axes = figure.add_subplot(xlim=(0, 1), ylim=(0, 1))
    (curve,) = axes.plot([], [], line, markersize=6, label="curve")
    legend = axes.legend(loc="upper right")
    figure.draw_without_rendering()
    box = legend.get_window_extent()
    x, y = axes.transData.inverted().transform((box.x0 - gap, box.y0 + 5))
    curve.set_data([0.1, x], [y, y])
    style.move_legends_aside(figure, [axes])
    assert (axes.get_legend().get_window_extent().x0 > axes.get_window_extent().x1) == moves


def test_stresses_and_errors_are_drawn_where_the_file_has_them(capsys):
    grid = {"b": 4, "beta": 2, "h": [0.04, 0.02, 0.01], "delta_c": "inf", "t_end": 0.6}
    results = czsweep.run({"grid": grid, "histories": "full"})
    names = listed(results, capsys)
    assert "tip_stress-error" not in names and "crack_tip-vs-time" not in names
    (error,) = curves(drawn(results, "cz_length-error"))
    slope = np.polyfit(np.log(error.get_xdata()), np.log(error.get_ydata()), 1)[0]
    assert slope == pytest.approx(1, abs=0.2)
    for profile in curves(drawn(results, "stress-vs-position")):
        assert profile.get_xdata()[-1] == 1 and np.argmax(profile.get_ydata()[::-1]) == 0
    assert len(curves(drawn(results, "stress-vs-time"))) == 5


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


PMMA = {"b": 18.5, "beta": 4, "sigma0": "58.1 MPa", "reference_time": "1 h", "poisson_ratio": 0.35,
        "load": ["20 MPa", "30 MPa", "40 MPa", "50 MPa"], "critical_opening": "1.6 um",
        "crack_half_length": ["0.05 mm", "0.1 mm", "0.15 mm", "0.2 mm"], "tolerance": 1e-2,
        "youngs_modulus": "3100 MPa"}


@pytest.fixture(scope="module")
def cautioned():
    with pytest.warns(UserWarning, match="with a caution"):
        return czsweep.run({"grid": PMMA, "histories": "full"})


def outlines(axes):
    return {points.get_label(): sorted(map(tuple, points.get_offsets()))
            for points in axes.collections}


def test_points_with_a_caution_are_outlined_by_kind(cautioned):
    axes = drawn(cautioned, "rupture_time-vs-load")
    rows = cautioned.summary
    expected = {label: sorted(zip(part.load / 1e6, part.rupture_time_s)) for label, part in [
        ("zone longer than the crack", rows[rows.cz_length_max > 2]),
        ("life under 1 ms", rows[rows.rupture_time_s < 1e-3])]}
    assert axes.get_ylabel().endswith("(s)")
    assert all(expected.values()) and outlines(axes) == expected
    assert set(expected) < {text.get_text() for text in axes.get_legend().texts}
    assert outlines(drawn(cautioned, "rupture_time-vs-load", "crack_half_length=0.1mm",
                          "load<45MPa")) == {}


def test_a_map_hatches_the_cells_with_a_caution(cautioned):
    axes = drawn(cautioned, "rupture_time-map")
    long_zone, short_life = axes.patches
    for _, row in cautioned.summary.iterrows():
        centre = row.load / 1e6, row.crack_half_length / 1e-3
        assert long_zone.get_path().contains_point(centre) == (row.cz_length_max > 2)
        assert short_life.get_path().contains_point(centre) == (row.rupture_time_s < 1e-3)
    assert len(axes.get_legend().texts) == 2


def test_histories_and_stresses_show_a_caution_too(cautioned):
    axes = drawn(cautioned, "cz_length-vs-time", "load=20MPa")
    assert outlines(axes) == {
        "zone longer than the crack": [tuple(curves(axes)[0].get_xydata()[-1])]}
    assert drawn(cautioned, "stress-vs-position").get_title().endswith("longer than the crack")


def test_a_level_line_with_a_caution_is_outlined_at_its_marker():
    with pytest.warns(UserWarning, match="with a caution"):
        results = czsweep.run({"grid": {**PLATE, "load": "50 MPa", "reference_time": "1 ms",
                                        "h": [2e-3, 2e-4, "auto"]}})
    axes = drawn(results, "rupture_time-vs-h")
    found = {label: [x for x, _ in points] for label, points in outlines(axes).items()}
    assert found == {"life under 1 ms": [axes.get_xlim()[0], 2e-4, 2e-3],
                     "step $h$ too coarse": [2e-3]}


def test_a_file_of_the_first_release_is_drawn_with_its_cautions():
    shutil.copy(ROOT / "tests/end_to_end/fixtures/release-0.1.0.h5", "old.h5")
    assert len(outlines(drawn(czsweep.open("old.h5"), "rupture_time-vs-load"))) == 2


def test_plots_know_the_engines_kinds_of_caution():
    engine = (ROOT / "engine/store/cautions.hpp").read_text()
    assert re.findall(r'CautionKind\{\s*"(.*?)"', engine) == [kind.opening for kind in KINDS]
