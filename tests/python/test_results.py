"""`czsweep.open` and `czsweep.run`, against what the program prints."""

import gc
import io
import math
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest

import czsweep
from czsweep._program import call, find_program

QUICK = {"b": 4, "beta": 2, "h": 2e-4, "rupture_length": 1.5}
PLATE = {**QUICK, "sigma0": "100 MPa", "reference_time": "1 h", "load": "50 MPa",
         "crack_half_length": "0.1 mm", "critical_opening": "1.6 µm",
         "youngs_modulus": "3.1 GPa", "poisson_ratio": 0.35}
SWEEP = {
    "grids": {
        "main": {**QUICK, "b": [4, 5], "beta": [Fraction(2, 3), 2, 4],
                 "material": ["elastic", "viscoelastic"]},
        "a/b": {**QUICK, "b": np.array([3, 3.5]), "beta": range(1, 3), "zip": ("b", "beta")},
    },
    "histories": "full",
}


@pytest.fixture(scope="module")
def results():
    with pytest.warns(UserWarning, match="beta"):
        return czsweep.run(SWEEP)


def printed(*words):
    return pd.read_csv(io.StringIO(call(*words, "--format=csv").stdout),
                       float_precision="round_trip")


def test_the_summary_is_the_programs_table(results):
    table = printed("table", results.path, "--columns=all").set_index("run")
    for words in ("message", "creep", "load_path"):
        table[words] = table[words].astype(object).where(table[words].notna(), "")
    pd.testing.assert_frame_equal(results.summary[table.columns], table, check_dtype=False,
                                  check_exact=True)
    assert results.summary.attrs["units"]["seconds"] == "s"
    assert '"a/b"' in results.input and results.attrs["format_version"] == 1


def test_grids_select_by_label(results):
    assert list(results.grids) == ["main", "a/b"]
    cell = results.grids["main"].sel(b=5, beta=2 / 3, material="viscoelastic").squeeze()
    assert cell.run == 7 and cell.status == "ok"
    assert cell.rupture_time == results.summary.rupture_time[7]
    assert "rupture" in cell.rupture_time.attrs["long_name"] and cell.seconds.attrs["units"] == "s"
    assert results.grids["a/b"].sel(b=3.5).beta == 2
    with pytest.raises(KeyError, match="the file has"):
        results.grids["grid"]


def test_a_tolerance_is_selected_only_by_a_dictionary_as_the_manual_warns():
    grid = czsweep.run({"grid": {**QUICK, "h": "auto", "tolerance": [1e-2, 1e-3]}}).grids["grid"]
    assert grid.sel(tolerance=1e-3).run.size == 2 and grid.sel({"tolerance": 1e-3}).run.item() == 1


@pytest.mark.parametrize("series", ["tips", "zone", "points"])
def test_a_history_is_found_by_number_or_by_values(results, series):
    expected = printed("history", results.path, "--run=1", f"--series={series}")
    for found in (results.history(1, series=series),
                  results.history(b=4, beta="2/3", material="visco-elastic", series=series),
                  results.history(b=4.0, beta=1 - 1 / 3, m=5, t_end=None, series=series)):
        pd.testing.assert_frame_equal(found[expected.columns], expected, check_exact=True)


@pytest.mark.parametrize("wanted, cause", [
    ({"b": 4, "beta": 2}, "2 runs match; they differ in material"),
    ({"b": 7}, r"choices are \[3.0, 3.5, 4.0, 5.0\]"),
    ({"h": "auto"}, "no run has h='auto'"),
    ({"betta": 2}, "no column 'betta'"),
    ({"run": 4}, "out_of_range"),
    ({"run": 99}, "the last is 13"),
])
def test_a_history_that_cannot_be_given_says_why(results, wanted, cause):
    with pytest.raises(LookupError, match=cause):
        results.history(**wanted)


@pytest.mark.parametrize("wanted, cause", [
    ({"run": "zone"}, "run must be an integer, not str"),
    ({"run": 1.5}, "run must be an integer, not float"),
    ({"b": [4, 5]}, "b must be a single value, not list"),
    ({"material": np.array(["elastic"] * 2)}, "material must be a single value"),
])
def test_a_history_refuses_wrong_types(results, wanted, cause):
    with pytest.raises(TypeError, match=cause):
        results.history(**wanted)


def test_a_value_with_a_unit_is_answered_with_the_si_unit_and_the_choices():
    results = czsweep.run({"grid": {**PLATE, "load": ["20 MPa", "50 MPa"]}})
    choices = r"the choices are \[20000000.0, 50000000.0\]"
    with pytest.raises(ValueError, match=f"'20 MPa': give a number in Pa, without.*{choices}"):
        results.history(load="20 MPa")
    with pytest.raises(LookupError, match=f"{choices}, in Pa"):
        results.history(load=20)
    assert results.history(load=20e6).equals(results.history(0))


def test_nan_from_a_result_means_auto():
    results = czsweep.run({"grid": {**QUICK, "h": np.array([2e-4, np.nan])}},
                          overrides={"t_end": math.nan})
    cell = results.grids["grid"].sel(h=math.nan).squeeze()
    for auto in ("auto", math.nan, pd.NA, results.summary.h[1], cell.h):
        assert results.history(h=auto).equals(results.history(cell.run))
    assert cell.run == 1 and results.summary.groupby("h", dropna=False).size().sum() == 2
    with pytest.raises(LookupError, match=r"\[0.0002, 'auto'\]"):
        results.history(h=0.1)


def test_opening_reads_no_arrays_and_holds_no_file(results, tmp_path):
    copy = shutil.copy(results.path, tmp_path)
    opened = czsweep.open(copy)
    with h5py.File(copy, "r+") as file:
        file["summary/rupture_time"][0] = 42
        del file["runs"]
    assert opened.summary.rupture_time[0] == 42


def test_files_that_are_not_finished_results(results, tmp_path):
    with pytest.raises(FileNotFoundError):
        czsweep.open(tmp_path / "none.h5")
    with pytest.raises(TypeError, match="path must be a path, not Results"):
        czsweep.open(results)
    h5py.File(tmp_path / "empty.h5", "w").close()
    for other in (tmp_path / "empty.h5", __file__):
        with pytest.raises(OSError, match="not a czsweep result file"):
            czsweep.open(other)
    copy = shutil.copy(results.path, tmp_path)
    Path(f"{copy}.journal").touch()
    with pytest.warns(UserWarning, match="running or was killed"):
        czsweep.open(copy)


def test_run_takes_a_file_and_resumes_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("-my sweep.yaml").write_text("grid: {b: 4, beta: 2, h: 2e-4, rupture_length: 1.5}")
    first = czsweep.run("-my sweep.yaml", jobs=1).summary
    second = czsweep.run("-my sweep.yaml", overrides={"beta": [1, 2]})
    assert second.path == tmp_path / "-my sweep.h5"
    assert list(second.summary.beta) == [2, 1] and second.summary.seconds[0] == first.seconds[0]
    assert list(second.grids["grid"].beta) == [1, 2] and list(second.grids["grid_1"].beta) == [2]
    with pytest.raises(LookupError, match="histories: full"):
        second.history(0, series="zone")


def test_overrides_take_words_fractions_and_infinity():
    results = czsweep.run({"grid": QUICK}, overrides={
        "name": "a, b", "histories": "none", "material": "viscoelastic", "beta": Fraction(2, 3),
        "delta_c": math.inf, "t_end": "1/100", "m": np.array([1, 2])})
    shown = results.summary[["histories", "material", "beta", "delta_c", "t_end", "m"]]
    assert shown.values.tolist() == [["none", "viscoelastic", 2 / 3, math.inf, 0.01, m]
                                     for m in (1, 2)]
    with h5py.File(results.path) as file:
        assert file["input"].attrs["name"] == "a, b"


def test_run_raises_for_bad_input_and_warns_of_failed_runs():
    with pytest.raises(ValueError, match="did you mean 'beta'"):
        czsweep.run({"grid": {"b": 4, "betta": 2}})
    grid = {"b": 2, "beta": 1, "h": 0.1, "delta_c": math.inf, "t_end": 0.9999999999}
    with pytest.warns(UserWarning, match="1 run failed"):
        failed = czsweep.run({"grid": grid})
    assert "t = 1" in failed.summary.message[0]
    folder = failed.path.parent
    del failed
    gc.collect()
    assert not folder.exists()


@pytest.mark.parametrize("package, program", [
    ("scripts", "build/czsweep"), ("build/python", "build/czsweep"),
    ("share/czsweep/python", "bin/czsweep"), ("site-packages", "on-path/czsweep"),
])
def test_the_program_is_found_beside_the_package_or_on_the_path(tmp_path, package, program):
    shutil.copytree(Path(czsweep.__file__).parent, tmp_path / package / "czsweep")
    (tmp_path / program).parent.mkdir(exist_ok=True)
    (tmp_path / program).touch(0o755)
    found = subprocess.check_output(
        [sys.executable, "-c", "from czsweep._program import *; print(find_program())"], text=True,
        env={"PYTHONPATH": str(tmp_path / package), "PATH": str(tmp_path / "on-path")})
    assert found.strip() == str(tmp_path / program)


def test_a_wrong_variable_is_not_passed_over(monkeypatch):
    monkeypatch.setenv("CZSWEEP", os.devnull)
    with pytest.raises(FileNotFoundError, match="CZSWEEP names"):
        find_program()


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_octave_reads_what_python_does(results):
    script = f"""
        [r, histories] = czsweep_load('{results.path}');
        s = r.summary;
        assert(size(r.grids.main.rupture_time), [2 3 2]);
        assert(r.grids.main.material(2, 1, :)(:), {{'elastic'; 'viscoelastic'}});
        assert(s.status(4:5), {{'ok'; 'out_of_range'}});
        assert(isempty(histories{{5}}) && isempty(s.message{{1}}) && any(r.input == '/'));
        assert(numel(fieldnames(r.grids)), 2);
        history = histories{{s.b == 5 & s.beta == 2/3 & strcmp(s.material, 'viscoelastic')}};
        printf('%.17g ', r.grids.main.rupture_time(2, 1, 2), history.cz_length(end), ...
               history.stress.zone.stress(end));
        try, czsweep_load('{__file__}'); exit(1); catch e, assert(e.identifier, 'czsweep:file'); end
    """
    folder = Path(__file__).resolve().parents[2] / "scripts" / "octave"
    done = subprocess.run(["octave-cli", "--norc", "--no-history", "--path", folder, "--eval",
                           script], capture_output=True, text=True)
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    assert [float(word) for word in done.stdout.split()] == [
        results.summary.rupture_time[7], results.history(7).cz_length.iloc[-1],
        results.history(7, series="zone").stress.iloc[-1]]


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_octave_gives_every_code_the_files_own_word(tmp_path):
    path = czsweep.run({"grid": {**PLATE, "beta": [1, 1.5, 2, 2.5, 3]}}, tmp_path / "a.h5").path
    expected = {}
    with h5py.File(path, "r+") as file:
        for name, array in file["summary"].items():
            if "flag_meanings" in array.attrs:
                words = array.attrs["flag_meanings"].split()
                assert len(words) <= len(array)
                array[:] = np.resize(array.attrs["flag_values"], len(array))
                expected[name] = list(np.resize(words, len(array)))
    assert "plane" in expected
    script = f"s = czsweep_load('{path}').summary;" + "".join(
        f"disp(strjoin(s.{name}(:)'));" for name in expected)
    folder = Path(__file__).resolve().parents[2] / "scripts" / "octave"
    done = subprocess.run(["octave-cli", "--norc", "--no-history", "--path", folder, "--eval",
                           script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert [line.split() for line in done.stdout.splitlines()] == list(expected.values())
