"""The HDF5 layout, as analysis scripts see it."""

import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

from manual import blocks, output_of
from program import FAILING, QUICK, czsweep, rows_of, run_example, table, write_sweep

ENGINES = ["netcdf4", "h5netcdf"]
GRID = {**QUICK, "b": [4, 3], "beta": [1.15, 3.5], "material": ["elastic", "viscoelastic"]}
PHYSICAL = {
    "b": 4,
    "beta": 2,
    "h": 4e-4,
    "rupture_length": 1.5,
    "sigma0": "60 MPa",
    "reference_time": ["1 h", "2 h"],
    "load": "30 MPa",
    "crack_half_length": "0.1 mm",
    "critical_opening": "0.0005 mm",
    "youngs_modulus": "3100 MPa",
    "poisson_ratio": 0.35,
}


def all_arrays(results):
    items = []
    results.visititems(lambda _, item: items.append(item))
    return [item for item in items if isinstance(item, h5py.Dataset) and item.ndim > 0]


def test_the_layout():
    czsweep("run", write_sweep(GRID))
    rows = table()
    with h5py.File("sweep.h5") as results:
        assert results.attrs["format_version"] == 1
        assert results.attrs["command"] == "czsweep run sweep.yaml"
        assert {"czsweep_version", "solver_revision", "created"} <= set(results.attrs)
        assert results["input"][()].decode() == Path("sweep.yaml").read_text()

        summary = results["summary"]
        assert set(summary) == set(rows[0])
        expected = [float(row["rupture_time"] or "nan") for row in rows]
        np.testing.assert_array_equal(summary["rupture_time"], expected)
        assert np.isnan(summary["m"][0]) and summary["m"][1] == 5
        assert np.isnan(summary["tolerance"]).all()
        for name in ("status", "material"):
            meanings = summary[name].attrs["flag_meanings"].split()
            assert summary[name].dtype == summary[name].attrs["flag_values"].dtype == np.int8
            assert [meanings[code] for code in summary[name]] == [row[name] for row in rows]
        messages = results["messages"][()].decode().split("\n")
        assert [messages[line] for line in summary["message"]] == [row["message"] for row in rows]

        assert list(results["runs"]) == [f"{run:06}" for run in range(6)]
        run = results["runs/000001"]
        assert (run.attrs["beta"], run.attrs["material"]) == (1.15, "viscoelastic")
        assert run["time"][-1] == expected[1]
        assert all({"long_name", "units"} <= set(array.attrs) for array in all_arrays(results))


def test_hdf5_itself_finds_every_array_attached_to_its_scales():
    zipped = {**GRID, "zip": ["b", "beta"]}
    czsweep("run", write_sweep(grids={"grid": GRID, "zipped": zipped}, histories="full"))
    with h5py.File("sweep.h5") as results:
        for array in all_arrays(results):
            for dimension in range(0 if h5py.h5ds.is_scale(array.id) else array.ndim):
                (scale,) = array.dims[dimension].values()
                assert scale.parent == array.parent and len(scale) == array.shape[dimension]
                assert h5py.h5ds.is_attached(array.id, scale.id, dimension)


def test_the_file_keeps_to_what_old_readers_and_octave_accept():
    czsweep("run", write_sweep(grids={"a": GRID, "b": FAILING}, histories="full"), status=1)
    dump = subprocess.run(["h5dump", "-B", "sweep.h5"], capture_output=True, text=True, check=True)
    assert "SUPERBLOCK_VERSION 2" in dump.stdout
    with h5py.File("sweep.h5") as results:
        assert {array.dtype.name for array in all_arrays(results)} == {"float64", "int8", "int64"}
        for name in ("input", "messages"):
            kind = h5py.check_string_dtype(results[name].dtype)
            assert kind.encoding == "ascii" and kind.length


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_octave_loads_the_file():
    czsweep("run", write_sweep(GRID, histories="full"))
    script = "s = load('sweep.h5'); printf('%.17g', s.summary.rupture_time(2))"
    done = subprocess.run(["octave-cli", "--eval", script], capture_output=True, text=True)
    assert float(done.stdout) == float(table()[1]["rupture_time"])


def test_no_array_is_compact_as_r_could_not_open_the_file():
    czsweep("run", write_sweep(GRID, histories="full"))
    with h5py.File("sweep.h5") as results:
        layouts = {array.id.get_create_plist().get_layout() for array in all_arrays(results)}
    assert layouts == {h5py.h5d.CONTIGUOUS}


def has_ncdf4():
    return shutil.which("Rscript") and not subprocess.call(["Rscript", "-e", "library(ncdf4)"])


def test_the_manuals_r_example_reads_the_summary_a_grid_and_a_history():
    if not has_ncdf4():
        pytest.skip("R's ncdf4 is not installed")
    run_example("rupture-tables")
    shown = 'cat(sprintf("%.17g", c(runs$rupture_time, lives[, beta == 2], tail(time, 1))))'
    Path("example.R").write_text(blocks("result-file.md", "r") + shown)
    printed = [float(word) for word in output_of("Rscript", "example.R").split()]
    with h5py.File("rupture-tables.h5") as results:
        summary = results["summary/rupture_time"][:]
    grid = xr.load_dataset("rupture-tables.h5", group="grids/against_beta")
    lives = grid.rupture_time.sel(beta=2).values.ravel()
    np.testing.assert_array_equal(printed, [*summary, *lives, summary[0]])


@pytest.mark.parametrize("engine", ENGINES)
def test_xarray_selects_by_value(engine):
    zipped = {**QUICK, "b": [4, 5], "beta": [1, 2], "zip": ["b", "beta"]}
    czsweep("run", write_sweep(grids={"grid": GRID, "zipped": zipped}, histories="full"))
    rows = table()

    def load(group):
        return xr.load_dataset("sweep.h5", group=group, engine=engine)

    grid = load("grids/grid")
    assert grid.rupture_time.dims == ("b", "beta", "h", "rupture_length", "material")
    cell = grid.sel(b=4, beta=1.15).squeeze()
    assert list(cell.rupture_time) == [float(row["rupture_time"]) for row in rows[:2]]
    assert grid.sel(b=3, beta=3.5).rupture_time.isnull().all()
    assert grid.crack_jump.isnull().all()
    pair = load("grids/zipped").sel(b=5).squeeze()
    assert (pair.coords["beta"], pair.run) == (2, 9)
    assert load("summary").sel(run=1).delay_time == float(rows[1]["delay_time"])
    assert load("runs/000000").crack_tip.dims == ("time",)
    for series in ("zone", "points"):
        done = czsweep("history", "sweep.h5", "--run", 0, "--series", series, "--format", "csv")
        printed = [float(row["stress"]) for row in rows_of(done.stdout)]
        assert printed and list(load(f"runs/000000/stress/{series}").stress.values) == printed


def test_grid_names_stay_text():
    names = {"a/b": "a%2Fb", "a%2Fb": "a%252Fb", ".": "%2E", "../x": "%2E.%2Fx", "β =1": "β =1"}
    czsweep("run", write_sweep(grids={name: QUICK for name in names}))
    czsweep("run", write_sweep({**QUICK, "b": 5}))
    with h5py.File("sweep.h5") as results:
        found = {group.attrs["name"]: link for link, group in results["grids"].items()}
    assert found == {**names, "grid": "grid"}


def test_physical_sweeps_add_si_columns_and_solve_one_problem_once():
    czsweep("run", write_sweep(QUICK))
    czsweep("run", write_sweep(PHYSICAL))
    *plain, hour, two_hours = table()
    assert plain[0]["load"] == plain[0]["plane"] == plain[0]["rupture_time_s"] == ""
    assert hour["seconds"] == two_hours["seconds"]
    for row, life in ((hour, 16 * 3600), (two_hours, 32 * 3600)):
        assert float(row["uncracked_life_s"]) == pytest.approx(life)
        assert float(row["rupture_time_s"]) == pytest.approx(life * float(row["rupture_time"]))
        length = 1e-4 * float(row["cz_length_at_delay"])
        assert float(row["cz_length_at_delay_m"]) == pytest.approx(length)
    with h5py.File("sweep.h5") as results:
        assert results["summary/load"].attrs["units"] == "Pa"
        assert list(results["grids/grid/reference_time"]) == [3600, 7200]
        assert results["runs/000004"].attrs["reference_time"] == 7200
    assert "0 to solve" in czsweep("run", "sweep.yaml").stderr
