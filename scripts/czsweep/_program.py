"""Finding and calling the czsweep program."""

import json
import math
import os
import shutil
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path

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


def _plain(value: object) -> object:
    """The value in the types of JSON, which the program reads as YAML."""
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item) for item in value]
    if isinstance(value, Fraction) or (isinstance(value, float) and not math.isfinite(value)):
        return str(value)
    return value


def _argument(value: object) -> str:
    """The value for `--set`, where quotes around a lone word would be part of it."""
    plain = _plain(value)
    return plain if isinstance(plain, str) else json.dumps(plain, ensure_ascii=False)


def run(sweep: str | os.PathLike[str] | Mapping[str, object],
        output: str | os.PathLike[str] | None = None, *,
        jobs: int | None = None, overrides: Mapping[str, object] | None = None) -> Results:
    """Solves what `output` lacks of a sweep, as `czsweep run` does, and opens it.

    `sweep` is a file, or a dictionary of the same shape. Without `output`, a file's results go to
    SWEEP.h5 in the current folder, and a dictionary's to a temporary file that lasts as long as
    the returned object. Bad input raises ValueError. Failed runs give a warning.
    """
    scratch = tempfile.TemporaryDirectory(prefix="czsweep-")
    try:
        if isinstance(sweep, Mapping):
            source = Path(scratch.name, "sweep.yaml")
            source.write_text(json.dumps(_plain(sweep), ensure_ascii=False, indent=1),
                              encoding="utf-8")
            target = Path(output or source.with_suffix(".h5"))
        else:
            source = Path(sweep)
            target = Path(output or f"{source.stem}.h5")
        options = [f"--set={key}={_argument(value)}" for key, value in (overrides or {}).items()]
        if jobs is not None:
            options.append(f"--jobs={jobs}")
        done = call("run", "--quiet", f"--output={target}", *options, "--", source)
        if done.stderr:
            warnings.warn(done.stderr.strip().removeprefix("warning: "), stacklevel=2)
        results = Results(target)
    except BaseException:
        scratch.cleanup()
        raise
    weakref.finalize(results, scratch.cleanup)
    return results
