"""`czsweep.run` as a process among others: launchers, signals, and its progress bar."""

import os
import pty
import re
import signal
import subprocess
import sys
import types
from contextlib import contextmanager

import pytest

import czsweep as package
from program import QUICK, SLOW, files_here, finished, table, wait_until, write_sweep
from test_mpi import mpirun, needs_mpi

HALF_DONE = r"\[ +\] 0%, 3/4 runs"


@contextmanager
def python_in_half_done_sweep(**options):
    write_sweep(grids={"quick": QUICK, "slow": SLOW})
    script = "import czsweep; czsweep.run('sweep.yaml', jobs=2)"
    options = {"stderr": subprocess.PIPE, "start_new_session": True, **options}
    with subprocess.Popen([sys.executable, "-c", script], **options) as process:
        try:
            wait_until(lambda: len(finished()) == 3)
            yield process
        finally:
            process.kill()


def is_stopped_cleanly():
    return (files_here() == ["sweep.h5", "sweep.yaml"]
            and [row["status"] for row in table()] == ["ok"] * 3 + ["pending"])


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["python alone", "both"])
def test_an_interrupt_is_raised_once_the_program_has_written_its_file(send):
    with python_in_half_done_sweep() as process:
        send(process.pid, signal.SIGINT)
        log = process.communicate(timeout=60)[1]
    assert log.endswith(b"KeyboardInterrupt\n") and b"/4 runs" not in log
    assert is_stopped_cleanly()


def test_the_program_stops_when_python_is_killed():
    with python_in_half_done_sweep() as process:
        process.kill()
    wait_until(is_stopped_cleanly)


def test_a_program_that_is_stopped_alone_names_the_signal():
    with python_in_half_done_sweep() as process:
        with open("sweep.h5.czsweep-lock") as lock:
            os.kill(int(lock.read().split()[1]), signal.SIGTERM)
        log = process.communicate(timeout=60)[1]
    assert b"OSError: czsweep was stopped by signal 15" in log and is_stopped_cleanly()


def test_a_terminal_shows_the_bar_while_the_sweep_runs():
    screen, terminal = pty.openpty()
    with open(screen, "rb", buffering=0) as shown:
        with python_in_half_done_sweep(stderr=terminal, env={**os.environ, "TERM": "xterm"}):
            os.close(terminal)
            text = ""
            while not re.search("\r" + HALF_DONE, text):
                text += shown.read(1000).decode()
    wait_until(is_stopped_cleanly)


def test_a_notebook_updates_one_output_and_clears_it(monkeypatch):
    outputs = []

    def display(bundle, raw, display_id):
        states = [bundle["text/plain"]]
        outputs.append(states)

        def update(bundle, raw):
            states.append(bundle["text/plain"])
            if re.match(HALF_DONE, states[-1]):
                raise KeyboardInterrupt

        return types.SimpleNamespace(update=update)

    shell = types.SimpleNamespace(kernel=object())
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=display))
    monkeypatch.setattr("czsweep._progress.QUIET_SECONDS", 0)
    package.run({"grid": {**QUICK, "h": 2e-5}}, progress=False)
    assert not outputs
    with pytest.raises(KeyboardInterrupt):
        package.run(write_sweep(grids={"quick": QUICK, "slow": SLOW}), jobs=2)
    (states,) = outputs
    assert states[-1] == "" and is_stopped_cleanly()


@needs_mpi
def test_each_rank_of_a_script_solves_its_own_sweep():
    script = f"""import os, czsweep
rank = int(os.environ["OMPI_COMM_WORLD_RANK"])
czsweep.run({{"grid": {QUICK}}}, f"{{rank}}.h5", overrides={{"b": 4 + rank}})"""
    mpirun("-np", 2, sys.executable, "-c", script)
    for rank in (0, 1):
        assert [row["b"] for row in finished(f"{rank}.h5").values()] == [str(4 + rank)] * 3
