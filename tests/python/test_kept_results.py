"""A `Results` that is kept while its file changes, or is copied or sent to another process."""

import copy
import multiprocessing
import os
import pickle
import shutil
import tempfile

import h5py
import pytest

import czsweep
from czsweep._plot.convergence import study


def sweep(b, **top_level):
    return {"grid": {"b": b, "beta": 2, "h": 2e-4, "rupture_length": 1.5}, **top_level}


def widen(path):
    czsweep.run(sweep([5, 4, 3]), path)


def make_afresh(path):
    path.unlink()
    czsweep.run(sweep([5, 4]), path)


def overwrite_in_place(path):
    other = czsweep.run(sweep([5, 4]))
    path.write_bytes(other.path.read_bytes())


def add_stresses(path):
    czsweep.run(sweep([4, 5], histories="full"), path)


@pytest.mark.parametrize("change", [widen, make_afresh, overwrite_in_place, add_stresses])
def test_parts_of_two_different_files_are_never_mixed(tmp_path, change):
    kept = czsweep.run(sweep([4, 5]), tmp_path / "a.h5")
    unread, pickled = czsweep.open(kept.path), pickle.dumps(kept)
    summary, grids = kept.summary.copy(), kept.grids
    change(kept.path)
    for read in (lambda: kept.history(b=4), lambda: kept.history(0), lambda: grids["grid"],
                 lambda: kept.input, lambda: study(kept, "rupture_time"), lambda: unread.summary,
                 lambda: pickle.loads(pickled).history(0)):
        with pytest.raises(OSError, match="changed since it was opened; open it again"):
            read()
    assert kept.summary.equals(summary)
    assert czsweep.open(kept.path).history(b=4).time.iloc[-1] == summary.rupture_time[0]


def test_a_file_with_the_same_results_stays_usable(tmp_path):
    kept = czsweep.run(sweep([4, 5]), tmp_path / "a.h5")
    history, grid = kept.history(b=4), kept.grids["grid"]
    czsweep.run(sweep([4, 5]), kept.path)
    os.replace(shutil.copy(kept.path, tmp_path / "b.h5"), kept.path)
    with h5py.File(kept.path, "r+") as file:
        file.attrs["note"] = "mine"
        for group in ("summary", "grids", "grids/grid", "runs/000000"):
            file[f"{group}/mine"] = [1, 2, 3]
    for results in (kept, czsweep.open(kept.path)):
        assert results.history(b=4).equals(history) and list(results.grids) == ["grid"]
        assert results.grids["grid"].identical(grid)


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder for temporary files, here and in child processes."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("duplicate", [
    copy.copy, copy.deepcopy, lambda results: pickle.loads(pickle.dumps(results)),
    lambda results: czsweep.open(results.path),
    lambda results: czsweep.run(sweep([4, 5]), results.path),
], ids=["copy", "deepcopy", "pickle", "open", "widen"])
def test_temporary_results_last_as_long_as_any_copy(temporary, duplicate):
    original = czsweep.run(sweep(4))
    history, grid = original.history(0), original.grids["grid"]
    other = duplicate(original)
    del original
    assert other.history(b=4).equals(history) and other.path.exists()
    assert other.grids["grid"].sel(b=[4]).rupture_time.equals(grid.rupture_time)
    del other
    assert not list(temporary.iterdir())


def test_a_pickle_of_a_named_file_holds_only_its_name(temporary):
    results = czsweep.run(sweep(4), temporary / "a.h5")
    assert list(temporary.iterdir()) == [results.path]
    pickled = pickle.dumps(results)
    assert len(pickled) < 2000 and pickle.loads(pickled).path == results.path


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_returns_usable_results(temporary, method):
    with multiprocessing.get_context(method).Pool(1) as pool:
        returned = pool.map(czsweep.run, [sweep(4), sweep(5)])
        pool.close()
        pool.join()
    for b, results in zip([4, 5], returned, strict=True):
        assert results.history(b=b).time.iloc[-1] == results.summary.rupture_time[0]
    assert set(temporary.glob("czsweep-*")) == {results.path.parent for results in returned}


def test_a_forked_child_leaves_its_parents_results():
    held = [czsweep.run(sweep(4))]
    child = multiprocessing.get_context("fork").Process(target=held.clear)
    child.start()
    child.join()
    assert child.exitcode == 0 and held[0].summary.b[0] == 4
