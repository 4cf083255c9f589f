"""Finding and calling the czsweep program."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path

from ._arguments import as_integer, as_path, wrong_type
from ._dictionary import SweepFile, assignment
from ._progress import Bar, suitable_bar
from ._results import Results, open_quietly
from ._scratch import ScratchFolder


def find_program() -> Path:
    """$CZSWEEP; else the program of this package's own build or installed tree; else the PATH's."""
    if named := os.environ.get("CZSWEEP"):
        if found := shutil.which(os.path.expanduser(named)):
            return Path(found).absolute()
        raise FileNotFoundError(f"CZSWEEP names {named!r}, which is not a program")
    home = Path(os.path.abspath(__file__)).parents[1]
    beside = {
        "python": ["../czsweep", "../../../bin/czsweep"],  # BUILD/python, share/czsweep/python
        "scripts": ["../build/czsweep"],
        "site-packages": ["../../../bin/czsweep"],  # a wheel, in lib/python3.N/site-packages
        "dist-packages": ["../../../bin/czsweep"],
    }
    for candidate in [*(str(home / path) for path in beside.get(home.name, [])), "czsweep"]:
        if found := shutil.which(candidate):
            return Path(found).resolve()
    raise FileNotFoundError("cannot find the czsweep program; build it with scripts/build, then "
                            "put it on the PATH or name it in the environment variable CZSWEEP")


def _check(status: int, log: str) -> None:
    """Raises ValueError for bad input, and OSError for any other end but 0 or failed runs."""
    if status in (0, 1):
        return
    errors = [line for line in log.splitlines() if not line.startswith("warning: ")]
    if status < 0 or status > 128:
        number = -status if status < 0 else status - 128
        errors.append(f"czsweep was stopped by signal {number} ({signal.strsignal(number)})"
                      if number < signal.NSIG else f"czsweep ended with status {status}")
    message = "\n".join(errors) or f"czsweep ended with status {status}"
    raise ValueError(message) if status == 2 else OSError(message)


def call(*words: object) -> subprocess.CompletedProcess[str]:
    """Runs a command that only reads. Raises ValueError for bad input, or else OSError."""
    done = subprocess.run([find_program(), *map(str, words)], capture_output=True,
                          encoding="utf-8", errors="replace")
    _check(done.returncode, done.stderr)
    return done


def _stop(process: subprocess.Popen[str]) -> None:
    """Lets the program write its file, unless Python is interrupted once more."""
    try:
        # Not SIGINT: a terminal has sent it one already, and a second would cut the writing short.
        process.terminate()
        process.communicate()
    finally:
        process.kill()
        process.wait()


def run_program(words: list[str], bar: Bar) -> str:
    """Runs `czsweep run`, and returns its warnings. It stops when Python does."""
    # Under a launcher the program would take itself for the rank that Python is.
    command = [str(find_program()), "run", "--quiet", "--no-mpi", *words]
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, encoding="utf-8",
                              errors="replace",
                              env={**os.environ, "CZSWEEP_BAR_TO_STDOUT": "1"}) as process:
            try:
                for line in process.stdout or ():
                    if line.startswith("["):  # The rest is the table.
                        bar.show(line.rstrip("\n"))
            except BaseException:
                _stop(process)
                raise
            finally:
                bar.clear()
        log.seek(0)
        logged = log.read()
    _check(process.returncode, logged)
    return logged


def run_options(jobs: object, overrides: object = None) -> list[str]:
    options = [] if jobs is None else [f"--jobs={as_integer('jobs', jobs)}"]
    if overrides is None:
        return options
    if not isinstance(overrides, Mapping):
        raise wrong_type("overrides", "a dictionary such as {'beta': [1, 2]}", overrides)
    return options + [f"--set={assignment(key, value)}" for key, value in overrides.items()]


def _reword(message: str, written: SweepFile | None) -> str:
    """The program's message, citing the arguments of `run` and not what was made of them."""
    message = re.sub(r"--set '([^=']*)=.*?'(?=[:;)])", r"overrides['\1']", message)
    message = re.sub(r"^--jobs\b", "jobs", message)
    return written.reword(message) if written else message


def run(sweep: str | os.PathLike[str] | Mapping[str, object],
        output: str | os.PathLike[str] | None = None, *,
        jobs: int | None = None, overrides: Mapping[str, object] | None = None,
        progress: bool = True) -> Results:
    """Solves what `output` lacks of a sweep, as `czsweep run` does, and opens it.

    `sweep` is a file, or a dictionary of the same shape. Without `output`, a file's results go to
    SWEEP.h5 in the current folder, and a dictionary's to a temporary file that lasts as long as
    the returned object. Bad input raises ValueError, or TypeError if its type is wrong. Failed
    runs give a warning. A terminal or a notebook shows a bar, unless `progress` is false.
    """
    options = run_options(jobs, overrides)
    target = None if output is None or output == "" else as_path("output", output)
    scratch = ScratchFolder()  # The results keep it in being if their file is in it.
    try:
        if isinstance(sweep, Mapping):
            source = scratch.path / "sweep.yaml"
            written = SweepFile(sweep, source)
            target = target or source.with_suffix(".h5")
        else:
            source, written = as_path("sweep", sweep, "a path or a dictionary"), None
            target = target or Path(f"{source.stem}.h5")
        try:
            logged = run_program([f"--output={target}", *options, "--", str(source)],
                                 suitable_bar() if progress else Bar())
        except ValueError as error:
            raise ValueError(_reword(str(error), written)) from None
        if logged:
            warnings.warn(_reword(logged, written).strip().removeprefix("warning: "), stacklevel=2)
        return open_quietly(target.absolute())
    except BaseException:
        scratch.remove()
        raise
