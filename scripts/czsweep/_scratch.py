"""Temporary folders for results that were given no `output`."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from pathlib import Path

_LIVING: weakref.WeakValueDictionary[Path, ScratchFolder] = weakref.WeakValueDictionary()


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # A forked child shares the folder, and must leave it.
        shutil.rmtree(path, ignore_errors=True)


class ScratchFolder:
    """A folder that lasts as long as this object, or until `remove` is called."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="czsweep-")).resolve()
        self.remove = weakref.finalize(self, _remove, self.path, os.getpid())
        _LIVING[self.path] = self


def scratch_folder_of(file: Path) -> ScratchFolder | None:
    """What keeps the file in being, if it is temporary."""
    return _LIVING.get(file.parent)
