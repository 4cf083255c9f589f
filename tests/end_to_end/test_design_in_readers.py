"""Sampled keys and values found, in Python, plots and Octave, and a fit's lines in a sweep."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import czsweep as package
from czsweep._plot.figures import choose
from czsweep._plot.selection import Selection
from manual import blocks
from program import czsweep, rows_of
from test_readers import needs_octave, octave

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# With this reference time alone sampled, every sample poses the same normalised problem.
PLATE = {"b": 4, "beta": 2, "sigma0": "100 MPa", "reference_time": "1000 h", "poisson_ratio": 0.35,
         "crack_half_length": "0.1 mm", "critical_opening": "1.6 um", "youngs_modulus": "3100 MPa",
         "tolerance": 1e-2, "rupture_length": 1.1}
UNIFORM_TIME = {"distribution": "uniform", "from": "1000 h", "to": "2000 h"}


def run(**grid):
    return package.run({"grid": {**PLATE, **grid}, "histories": "none"})


def drawn(results, name, *where):
    axes = Figure().add_subplot()
    choose(Selection(results, where), [name])[name](axes)
    return axes


def curves(axes):
    return [line for line in axes.lines if len(line.get_xdata())]


def band(axes):
    """The lower and upper edge at each point."""
    return np.array([line.get_ydata() for line in curves(axes)[1:3]])


@pytest.fixture(scope="module")
def sampled():
    return run(reference_time=UNIFORM_TIME, load=["30 MPa", "40 MPa"], samples=128)


@pytest.fixture(scope="module")
def partly_solved():
    """One sample in 32 has a beta above b."""
    return run(beta={"distribution": "uniform", "from": 2.0625, "to": 4.0625}, h=1e-3,
               tolerance=1e-4, load=["30 MPa", "40 MPa"], samples=64)


@pytest.fixture(scope="module")
def found():
    return run(load="find", crack_half_length=["0.1 mm", "1 mm"], target_life=["1000 h", "10 year"])


def test_python_has_a_dimension_of_samples(sampled):
    grid = sampled.grids["grid"].squeeze()
    assert grid.rupture_time_s.dims == ("sample", "load")
    assert grid.reference_time.dims == ("sample",)
    assert (grid.rupture_time_s / grid.reference_time).std("sample").max() < 1e-12


def test_a_band_has_the_quantiles_of_a_uniform_distribution(sampled):
    assert list(choose(Selection(sampled))) == [
        "rupture_time-distribution", "rupture_time-vs-load", "rupture_time-vs-reference_time"]
    least = 1000 * (100 / np.array([30, 40]))**4 * sampled.summary.rupture_time[:2].to_numpy()
    axes = drawn(sampled, "rupture_time-vs-load")
    assert axes.get_ylabel().endswith("(h)") and "unsolved" not in axes.get_title()
    assert curves(axes)[0].get_ydata() == pytest.approx(1.5 * least, rel=0.01)
    assert band(axes) == pytest.approx(np.outer([1.05, 1.95], least), rel=0.01)

    for line, life in zip(curves(drawn(sampled, "rupture_time-distribution")), least, strict=True):
        assert line.get_ydata() == pytest.approx(line.get_xdata() / life - 1, abs=0.01)
    for dots, life in zip(curves(drawn(sampled, "rupture_time-vs-reference_time")), least):
        assert dots.get_ydata() == pytest.approx(dots.get_xdata() / 1000 * life)
        assert dots.get_linestyle() == "None" and len(dots.get_xdata()) == 128


def test_too_few_samples_give_no_band_and_say_so(sampled):
    axes = drawn(sampled, "rupture_time-vs-load", "sample<8")
    assert "too few" in axes.get_title() and np.isfinite(curves(axes)[0].get_ydata()).all()


def test_every_figure_shows_the_unsolved_samples(partly_solved):
    shown = {name: drawn(partly_solved, f"rupture_time-{name}")
             for name in ("distribution", "vs-load", "vs-beta")}
    assert all("4 of 128 samples are unsolved" in axes.get_title() for axes in shown.values())
    assert curves(shown["distribution"])[0].get_ydata()[-1] == 62 / 64
    ticks = curves(shown["vs-beta"])[1].get_xdata()
    assert len(ticks) == 2 and min(ticks) > 4
    lowest, highest = (line.get_ydata() for line in curves(shown["vs-load"])[3:])
    low, high = band(shown["vs-load"])
    assert (lowest < low).all() and (high < highest).all()


def test_the_value_found_is_drawn_as_the_result(found):
    names = list(choose(Selection(found)))
    assert names[:2] == ["load-vs-crack_half_length", "load-vs-target_life"]
    assert not any(name.startswith("rupture_time") for name in names)
    axes = drawn(found, names[0])
    assert axes.get_legend_handles_labels()[1] == ["life of 1000 h", "life of 10 years"]
    loads = found.grids["grid"]["load"].squeeze().to_numpy().T / 1e6
    assert np.array([line.get_ydata() for line in curves(axes)]) == pytest.approx(loads)


def test_bands_know_names_that_a_spreadsheet_would_take_for_formulas():
    results = package.run({
        "creeps": {"=a": {"creep_terms": [[2, "1 h"]]}, "12": {"creep_terms": [[8, "1 h"]]}},
        "load_paths": {"-p": [["0 s", 0.5], ["1 h", 1]]}, "histories": "none",
        "grid": {**PLATE, "material": "viscoelastic", "creep": ["=a", "12"], "samples": 2,
                 "load_path": ["none", "-p"], "load": ["30 MPa", "40 MPa"],
                 "reference_time": UNIFORM_TIME}})
    assert drawn(results, "rupture_time-vs-load").get_legend_handles_labels()[1][1:] == [
        "creep: 12, no path", "creep: 12, path: -p", "creep: =a, no path", "creep: =a, path: -p"]


def test_lives_out_of_reach_are_counted_on_the_figure():
    results = run(crack_half_length="find", load=["50 MPa", "70 MPa", "110 MPa"],
                  target_life="1000 h")
    assert "1 of 3 points" in drawn(results, "crack_half_length-vs-load").get_title()


def test_solve_finds_a_load_and_keeps_the_row_of_a_life_out_of_reach(found):
    frame = package.solve(**PLATE, load="find", target_life=[10, 10], units={"target_life": "year"})
    assert list(frame.load) == [found.summary.load[1]] * 2 and list(frame.sought) == ["load"] * 2
    frame = package.solve(**{**PLATE, "crack_half_length": "find"}, load="100 MPa",
                          target_life=["2000 h", "10 h"])
    assert list(frame.status) == ["out_of_range", "ok"] and frame.message[0]
    assert frame.rupture_time_s[1] == pytest.approx(36000, rel=1e-2)


@needs_octave
def test_octave_reads_samples_and_values_found(sampled, found):
    printed = octave(f"""g = czsweep_load('{sampled.path}').grids.grid;
        printf('%d ', size(g.rupture_time_s), g.sample(end, 1));
        g = czsweep_load('{found.path}').grids.grid;
        printf('%s %.17g', g.sought{{1}}, g.load(1, 2))""").stdout.split()
    assert printed[:4] == ["128", "2", "127", "load"] and float(printed[4]) == found.summary.load[1]


def test_the_lines_that_a_fit_prints_run_and_give_its_interval_of_life():
    Path("tests.csv").write_text(blocks("fitting.md", "csv"))
    Path("ramp.csv").write_text("rate [MPa/s],strength [MPa]\n4e-3,60.5\n4e-3,61\n")
    printed = czsweep("fit", "tests.csv", "--ramp", "ramp.csv").stdout
    lines = re.search(r"^tested: .*samples: \d+\n", printed, re.MULTILINE | re.DOTALL)[0]
    assert "gamma: {" in lines
    # Runs of two steps are cheap, and have the same uncracked life.
    rest = {"load": "46 MPa", "crack_half_length": "1 um", "critical_opening": "1 mm", "h": 1e-3,
            "t_end": 2e-3, "youngs_modulus": "3 GPa", "poisson_ratio": 0.35}
    Path("part.yaml").write_text(lines + "".join(f"  {key}: {rest[key]}\n" for key in rest))
    czsweep("run", "part.yaml", "--set", "histories=none")
    (row,) = rows_of(czsweep("stats", "part.h5", "--quantity", "uncracked_life_s",
                             "--format", "csv").stdout)
    (fit,) = json.loads(czsweep("fit", "tests.csv", "--life-at", "46MPa", "--format",
                                "json").stdout)["fits"]
    (life,) = fit["lives"]
    assert (row["samples"], row["unsolved"]) == ("1024", "0")
    assert float(row["q50"]) / 3600 == pytest.approx(life["life"], rel=0.01)
    width = np.log(float(row["q95"]) / float(row["q05"])) * 1.960 / 1.645
    assert width == pytest.approx(np.ptp(np.log(life["life_interval"])), rel=0.05)
