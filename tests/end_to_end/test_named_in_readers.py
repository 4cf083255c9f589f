"""Named creep series and load paths in Python, plots and Octave."""

import math
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import czsweep as package
from czsweep._plot.figures import choose
from czsweep._plot.selection import Selection
from test_readers import needs_octave, octave

ODD = r"_Batch $5 \x, $é"
BRIEF = {"b": 4, "beta": 2, "tolerance": 1e-2, "rupture_length": 1.2}
CREEPS = {"Soft-1": {"creep_terms": [[5, 0.01], [1, 0.1]]}, ODD: {"relaxation_terms": [[0.5, 1]]}}
PATHS = {"two-level": [[0, 0.6], [0.02, 0.6], [0.022, 1]]}
GRID = {**BRIEF, "material": ["viscoelastic", "elastic"], "creep": list(CREEPS),
        "load_path": ["none", "two-level"]}


@pytest.fixture(scope="module")
def results():
    return package.run({"creeps": CREEPS, "load_paths": PATHS, "grid": GRID})


def test_python_shows_and_accepts_the_names(results):
    assert list(results.summary.creep) == ["Soft-1", "Soft-1", ODD, ODD, "", ""]
    assert list(results.summary.load_path) == ["", "two-level"] * 3
    grid = results.grids["grid"].sel(material="viscoelastic")
    assert grid.run.sel(creep=ODD, load_path="none").item() == 2
    assert results.history(creep="Soft-1", load_path="two-level").equals(results.history(1))
    for none in ("none", None, math.nan):
        assert results.history(creep=none, load_path=none).equals(results.history(4))
    with pytest.raises(LookupError, match="no run has creep='soft1'; the choices .*'Soft-1'"):
        results.history(creep="soft1")


def test_python_gives_their_contents(results):
    assert results.creeps["Soft-1"].to_dict("list") == {"theta": [0.01, 0.1], "strength": [5, 1]}
    assert results.creeps[ODD].to_dict("list") == {"tau": [1], "share": [0.5]}
    assert results.load_paths["two-level"].values.tolist() == PATHS["two-level"]
    assert package.run({"grid": BRIEF}).creeps == {}


def test_an_edited_series_takes_the_name_and_a_file_is_relative_to_the_current_folder():
    grid = {**BRIEF, "material": "viscoelastic", "creep": "mine"}
    for share, file in ((0.5, "terms.csv"), (0.25, Path("terms.csv"))):
        Path("terms.csv").write_text(f"tau_i,g_i\n2,{share}\n")
        creeps = {"mine": {"relaxation_terms": {"file": file}}}
        results = package.run({"creeps": creeps, "grid": grid}, "a.h5")
    assert list(results.summary.creep) == ["mine_1", "mine"]
    assert {name: terms.share.item() for name, terms in results.creeps.items()} == {
        "mine_1": 0.5, "mine": 0.25}


def test_solve_takes_names(results):
    frame = package.solve(**BRIEF, material="viscoelastic", creeps=CREEPS, load_paths=PATHS,
                          creep=[ODD, "Soft-1", ODD], load_path=["two-level", "none", "none"])
    columns = ["creep", "load_path", "rupture_time"]
    assert frame[columns].values.tolist() == results.summary[columns].loc[[3, 0, 2]].values.tolist()
    with pytest.raises(ValueError, match=r"^creeps\['a'\]\['creep_terms'\]\[0\]"):
        package.solve(**BRIEF, material="viscoelastic", creep="a",
                      creeps={"a": {"creep_terms": [[-1, 1]]}})


def test_a_legend_shows_a_name_as_text(results):
    figure = Figure()
    axes = figure.add_subplot()
    (panel,) = choose(Selection(results, ["load_path=two-level"]), ["opening-vs-time"]).values()
    panel(axes)
    figure.draw_without_rendering()
    assert [text.get_text().replace(r"\$", "$") for text in axes.get_legend().texts] == [
        "creep: Soft-1, viscoelastic", f"creep: {ODD}, viscoelastic", "elastic"]
    assert axes.get_title().endswith("path: two-level")


@needs_octave
def test_octave_shows_the_names_and_their_contents(results):
    printed = octave(f"""[r, h] = czsweep_load('{results.path}');
        printf('%s|', r.summary.creep{{:}}, r.grids.grid.load_path{{1, 1, :}});
        printf('%g ', r.creeps{{1}}.strength, r.load_paths{{1}}.time, h{{1}}.stress_intensity(1)^2);
        disp(r.creeps{{2}}.name)""").stdout
    assert printed == f"Soft-1|Soft-1|{ODD}|{ODD}||||two-level|5 1 0 0.02 0.022 3.14159 {ODD}\n"
