"""--shard and merge."""

import resource
import shutil
from pathlib import Path

import h5py
import pytest
from program import (
    FAILING, QUICK, czsweep, files_here, finished, half_done_sweep, table, write_sweep
)

MIXED = {
    "b": [3, 4],
    "beta": [1, 2, 3],
    "material": ["elastic", "viscoelastic"],
    "h": [2e-3, 1e-3],
    "rupture_length": 1.5,
}


def contents(file):
    """Every array but the timings, as bytes."""
    arrays = {}

    def note(name, item):
        if isinstance(item, h5py.Dataset) and not name.endswith("seconds"):
            arrays[name] = (item.shape, bytes(item[()]) if name != "input" else item[()])

    with h5py.File(file) as results:
        results.visititems(note)
    return arrays


def run_shards(count, grid=MIXED):
    write_sweep(grid)
    for index in range(count):
        czsweep("run", "sweep.yaml", "--shard", f"{index}/{count}")
    return [f"sweep.part-{index}.h5" for index in range(count)]


def test_shards_merged_in_any_order_and_with_repeats_equal_one_process():
    parts = run_shards(3)
    czsweep("run", "sweep.yaml")
    solved = [number for part in parts for number in finished(part)]
    assert sorted(solved) == sorted(finished())

    shutil.copy(parts[0], "copy.h5")
    before = [Path(part).read_bytes() for part in parts]
    czsweep("merge", parts[2], "copy.h5", *parts, "-o", "merged.h5")
    assert contents("merged.h5") == contents("sweep.h5")
    assert [Path(part).read_bytes() for part in parts] == before


def test_more_shards_than_runs_leave_some_empty():
    czsweep("merge", *run_shards(5, QUICK), "-o", "merged.h5")
    assert len(finished("merged.h5")) == 3


@pytest.mark.parametrize("shard", ["2/2", "1", "-1/2", "0/0", "0/2/3", "a/b", "0/9999999999"])
def test_a_bad_shard_is_refused(shard):
    assert "I/N" in czsweep("run", write_sweep(QUICK), f"--shard={shard}", status=2).stderr
    assert files_here() == ["sweep.yaml"]


def test_missing_runs_are_reported_and_a_later_merge_or_run_adds_them():
    first, second = run_shards(2)
    log = czsweep("merge", first, "-o", "merged.h5", status=1).stderr
    assert f"{len(finished(second))} runs missing" in log
    shutil.copy("merged.h5", "sweep.h5")
    czsweep("merge", second, "-o", "merged.h5")
    assert f"{len(finished(second))} to solve" in czsweep("run", "sweep.yaml").stderr
    assert contents("merged.h5") == contents("sweep.h5")


@pytest.mark.parametrize("name", ["sweep.h5", "sweep.h5.journal", "sweep.h5.czsweep-lock", "."])
def test_a_killed_shard_with_only_a_journal_is_merged(name):
    with half_done_sweep():
        pass
    Path("out").mkdir()
    before = {file: Path(file).read_bytes() for file in files_here() if file != "out"}
    assert "sweep.h5" not in before
    assert "1 run missing (3)" in czsweep("merge", name, "-o", "out/all.h5", status=1).stderr
    assert finished("out/all.h5") == finished()
    assert {file: Path(file).read_bytes() for file in files_here() if file != "out"} == before


def test_separate_sweeps_keep_their_grids_inputs_and_fullest_histories():
    czsweep("run", write_sweep(QUICK, "one.yaml", histories="none"))
    czsweep("run", write_sweep({**QUICK, "beta": [3, 0.5]}, "two.yaml", histories="full"))
    for order in (["one.h5", "two.h5"], ["two.h5", "one.h5"]):
        output = "from-" + order[0]
        czsweep("merge", *order, "-o", output)
        histories = {row["beta"]: row["histories"] for row in table(output)}
        assert histories == {"1": "none", "2": "none", "3": "full", "0.5": "full"}
        with h5py.File(output) as merged:
            assert (len(merged["grids"]), len(merged["earlier_inputs"])) == (2, 1)
            for grid in merged["grids"].values():
                betas = merged["summary/beta"][()][grid["run"][()].ravel()]
                assert list(betas) == list(grid["beta"])


def test_a_result_beats_a_time_out_and_failures_are_reported():
    write_sweep({**QUICK, "h": 5e-5})
    czsweep("run", "sweep.yaml", "-o", "late.h5", "--timeout", 1e-9, status=1)
    czsweep("run", "sweep.yaml")
    czsweep("merge", "late.h5", "sweep.h5", "-o", "one.h5")
    czsweep("merge", "sweep.h5", "late.h5", "-o", "two.h5")
    assert table("one.h5") == table("two.h5") == table()
    czsweep("run", write_sweep(FAILING, "bad.yaml"), status=1)
    assert "2 runs failed" in czsweep("merge", "bad.h5", "-o", "one.h5", status=1).stderr


@pytest.mark.parametrize("factor, status", [(1 + 1e-14, 0), (1 + 1e-7, 2), (float("nan"), 2)])
def test_results_that_differ_beyond_rounding_are_refused(factor, status):
    czsweep("run", write_sweep(QUICK))
    with h5py.File(shutil.copy("sweep.h5", "other.h5"), "r+") as other:
        other["summary/rupture_time"][1] *= factor
    log = czsweep("merge", "sweep.h5", "other.h5", "-o", "merged.h5", status=status).stderr
    czsweep("merge", "other.h5", "-o", "sweep.h5", status=status)
    if status:
        assert "other.h5: run 1 conflicts with run 1 of sweep.h5" in log and "rupture_time" in log
        assert files_here() == ["other.h5", "sweep.h5", "sweep.yaml"]


def test_parts_from_different_revisions_are_refused():
    parts = run_shards(2, QUICK)
    with h5py.File(parts[1], "r+") as part:
        part.attrs.modify("solver_revision", 999)
    assert "solver_revision 999" in czsweep("merge", *parts, "-o", "all.h5", status=2).stderr
    assert not Path("all.h5").exists()


@pytest.mark.parametrize("path", ["summary", "runs/000001", "runs/000001/stress/zone"])
def test_an_array_from_a_later_release_is_never_dropped(path):
    czsweep("run", write_sweep(QUICK, histories="full"))
    with h5py.File("sweep.h5", "r+") as results:
        results[path]["energy"] = [1.0, 2, 3]
    assert "energy" in czsweep("merge", "sweep.h5", "-o", "merged.h5", status=3).stderr


def test_bad_parts_and_outputs_are_refused_with_nothing_written():
    czsweep("run", write_sweep(QUICK))
    Path("link.h5").symlink_to("sweep.h5")
    czsweep("merge", "sweep.h5", status=2)
    assert "both a part" in czsweep("merge", "sweep.h5", "-o", "link.h5", status=2).stderr
    czsweep("merge", "sweep.h5", "absent.h5", "-o", "all.h5", status=3)
    czsweep("merge", "sweep.h5", "sweep.yaml", "-o", "all.h5", status=3)
    assert files_here() == ["link.h5", "sweep.h5", "sweep.yaml"]


def test_many_parts_need_few_open_files():
    czsweep("run", write_sweep(QUICK))
    parts = [shutil.copy("sweep.h5", f"{index}.h5") for index in range(100)]

    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (16, 16))

    czsweep("merge", *parts, "-o", "all.h5", preexec_fn=limit)
    assert table("all.h5") == table()


def test_a_finished_shard_is_not_called_interrupted():
    czsweep("run", write_sweep(QUICK), "--shard", "0/2")
    report = czsweep("status", "sweep.part-0.h5").stdout
    assert "part of a sharded sweep" in report and "interrupted" not in report
