"""Checks on the types of the public functions' arguments."""

import operator
import os
from pathlib import Path
from typing import Any


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def user_path(text: str | os.PathLike[str]) -> Path:
    """With a leading `~` or `~NAME` expanded, as a shell does except after `--option=`."""
    return Path(os.path.expanduser(text))


def as_path(name: str, value: object, expected: str = "a path") -> Path:
    if not isinstance(value, (str, os.PathLike)):
        raise wrong_type(name, expected, value)
    return user_path(value)


def unwrapped(value: Any) -> Any:
    """NumPy's, pandas's and xarray's scalars and arrays as Python's numbers and lists."""
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    return value.tolist() if hasattr(value, "tolist") else value


def as_integer(name: str, value: object) -> int:
    plain = unwrapped(value)
    if isinstance(plain, bool) or not hasattr(plain, "__index__"):
        raise wrong_type(name, "an integer", plain)
    return operator.index(plain)
