"""What a user adds to a result file with h5py or xarray, when a sweep then rewrites the file."""

import signal
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import czsweep as package
from program import QUICK, czsweep, finished, half_done_sweep, wait_until, write_sweep
from test_result_file import PHYSICAL

WIDER = {**QUICK, "beta": [1, 2, 3, 0.5]}
VALUES = {"note": "Prüfung 7", "β": 2.5, "names": ["a", "bc"], "fixed": np.bytes_("x"),
          "large": np.arange(20000.0), "flag": True, "empty": h5py.Empty("f"),
          "record": np.array([(1, 2.0)], dtype="i4,f8")}


def annotate(path, **options):
    with h5py.File("sweep.h5", "r+", **options) as results:
        results[path].attrs.update(VALUES)
        if isinstance(results[path], h5py.Group):
            results[path].create_dataset("mine/data", data=[1, 2, 3], compression="gzip")
            results[path]["shortcut"] = h5py.SoftLink("/summary/b")


def assert_annotated(path):
    with h5py.File("sweep.h5") as results:
        for name, value in VALUES.items():
            assert np.all(results[path].attrs[name] == value), name
        if isinstance(results[path], h5py.Group):
            assert list(results[path]["mine/data"]) == [1, 2, 3]
            assert results[path]["shortcut"] == results["summary/b"]
        assert "displaced_annotations" not in results


@pytest.mark.parametrize("path", ["/", "summary", "summary/rupture_time", "grids", "messages"])
@pytest.mark.parametrize("histories", ["none", "tips"])
def test_annotations_stay_where_they_are(path, histories):
    czsweep("run", write_sweep(QUICK, histories=histories))
    annotate(path, libver="latest")
    assert "warning" not in czsweep("run", write_sweep(WIDER, histories=histories)).stderr
    assert_annotated(path)
    results = package.open("sweep.h5")
    assert len(finished()) == len(results.summary) == 4
    assert sorted(results.grids) == ["grid", "grid_1"]


@pytest.mark.parametrize("path, later", [("grids/grid", "grids/grid_1"),
                                         ("grids/grid/delay_time", "grids/grid_1/delay_time"),
                                         ("input", "earlier_inputs/000000")])
def test_annotations_follow_a_grid_or_an_input_to_its_new_name(path, later):
    czsweep("run", write_sweep(QUICK, histories="none"))
    annotate(path)
    log = czsweep("run", write_sweep(WIDER, histories="none")).stderr
    assert f"'note' of /{path} stays with what it describes, which is now /{later}" in log
    assert_annotated(later)
    assert "note" not in czsweep("run", write_sweep({**WIDER, "b": 5}, histories="none")).stderr
    assert_annotated(later)


def test_annotations_of_a_run_survive_solving_it_again():
    czsweep("run", write_sweep(QUICK))
    annotate("runs/000001")
    annotate("runs/000002/opening")
    assert "3 to solve" in czsweep("run", write_sweep(QUICK, histories="full")).stderr
    assert_annotated("runs/000001")
    assert_annotated("runs/000002/opening")


def test_a_variable_that_xarray_added_to_a_grid_keeps_its_dimensions():
    czsweep("run", write_sweep(QUICK, histories="none"))
    grid = xr.load_dataset("sweep.h5", group="grids/grid", engine="h5netcdf")
    ratio = grid.rupture_time / grid.delay_time
    with h5py.File("sweep.h5", "r+") as results:
        array = results["grids/grid"].create_dataset("ratio", data=ratio.values)
        for dimension, name in zip(array.dims, ratio.dims):
            dimension.attach_scale(results["grids/grid"][name])
    ratio.to_dataset(name="ratio").to_netcdf("sweep.h5", "a", group="mine", engine="h5netcdf")
    czsweep("run", write_sweep(WIDER, histories="none"))
    for engine in ("netcdf4", "h5netcdf"):
        for group in ("grids/grid_1", "mine"):
            kept = xr.load_dataset("sweep.h5", group=group, engine=engine).ratio
            assert kept.dims == ratio.dims and kept.sel(beta=2).item() == ratio.sel(beta=2).item()


def test_an_annotation_whose_name_is_needed_is_moved_and_named():
    czsweep("run", write_sweep(QUICK))
    with h5py.File("sweep.h5", "r+") as results:
        results["grids/fine/data"] = [7]
    log = czsweep("run", write_sweep(grids={"fine": WIDER})).stderr
    assert "/grids/fine is now in /displaced_annotations/grids" in log
    czsweep("run", write_sweep({**QUICK, "b": 5}))
    with h5py.File("sweep.h5") as results:
        assert results["displaced_annotations/grids/fine/data"][0] == 7
        assert len(results["grids/fine/beta"]) == 4


def test_annotations_made_while_a_sweep_runs_are_kept():
    czsweep("run", write_sweep({**QUICK, "beta": 1}))
    with half_done_sweep() as process:
        wait_until(Path("sweep.h5.czsweep-draft").exists)
        annotate("summary")
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=30)
    assert_annotated("summary")
    with h5py.File("sweep.h5") as results:
        assert len(results["runs"]) == len(finished()) == 3


def test_czsweep_takes_nothing_that_it_writes_for_an_annotation():
    zipped = {**PHYSICAL, "zip": ["b", "beta"]}
    czsweep("run", write_sweep(grids={"plain": QUICK, "zipped": zipped}))
    log = czsweep("run", write_sweep(WIDER)).stderr
    log += czsweep("merge", "sweep.h5", "-o", "all.h5").stderr
    assert "stays with" not in log and "displaced" not in log and "not merged" not in log


def test_a_merge_names_the_annotations_that_it_leaves_in_the_parts():
    czsweep("run", write_sweep(QUICK))
    annotate("summary")
    log = czsweep("merge", "sweep.h5", "-o", "all.h5").stderr
    assert "'note' of /summary is not czsweep's" in log and "/summary/mine is not" in log
