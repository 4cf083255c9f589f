"""Files that are not ours, other writers and readers, and disks without room."""

import os
import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import h5py
import pytest

from program import PROGRAM, QUICK
from program import czsweep, files_here, finished, half_done_sweep, running, table, write_sweep

SHIM = PROGRAM.parent / "tests" / "end_to_end" / "libno_file_locks.so"
NO_LOCKS = {**os.environ, "LD_PRELOAD": str(SHIM)}
WIDER = {**QUICK, "beta": {"from": 1, "to": 3, "count": 21}}


def edit(change):
    def make():
        czsweep("run", "sweep.yaml")
        with h5py.File("sweep.h5", "r+") as results:
            change(results)

    return make


def foreign_hdf5():
    with h5py.File("sweep.h5", "w") as other:
        other["measurements"] = [1, 2, 3]


def truncated():
    czsweep("run", "sweep.yaml")
    os.truncate("sweep.h5", 3000)


def impossible_status(results):
    results["summary/status"][0] = 77


@pytest.mark.parametrize(
    "make, complaint",
    [
        (lambda: Path("sweep.h5").write_text("my thesis"), "not a czsweep result file"),
        (foreign_hdf5, "not a czsweep result file"),
        (lambda: Path("sweep.h5.journal").write_text("Dear diary"), "not a czsweep journal"),
        (edit(lambda results: results.attrs.modify("format_version", 2)), "newer czsweep"),
        (edit(lambda results: results.pop("summary/status")), "damaged"),
        (edit(impossible_status), "damaged"),
        (truncated, "damaged"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_and_left_untouched(make, complaint):
    write_sweep(QUICK)
    make()
    write_sweep(WIDER)
    before = {name: Path(name).read_bytes() for name in files_here()}
    for command in (["run", "sweep.yaml"], ["table", "sweep.h5"]):
        log = czsweep(*command, status=3).stderr
        assert complaint in log and "HDF5-DIAG" not in log
    assert {name: Path(name).read_bytes() for name in files_here()} == before


def test_a_column_from_a_later_release_is_never_dropped():
    write_sweep(QUICK)
    edit(lambda results: results.create_dataset("summary/toughness", data=[1.0, 2, 3]))()
    assert len(table()) == 3
    assert "toughness" in czsweep("run", write_sweep(WIDER), status=3).stderr


def test_a_column_that_an_earlier_release_lacked_is_empty():
    write_sweep(QUICK)
    edit(lambda results: results.pop("summary/cz_length_max"))()
    czsweep("run", write_sweep({**QUICK, "b": 5}))
    assert [bool(row["cz_length_max"]) for row in table()] == [False] * 3 + [True] * 3


def test_table_reads_the_summary_only():
    write_sweep(QUICK)
    edit(lambda results: [results.pop(name) for name in ("runs", "grids", "input")])()
    assert len(finished()) == 3


@pytest.mark.parametrize("environment", [None, NO_LOCKS], ids=["locks", "no locks"])
def test_a_second_writer_is_refused_and_a_dead_one_does_not_block(environment):
    write_sweep(QUICK, "other.yaml")
    os.symlink("sweep.h5", "link.h5")
    with half_done_sweep(env=environment) as first:
        for name in ("sweep.h5", "link.h5"):
            log = czsweep("run", "other.yaml", "-o", name, status=3, env=environment).stderr
            assert f"another czsweep is writing this file (process {first.pid} " in log
        assert "running" in czsweep("status", "sweep.h5", env=environment).stdout
    log = czsweep("run", "other.yaml", "-o", "link.h5", env=environment).stderr
    assert "0 to solve" in log and "LD_PRELOAD" not in log
    assert files_here() == ["link.h5", "other.yaml", "sweep.h5", "sweep.yaml"]
    assert Path("link.h5").is_symlink()


def test_without_locks_a_writer_on_another_host_blocks_until_it_falls_silent():
    lock = Path("sweep.h5.czsweep-lock")
    lock.write_text("node17 4242\n")
    assert "node17" in czsweep("run", write_sweep(QUICK), status=3, env=NO_LOCKS).stderr
    os.utime(lock, (time.time() - 200,) * 2)
    czsweep("run", "sweep.yaml", env=NO_LOCKS)


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_notebook_that_holds_the_file_open_disturbs_nothing(mode):
    czsweep("run", write_sweep(QUICK))
    with h5py.File("sweep.h5", mode) as notebook:
        czsweep("run", write_sweep(WIDER))
        assert len(finished()) == 21
        assert len(notebook["summary/b"]) == 3 and notebook["runs/000002/crack_tip"][-1] == 1.5


def test_permissions_survive_and_an_empty_file_is_taken_over():
    Path("sweep.h5").touch(0o600)
    czsweep("run", write_sweep(QUICK))
    assert os.stat("sweep.h5").st_mode & 0o777 == 0o600


@pytest.mark.parametrize("histories", ["none", "tips"])
@pytest.mark.parametrize("extending", [False, True], ids=["new", "extending"])
def test_running_out_of_room_anywhere_gives_status_3_and_resumes(histories, extending):
    write_sweep(WIDER, histories=histories)
    czsweep("run", "sweep.yaml", "-o", "whole.h5")
    expected = table("whole.h5", "beta,rupture_time")
    size = os.stat("whole.h5").st_size
    # LLVM's OpenMP runtime cannot start without 1 KiB of shared memory, which the limit also binds.
    smallest = [1024] if b"libomp.so" in PROGRAM.read_bytes() else [0, 100]
    limits = [*smallest, 2000, *(size * eighths // 8 for eighths in range(1, 8))]
    # With histories, the size varies a little with the order in which the runs finish.
    for limit in limits + [size - 500] * (histories == "none"):
        if extending:
            czsweep("run", "sweep.yaml", "--set", "beta=1")

        def restrict():
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        log = czsweep("run", "sweep.yaml", status=3, preexec_fn=restrict).stderr
        assert "File too large" in log and "HDF5-DIAG" not in log
        kept = finished()
        assert len(kept) >= extending
        czsweep("run", "sweep.yaml")
        assert kept.items() <= finished().items()
        assert table(columns="beta,rupture_time") == expected
        assert files_here() == ["sweep.h5", "sweep.yaml", "whole.h5"]
        os.remove("sweep.h5")


def test_a_read_only_folder_can_be_read_but_gives_status_3_for_writing():
    # Permissions do not bind root, and another user may not be able to reach the build folder.
    user = {"user": "nobody"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as folder:
        program = shutil.copy(PROGRAM, folder)
        czsweep("run", write_sweep(QUICK, f"{folder}/sweep.yaml"), cwd=folder)
        os.chmod(folder, 0o555)

        def attempt(*arguments):
            return subprocess.run([program, *arguments], cwd=folder, capture_output=True, **user)

        refused = attempt("run", "sweep.yaml", "-o", "new.h5")
        assert refused.returncode == 3 and b"Permission denied" in refused.stderr
        assert attempt("table", "sweep.h5").stdout.count(b" ok ") == 3


@pytest.mark.parametrize("closed", ["<&- >&- 2>&-", ">&-", "2>&-", "<&- 2>&-"])
def test_closed_standard_descriptors_leave_a_whole_file(closed):
    def without_descriptors(*words):
        return subprocess.call(["sh", "-c", f'"$@" {closed}', "sh", PROGRAM, *words], timeout=60)

    for grid, count in ((QUICK, 3), (WIDER, 21)):
        assert without_descriptors("run", write_sweep(grid)) == 0
        assert without_descriptors("merge", "sweep.h5", "-o", "merged.h5") == 0
        for name in ("sweep.h5", "merged.h5"):
            assert len(finished(name)) == count and b" ok" not in Path(name).read_bytes()[:512]
            assert czsweep("history", name, "--run", count - 1).stdout
    assert files_here() == ["merged.h5", "sweep.h5", "sweep.yaml"]
    assert without_descriptors("table", "sweep.h5") == (3 if ">&-" in closed.split() else 0)


@pytest.mark.parametrize("setting", ["TRUE", "1", "BEST_EFFORT"])
def test_hdf5s_locks_stay_off_whatever_the_environment_asks(setting):
    without_locks = {**NO_LOCKS, "HDF5_USE_FILE_LOCKING": setting}
    czsweep("run", write_sweep(QUICK), env=without_locks)
    czsweep("run", write_sweep(WIDER), env=without_locks)
    with h5py.File("sweep.h5", "r+"):
        printed = czsweep("table", "sweep.h5", env={**os.environ, "HDF5_USE_FILE_LOCKING": setting})
    assert printed.stdout.count(" ok ") == 21


@pytest.mark.parametrize("make, cause", [
    (lambda: None, "No such file"),
    (lambda: os.symlink("sweep.h5", "sweep.h5"), "symbolic links"),
    (lambda: os.mkdir("sweep.h5"), "is a folder"),
    (lambda: Path("sweep.h5").write_text("my thesis"), "not in the HDF5 format"),
    (foreign_hdf5, "lacks the attribute czsweep_version"),
    (truncated, "truncated file"),
])
def test_a_failed_open_gives_its_cause(make, cause):
    write_sweep(QUICK)
    make()
    assert cause in czsweep("table", "sweep.h5", status=3).stderr


def test_a_writer_that_is_told_to_wait_takes_its_turn_or_stops_on_a_signal():
    command = ["run", write_sweep(WIDER, "other.yaml"), "-o", "sweep.h5", "--wait"]
    with half_done_sweep() as first, running(*command) as second, running(*command) as third:
        assert "waiting" in second.stderr.readline() and "waiting" in third.stderr.readline()
        third.terminate()
        assert third.wait(timeout=30) == 143 and second.poll() is None
        first.terminate()
        second.communicate(timeout=60)
    assert second.returncode == 0 and len(finished()) == 21
