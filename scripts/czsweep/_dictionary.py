"""Python's values as the program's input, and its messages in terms of those values."""

import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from pathlib import Path

from ._arguments import unwrapped, user_path, wrong_type
from ._results import NAN_WORDS


def plain(value: object, place: str, key: str = "") -> object:
    """The value of a key in the types of JSON, which the program reads as YAML."""
    if key == "file" and isinstance(value, (str, os.PathLike)):
        # The program would look beside the temporary sweep file.
        return str(user_path(value).absolute())
    if type(value) is str or (type(value) is float and math.isfinite(value)):
        return value  # At once, as lists may be long.
    value = unwrapped(value)
    if isinstance(value, Mapping):
        return {str(name): plain(item, f"{place}[{name!r}]", str(name))
                for name, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes, bytearray)):
        return [plain(item, f"{place}[{i}]", key) for i, item in enumerate(value)]
    if isinstance(value, float) and math.isnan(value):
        return NAN_WORDS.get(key, "nan")
    if isinstance(value, Fraction) or (isinstance(value, float) and math.isinf(value)):
        return str(value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise wrong_type(place, "a number, a string, a list or a dictionary", value)


def assignment(key: object, value: object) -> str:
    """KEY=VALUE for `--set`, where quotes around a lone word would be part of it."""
    item = plain(value, f"overrides[{key!r}]", str(key))
    return f"{key}={item if isinstance(item, str) else json.dumps(item, ensure_ascii=False)}"


def _places(value: object, place: str) -> Iterator[str]:
    """What each line of the value's indented JSON belongs to."""
    yield place
    if value and isinstance(value, (dict, list)):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _places(item, f"{place}[{key!r}]")
        yield place


class SweepFile:
    """A dictionary, written to a file that its author never sees."""

    def __init__(self, sweep: Mapping[str, object], path: Path) -> None:
        content = plain(sweep, "sweep")
        path.write_text(json.dumps(content, ensure_ascii=False, indent=1), encoding="utf-8")
        self._path = path
        self._places = list(_places(content, "sweep"))

    def reword(self, message: str) -> str:
        """With places such as sweep['grid']['b'] for the file's lines and columns."""
        return re.sub(re.escape(str(self._path)) + r"(?::(\d+)(?::\d+)?)?",
                      lambda found: self._places[int(found[1] or 1) - 1], message)
