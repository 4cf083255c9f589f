"""Labels and display units, as the tables in engine/schema/ give them.

They come with the package and not with a result file, so they serve files of every release.
"""

import json
from pathlib import Path
from typing import NamedTuple


class Column(NamedTuple):
    title: str
    symbol: str  #: In TeX. Empty for a column that is shown by its name.
    si_unit: str  #: For a normalised column, the unit that it has once it is scaled.
    normalised: bool  #: Whether it is a pure number even in a sweep in physical units.
    nan_word: str


class Unit(NamedTuple):
    si_unit: str
    name: str
    size: float  #: In SI.
    least: float  #: The least median size, in SI, that is shown in this unit.


_SCHEMA = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))

COLUMNS = {name: Column(**row) for name, row in _SCHEMA["columns"].items()}

#: Rising for each SI unit.
UNITS = [Unit(row["si_unit"], row["name"], row["size"], row["from"]) for row in _SCHEMA["units"]]
