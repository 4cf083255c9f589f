"""Real ranks under Open MPI's mpirun, on this machine."""

import fcntl
import os
import shutil
import signal
import subprocess
import termios
from contextlib import contextmanager
from pathlib import Path

import pytest
from program import (
    FAILING, PROGRAM, QUICK, SLOW, czsweep, files_here, finished, table, wait_until, write_sweep
)
from test_shards import MIXED, contents

needs_mpi = pytest.mark.skipif(
    not (shutil.which("mpirun") and PROGRAM.with_name("czsweep-mpi.so").exists()),
    reason="built without MPI",
)


def is_open_mpi_4():
    return shutil.which("mpirun") and b") 4." in subprocess.check_output(["mpirun", "--version"])


# TCP, as between hosts, but on loopback alone. Open MPI 5 cannot keep its launcher to loopback.
MPIRUN = (
    "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,tcp "
    "--mca btl_tcp_if_include lo"
).split() + (["--mca", "oob_tcp_if_include", "lo"] if is_open_mpi_4() else [])
RUN = [PROGRAM, "run", "sweep.yaml"]
UNBOUND = ["--bind-to", "none"]


@contextmanager
def launched(*words):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL}
    with subprocess.Popen([*MPIRUN, *map(str, words)], text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.terminate()


def mpirun(*words, status=0):
    with launched(*words) as process:
        output, log = process.communicate(timeout=120)
    assert process.returncode == status, log
    return output, log


def through_shell(script):
    """For ranks that differ. Open MPI 5.0.7 crashes on its own syntax for that, with a colon."""
    return ["sh", "-c", script, "sh", *RUN]


def process_of_rank(launcher, rank):
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == launcher.pid:
                if f"OMPI_COMM_WORLD_RANK={rank}\0" in stat.with_name("environ").read_text():
                    return int(stat.parent.name)
        except OSError:
            continue
    raise LookupError(rank)


@contextmanager
def half_done_ranks():
    """Two of three ranks are deep in slow runs, so the third has solved the quick ones."""
    write_sweep(grids={"quick": QUICK, "slow": {**SLOW, "beta": [2, 1.5]}})
    with launched("-np", 3, *UNBOUND, *RUN, "-j", 1) as process:
        wait_until(lambda: len(finished()) == 3)
        yield process


@needs_mpi
def test_ranks_with_no_shared_folder_give_the_file_and_table_of_one_process():
    write_sweep(MIXED, histories="full")
    alone = czsweep("run", "sweep.yaml", "-o", "alone.h5").stdout
    Path("elsewhere").mkdir()
    script = 'if [ $OMPI_COMM_WORLD_RANK = 0 ]; then j=1; else j=2; cd elsewhere; fi; "$@" -j $j'
    output, log = mpirun(*UNBOUND, "-np", 3, *through_shell(script))
    assert log.count("5 threads in 3 ranks") == 1
    assert output == alone
    assert contents("sweep.h5") == contents("alone.h5")
    assert not list(Path("elsewhere").iterdir())


@needs_mpi
def test_failures_and_time_outs_on_any_rank_are_stored():
    write_sweep(grids={"failing": FAILING, "slow": {**SLOW, "beta": [1, 1.5, 2, 2.5]}})
    mpirun("-np", 2, *UNBOUND, *RUN, "-j", 1, "--timeout", 0.2, status=1)
    assert [row["status"] for row in table()] == 2 * ["failed"] + 4 * ["timed_out"]


@needs_mpi
@pytest.mark.parametrize("rank", [None, 2])
def test_a_signal_to_the_launcher_or_to_one_rank_stops_all_cleanly(rank):
    with half_done_ranks() as process:
        os.kill(process.pid if rank is None else process_of_rank(process, rank), signal.SIGUSR1)
        _, log = process.communicate(timeout=20)
    assert process.returncode == 128 + signal.SIGUSR1, log
    assert files_here() == ["sweep.h5", "sweep.yaml"]
    assert len(finished()) == 3


@needs_mpi
@pytest.mark.parametrize("rank", [0, 1])
def test_a_killed_rank_loses_nothing_finished_and_other_ranks_resume(rank):
    with half_done_ranks() as process:
        before = finished()
        os.kill(process_of_rank(process, rank), signal.SIGKILL)
        process.communicate(timeout=30)
    assert process.returncode != 0
    write_sweep({**QUICK, "beta": [1, 2, 3, 0.5]})
    assert "4 runs, 1 to solve" in mpirun("-np", 2, *RUN)[1]
    assert len(finished()) == 4 and before.items() <= finished().items()


@needs_mpi
def test_bad_input_is_reported_once_and_no_rank_hangs():
    write_sweep({**QUICK, "betta": 1})
    assert mpirun("-np", 2, *RUN, status=2)[1].count("unknown key") == 1


@needs_mpi
def test_ranks_with_different_shards_are_refused_unless_they_work_alone():
    write_sweep(QUICK)
    sharded = ["-np", 2, *through_shell('"$@" --shard $OMPI_COMM_WORLD_RANK/2')]
    assert "--no-mpi" in mpirun(*sharded, status=2)[1]
    mpirun(*sharded, "--no-mpi")
    czsweep("merge", "sweep.part-0.h5", "sweep.part-1.h5", "-o", "sweep.h5")


@needs_mpi
@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
def test_binding_that_starves_threads_is_warned_of():
    write_sweep(QUICK)
    assert "--bind-to none" in mpirun("-np", 1, "--bind-to", "hwthread", *RUN, "-j", 2)[1]
    assert "warning" not in mpirun("-np", 1, *UNBOUND, *RUN, "-j", 2)[1]


def test_without_a_launcher_mpi_is_not_even_loaded():
    batch_script = {"SLURM_NTASKS": "4", "SLURM_PROCID": "0", "SLURM_CPUS_PER_TASK": "1"}
    environment = {**os.environ, **batch_script, "LD_DEBUG": "files"}
    environment.pop("OMP_NUM_THREADS", None)
    log = czsweep("run", write_sweep(QUICK), env=environment).stderr
    assert "on 1 thread\n" in log
    assert "libhdf5" in log and "libmpi" not in log


@pytest.mark.parametrize("variable", ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"])
def test_a_build_without_mpi_works_alone_and_refuses_several_ranks(variable):
    command = [shutil.copy(PROGRAM, "./czsweep"), "run", write_sweep(QUICK)]
    for ranks, status in (("2", 2), ("1", 0)):
        environment = {**os.environ, variable: ranks}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
        assert done.returncode == status
        assert ("has no MPI" in done.stderr) == (not Path("sweep.h5").exists()) == (status == 2)


@needs_mpi
@pytest.mark.parametrize("ranks", [1, 2])
def test_ranks_that_are_told_only_their_own_number_work_together(ranks):
    write_sweep(QUICK)
    log = mpirun("-np", ranks, *UNBOUND, "env", "-u", "OMPI_COMM_WORLD_SIZE", *RUN, "-j", 1)[1]
    assert log.count("solving") == 1 and ("in 2 ranks" in log) == (ranks == 2)
    assert len(finished()) == 3


STEP = {"SLURM_STEP_NUM_TASKS": "2", "SLURM_STEP_ID": "1"}
FROM_A_SHELL = {**STEP, "SLURM_PTY_PORT": "40000", "PMIX_RANK": "0", "PMIX_NAMESPACE": "slurm.pmix"}


@pytest.mark.parametrize("variables, on_terminal, is_one_of_several", [
    ({"PMIX_RANK": "1"}, False, True),
    ({"PALS_RANKID": "1"}, False, True),
    ({"PALS_RANKID": "0", "PALS_LOCAL_SIZE": "2"}, False, True),
    ({"PALS_RANKID": "0"}, False, False),
    (FROM_A_SHELL, False, True),
    (FROM_A_SHELL, True, False),
    ({**FROM_A_SHELL, "PMIX_RANK": "1", "PMIX_NAMESPACE": "prterun-node-1"}, True, True),
    ({**STEP, "SLURM_STEP_ID": "4294967290"}, False, False),
])
def test_a_rank_is_told_from_an_interactive_shell(variables, on_terminal, is_one_of_several):
    """A copy of the program has no MPI module, so it refuses if it takes itself for a rank."""
    command = [shutil.copy(PROGRAM, "./czsweep"), "run", write_sweep(QUICK)]
    leader, terminal = os.openpty()

    def take_terminal():
        fcntl.ioctl(terminal, termios.TIOCSCTTY, 0)

    done = subprocess.run(command, env={**os.environ, **variables}, capture_output=True, text=True,
                          start_new_session=True, preexec_fn=take_terminal if on_terminal else None)
    os.close(leader)
    os.close(terminal)
    assert ("has no MPI" in done.stderr) == is_one_of_several != Path("sweep.h5").exists()
