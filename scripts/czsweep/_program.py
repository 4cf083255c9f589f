"""Finding and calling the czsweep program."""

import os
import re
import shutil
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Mapping
from pathlib import Path

from ._arguments import as_integer, as_path, wrong_type
from ._dictionary import SweepFile, assignment
from ._results import Results


def find_program() -> Path:
    """$CZSWEEP; else the program of this package's own build or installed tree; else the PATH's."""
    if named := os.environ.get("CZSWEEP"):
        if found := shutil.which(named):
            return Path(found)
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


def call(*words: object) -> subprocess.CompletedProcess[str]:
    """Raises ValueError for bad input, and OSError for any other end but 0 or failed runs."""
    done = subprocess.run([find_program(), *map(str, words)], capture_output=True,
                          encoding="utf-8", errors="replace")
    if done.returncode in (0, 1):
        return done
    errors = [line for line in done.stderr.splitlines() if not line.startswith("warning: ")]
    message = "\n".join(errors) or f"czsweep ended with status {done.returncode}"
    raise ValueError(message) if done.returncode == 2 else OSError(message)


def _options(jobs: object, overrides: object) -> list[str]:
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
        jobs: int | None = None, overrides: Mapping[str, object] | None = None) -> Results:
    """Solves what `output` lacks of a sweep, as `czsweep run` does, and opens it.

    `sweep` is a file, or a dictionary of the same shape. Without `output`, a file's results go to
    SWEEP.h5 in the current folder, and a dictionary's to a temporary file that lasts as long as
    the returned object. Bad input raises ValueError, or TypeError if its type is wrong. Failed
    runs give a warning.
    """
    options = _options(jobs, overrides)
    if output is not None:
        as_path("output", output)
    scratch = tempfile.TemporaryDirectory(prefix="czsweep-")
    try:
        if isinstance(sweep, Mapping):
            source = Path(scratch.name, "sweep.yaml")
            written = SweepFile(sweep, source)
            target = Path(output or source.with_suffix(".h5"))
        else:
            source, written = as_path("sweep", sweep, "a path or a dictionary"), None
            target = Path(output or f"{source.stem}.h5")
        try:
            done = call("run", "--quiet", f"--output={target}", *options, "--", source)
        except ValueError as error:
            raise ValueError(_reword(str(error), written)) from None
        if done.stderr:
            warnings.warn(_reword(done.stderr, written).strip().removeprefix("warning: "),
                          stacklevel=2)
        results = Results(target)
    except BaseException:
        scratch.cleanup()
        raise
    weakref.finalize(results, scratch.cleanup)
    return results
