"""Jobs on a real Slurm. They need root, so ctest runs them only with `-C Slurm`."""

import os
import pty
import signal
import subprocess
from pathlib import Path

import pytest
from program import PROGRAM, QUICK, ROOT, SLOW, czsweep, finished, table, wait_until, write_sweep
from test_shards import MIXED, contents
from test_submit import AWKWARD

MPI_JOB = ["sbatch", "--parsable", "--ntasks-per-node=2", ROOT / "scripts/slurm/mpi-job.sh"]
ENDLESS = {"b": 4, "beta": {"from": 1, "to": 2, "count": 10000}, "h": 2e-5}
PARTS = Path("sweep.h5.parts")


def slurm(*words):
    environment = {**os.environ, "CZSWEEP": str(PROGRAM)}
    return subprocess.check_output(words, text=True, timeout=60, env=environment).strip()


@pytest.fixture(autouse=True)
def on_the_trial_cluster():
    assert "ClusterName=local\n" in Path(os.environ["SLURM_CONF"]).read_text()
    yield
    slurm("scancel", "--partition=local")
    wait_for_jobs()


def wait_for_jobs():
    wait_until(lambda: not slurm("squeue", "--noheader"), seconds=180)


def submit(*options):
    """The number of the array job."""
    return czsweep("submit", "sweep.yaml", *options).stdout.split()[2]


def test_an_array_in_an_awkward_folder_gives_the_file_of_one_process(monkeypatch):
    Path(AWKWARD).mkdir()
    monkeypatch.chdir(AWKWARD)
    sweep = write_sweep(MIXED, AWKWARD + ".yaml")
    czsweep("submit", sweep, "--shards", 3, "-j", 2, "--time", 5, "--set", "b=[3, 5]")
    wait_for_jobs()
    czsweep("run", sweep, "-o", "alone.h5", "--set", "b=[3, 5]")
    assert contents(AWKWARD + ".h5") == contents("alone.h5")
    assert "on 2 threads" in Path(AWKWARD + ".h5.parts/part-0.log").read_text()


def test_a_cancelled_task_keeps_its_runs_and_submitting_again_completes_the_sweep():
    write_sweep({"b": 4, "beta": {"from": 1, "to": 2, "count": 120}, "h": 2e-5})
    array = submit("--shards", 2)
    wait_until(lambda: finished(PARTS / "part-1.h5"))
    slurm("scancel", f"{array}_1")
    wait_for_jobs()
    assert "missing" in (PARTS / "merge.log").read_text()
    assert not (PARTS / "part-1.h5.journal").exists()
    before = finished()
    assert len(finished(PARTS / "part-0.h5")) < len(before) < 120

    submit("--shards", 2)
    wait_for_jobs()
    assert len(finished()) == 120 and before.items() <= finished().items()


def test_a_task_at_its_time_limit_stops_cleanly_and_is_merged():
    write_sweep(ENDLESS)
    array = submit("--shards", 1, "--time", 5)
    wait_until(lambda: finished(PARTS / "part-0.h5"))
    slurm("scontrol", "update", f"JobId={array}", "EndTime=now+1")
    wait_for_jobs()
    log = (PARTS / "part-0.log").read_text()
    assert "DUE TO TIME LIMIT" in log and "interrupted" in log
    assert not (PARTS / "part-0.h5.journal").exists()
    assert 0 < len(finished()) < 10000 and finished() == finished(PARTS / "part-0.h5")


def test_the_mpi_template_gives_the_file_of_one_process():
    job = slurm(*MPI_JOB, write_sweep(MIXED))
    wait_for_jobs()
    log = Path(f"czsweep-{job}.log").read_text()
    assert "2 threads in 2 ranks" in log and "warning: rank" not in log
    czsweep("run", "sweep.yaml", "-o", "alone.h5")
    assert contents("sweep.h5") == contents("alone.h5")


def test_an_mpi_job_stops_cleanly_before_its_time_limit():
    job = slurm(*MPI_JOB, write_sweep(ENDLESS))
    wait_until(finished)
    slurm("scontrol", "update", f"JobId={job}", "EndTime=now+50")
    wait_for_jobs()
    log = Path(f"czsweep-{job}.log").read_text()
    assert "interrupted" in log and "TIME LIMIT" not in log
    assert finished() and not Path("sweep.h5.journal").exists()


@pytest.mark.parametrize("ending", ["cancelled", "rank killed"])
def test_an_mpi_job_that_ends_early_keeps_its_runs(ending):
    job = slurm(*MPI_JOB, write_sweep(grids={"quick": QUICK, "slow": SLOW}))
    wait_until(lambda: len(finished()) == 3)
    if ending == "cancelled":
        slurm("scancel", job)
    else:
        tasks = [line.split() for line in slurm("scontrol", "listpids", f"{job}.0").splitlines()]
        os.kill(next(int(task[0]) for task in tasks if task[-1] == "1"), signal.SIGKILL)
    wait_for_jobs()
    assert [row["status"] for row in table()] == 3 * ["ok"] + ["pending"]
    assert ending != "cancelled" or not Path("sweep.h5.journal").exists()


def test_tasks_that_mpi_does_not_connect_are_refused():
    command = ["srun", "--mpi=none", "--ntasks=2", PROGRAM, "run", write_sweep(QUICK)]
    assert subprocess.run(command, timeout=60).returncode != 0
    assert not Path("sweep.h5").exists()


def test_a_second_submission_follows_the_first_and_both_sweeps_are_solved():
    write_sweep(QUICK)
    first = submit("--shards", 2, "--throttle", 1, "--sbatch=--hold")
    write_sweep({**QUICK, "b": 5})
    second = submit("--shards", 3)
    assert f"afterany:{first}" in slurm("scontrol", "show", "job", second)
    slurm("scontrol", "release", f"{first},{int(first) + 1}")
    wait_for_jobs()
    assert len(finished()) == 6


@pytest.mark.parametrize("launcher, ranks", [("", 1), ("srun --overlap --mpi=pmix --ntasks=2", 2)])
def test_an_interactive_shell_works_alone_and_its_steps_are_ranks(launcher, ranks):
    typed = f"{launcher} {PROGRAM} run {write_sweep(QUICK)} > log 2>&1"
    script = f'[ "$SLURM_PROCID" != 0 ] || {typed}; exit'
    pty.spawn(["srun", "--ntasks=2", "--pty", "bash", "-c", script])
    log = Path("log").read_text()
    assert log.count("solving") == 1 and ("in 2 ranks" in log) == (ranks == 2), log
    assert len(finished()) == 3
