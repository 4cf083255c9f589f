"""Kills, signals, and sweeps that change."""

import os
import signal
import time
from pathlib import Path

import h5py
import pytest

from program import FAILING, QUICK, SLOW
from program import czsweep, files_here, finished, half_done_sweep, running, table
from program import wait_until, write_sweep
from random_kills import kill_at_random

JOURNAL = Path("sweep.h5.journal")


def kill_half_done_sweep():
    with half_done_sweep():
        pass
    write_sweep(grids={"quick": QUICK})
    return finished()


@pytest.mark.parametrize("seed", [1, 2])
def test_a_sweep_killed_at_any_moment_resumes_to_the_same_file(seed):
    assert kill_at_random(10, seed)["lost"] == 0


def test_readers_show_a_running_and_a_killed_sweep():
    def readers_say(state):
        assert state in czsweep("status", "sweep.h5").stdout
        assert [row["status"] for row in table()] == ["ok", "ok", "ok", "pending"]
        return czsweep("history", "sweep.h5", "--run", 2).stdout

    with half_done_sweep():
        live = readers_say("running")
    assert readers_say("interrupted") == live
    czsweep("run", write_sweep(QUICK), "-o", "whole.h5")
    assert czsweep("history", "whole.h5", "--run", 2).stdout == live


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGUSR1", "SIGHUP"])
def test_a_signal_stops_a_long_run_and_leaves_one_valid_file(name):
    number = getattr(signal, name)
    with half_done_sweep(preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        process.send_signal(number)
        assert process.wait() == 128 + number
    assert files_here() == ["sweep.h5", "sweep.yaml"]
    with h5py.File("sweep.h5") as results:
        assert list(results["summary/status"]) == [0, 0, 0, 4]
        assert len(results["runs"]) == 3


def test_nohup_keeps_a_sweep_going():
    with half_done_sweep(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)) as sweep:
        sweep.send_signal(signal.SIGHUP)
        time.sleep(0.1)
        sweep.terminate()
        assert sweep.wait() == 128 + signal.SIGTERM


def test_a_sweep_outlives_the_reader_of_its_log():
    with running("run", write_sweep(QUICK)) as process:
        process.stderr.close()
        process.wait()
    assert len(finished()) == 3


def test_a_torn_tail_is_dropped_with_a_warning():
    before = kill_half_done_sweep()
    os.truncate(JOURNAL, JOURNAL.stat().st_size - 5)
    assert "torn" in czsweep("status", "sweep.h5").stderr
    log = czsweep("run", "sweep.yaml").stderr
    assert "torn" in log and "1 to solve" in log
    assert sum(before[number] == row for number, row in finished().items()) == 2


@pytest.mark.parametrize("record, to_solve", [(0, 0), (1, 1)], ids=["sweep", "result"])
def test_damage_is_reported_and_intact_records_are_kept(record, to_solve):
    kill_half_done_sweep()
    data = bytearray(JOURNAL.read_bytes())
    data[[i for i in range(len(data)) if data.startswith(b"CZSJ", i)][record] + 40] ^= 1
    JOURNAL.write_bytes(data)
    assert "damaged" in czsweep("table", "sweep.h5").stderr
    assert len(finished()) == 3 - to_solve
    log = czsweep("run", "sweep.yaml").stderr
    assert "damaged" in log and f"{to_solve} to solve" in log
    assert [row["beta"] for row in finished().values()] == ["1", "2", "3"]


def test_a_finished_sweep_is_not_touched_again():
    first = czsweep("run", write_sweep(QUICK))
    before = os.stat("sweep.h5")
    assert czsweep("run", "sweep.yaml").stdout == first.stdout
    after = os.stat("sweep.h5")
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_changed_sweep_solves_what_is_missing_and_keeps_what_was_there():
    czsweep("run", write_sweep(QUICK))
    first_text, first_rows = Path("sweep.yaml").read_text(), table()
    first_history = czsweep("history", "sweep.h5", "--run", 0).stdout

    log = czsweep("run", write_sweep({**QUICK, "beta": [1.5, "4/2"]}, histories="none")).stderr
    assert "1 to solve" in log
    assert table()[:3] == first_rows and table()[3]["beta"] == "1.5"
    assert czsweep("history", "sweep.h5", "--run", 0).stdout == first_history
    with h5py.File("sweep.h5") as results:
        assert list(results["grids/grid/run"][()].ravel()) == [3, 1]
        assert list(results["grids/grid_1/run"][()].ravel()) == [0, 1, 2]
        assert results["earlier_inputs/000000"][()].decode() == first_text
        assert results["input"][()].decode() == Path("sweep.yaml").read_text()

    czsweep("run", write_sweep(QUICK))
    with h5py.File("sweep.h5") as results:
        assert sorted(results["grids"]) == ["grid", "grid_1"]
        assert results["input"][()].decode() == first_text and len(results["earlier_inputs"]) == 1


def test_fuller_histories_solve_again_just_the_runs_that_lack_them():
    czsweep("run", write_sweep(QUICK, histories="none"))
    numbers = czsweep("table", "sweep.h5", "--format", "csv").stdout

    def solves(*settings):
        return czsweep("run", "sweep.yaml", *(f"--set={each}" for each in settings)).stderr

    assert "1 to solve" in solves("beta=2", "histories=full")
    assert "2 to solve" in solves("histories=tips")
    assert [row["histories"] for row in table()] == ["tips", "full", "tips"]
    assert "2 to solve" in solves("histories=full")
    assert "0 to solve" in solves("histories=none")
    assert czsweep("table", "sweep.h5", "--format", "csv").stdout == numbers
    assert czsweep("history", "sweep.h5", "--run", 0, "--series", "zone").stdout.count("\n") > 2


def test_runs_of_another_revision_are_named_and_can_be_solved_again():
    czsweep("run", write_sweep(QUICK))
    with h5py.File("sweep.h5", "r+") as results:
        current = results.attrs["solver_revision"]
        results.attrs["solver_revision"] = current - 1
    before = table()

    log = czsweep("run", write_sweep({**QUICK, "beta": [1, 2, 3, 1.5]}, histories="none")).stderr
    assert "1 to solve" in log and "3 runs from solver_revision" in log
    assert "--redo-outdated" in log and "solver_revision" in czsweep("table", "sweep.h5").stderr
    assert [int(row["solver_revision"]) for row in table()] == [current - 1] * 3 + [current]

    log = czsweep("run", "sweep.yaml", "--redo-outdated").stderr
    assert "3 to solve" in log and "solver_revision" not in log
    assert table()[0]["seconds"] != before[0]["seconds"] and table()[0]["histories"] == "tips"
    with h5py.File("sweep.h5") as results:
        assert results.attrs["solver_revision"] == current


def test_failures_are_retried_only_on_request():
    czsweep("run", write_sweep(grids={"good": QUICK, "bad": FAILING}), status=1)
    assert "0 to solve" in czsweep("run", "sweep.yaml", status=1).stderr
    assert "2 to solve" in czsweep("run", "sweep.yaml", "--retry-failed", status=1).stderr


def test_a_run_that_takes_too_long_times_out_and_can_be_retried():
    write_sweep({**SLOW, "h": 4e-5})
    assert "1 run timed out" in czsweep("run", "sweep.yaml", "--timeout", 1e-6, status=1).stderr
    assert [(row["status"], row["delay_time"]) for row in table()] == [("timed_out", "")]
    czsweep("run", "sweep.yaml", "--retry-failed")
    good = finished()
    assert len(good) == 1

    czsweep("run", "sweep.yaml", "--set", "histories=full", "--timeout", 1e-6, status=1)
    assert finished() == good


def test_a_signal_stops_a_sweep_whose_histories_outpace_the_writer():
    many = {"b": {"from": 4, "to": 5, "count": 100_000}, "beta": 1, "h": 0.1}
    with running("run", write_sweep({**many, "delta_c": "inf", "t_end": 0.1})) as process:
        wait_until(Path("sweep.h5.czsweep-draft").exists)
        process.terminate()
        assert process.wait() == 128 + signal.SIGTERM
    assert files_here() == ["sweep.h5", "sweep.yaml"]
    with h5py.File("sweep.h5") as results:
        assert 0 < len(results["runs"]) == (results["summary/status"][()] == 0).sum() < 10_000
