"""Opening a result file again and again, with the same results in it each time."""

from __future__ import annotations

import hashlib
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._scratch import ScratchFolder, scratch_folder_of

if TYPE_CHECKING:
    import h5py

FORMAT_VERSION = 1


class _Refusal(Exception):
    """Why a file that can be read is of no use."""


def _open_without_waiting(path: str, flags: int) -> int:
    """A named pipe would wait for a writer."""
    return os.open(path, flags | os.O_NONBLOCK)


@contextmanager
def open_hdf5(path: Path) -> Iterator[h5py.File]:
    """Raises OSError, with the path and the cause, for whatever goes wrong in reading."""
    import h5py

    try:
        # Given a stream, HDF5 takes no lock, whatever HDF5_USE_FILE_LOCKING says. Given the path,
        # it would also refuse a file that this process has open with other locking flags.
        with open(path, "rb", opener=_open_without_waiting) as stream:
            if not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
                raise _Refusal("not a czsweep result file, as it is a pipe or a device")
            with h5py.File(stream, "r") as file:
                yield file
    except _Refusal as refusal:
        raise OSError(f"{path}: {refusal}") from None
    except (OSError, KeyError, RuntimeError) as error:  # h5py raises each for a damaged file.
        if isinstance(error, OSError) and error.errno:
            named = type(error)(f"{path}: {os.strerror(error.errno)}")
            named.errno = error.errno
            raise named from error
        if "file signature not found" in str(error):
            raise OSError(f"{path}: not a czsweep result file, as it is not HDF5") from error
        cause = error.args[0] if error.args else repr(error)
        raise OSError(f"{path}: cannot be read, and may be damaged: {cause}") from error


def _fingerprint(file: h5py.File) -> bytes:
    """Changes with any sweep or solving, as `seconds` never repeats. A copy has the same one."""
    import numpy as np

    sweeps = (file.attrs.get("command"), len(file.get("earlier_inputs", ())))
    digest = hashlib.sha256(ascii(sweeps).encode())
    for name in ("input", "summary/seconds", "summary/status", "summary/histories"):
        if name in file:
            digest.update(np.asarray(file[name][()]).tobytes())
    return digest.digest()


class ResultFile:
    """A path, and which results it held at first. A pickle of a temporary file has its bytes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._scratch = scratch_folder_of(path)
        with open_hdf5(path) as file:
            if "format_version" not in file.attrs or "summary" not in file:
                raise _Refusal("not a czsweep result file, as it lacks format_version or /summary")
            if file.attrs["format_version"] > FORMAT_VERSION:
                raise _Refusal("written by a later czsweep; update this package")
            self._fingerprint = _fingerprint(file)

    @contextmanager
    def open(self) -> Iterator[h5py.File]:
        with open_hdf5(self.path) as file:
            if _fingerprint(file) != self._fingerprint:
                raise _Refusal("its results have changed since it was opened; open it again with "
                               "czsweep.open, or use what the latest czsweep.run returned")
            yield file

    def __getstate__(self) -> dict[str, Any]:
        return {"path": self.path, "fingerprint": self._fingerprint,
                "content": self.path.read_bytes() if self._scratch else None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.path, self._fingerprint, self._scratch = state["path"], state["fingerprint"], None
        if state["content"] is not None:
            self._scratch = ScratchFolder()
            self.path = self._scratch.path / self.path.name
            self.path.write_bytes(state["content"])
