"""Names, symbols and units on axes and in legends."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .._schema import COLUMNS, UNITS

#: The keys for which 0 is a sudden load.
RAMP_KEYS = ("t_ramp", "loading_time")

_UNIT_SIGNS = {"um": "µm", "MPa m^0.5": "MPa m$^{1/2}$"}
_YEAR = next(unit for unit in UNITS if unit.name == "year")


@dataclass(frozen=True)
class Scale:
    """How a column is shown: divide its values by `size`."""

    column: str
    unit: str = ""
    size: float = 1
    normalised: bool = False  #: Whether to say so, as among values that have units.
    allowable: bool = False  #: Whether it is the largest value that gives a life.

    @property
    def symbol(self) -> str:
        known = COLUMNS.get(self.column)
        return f"${known.symbol}$" if known and known.symbol else self.column

    @property
    def label(self) -> str:
        known = COLUMNS.get(self.column)
        name = f"{known.title} {self.symbol}" if known and known.symbol else self.column
        if self.allowable:
            name = f"Allowable {name[0].lower()}{name[1:]}"
        unit = "normalised" if self.normalised else self.unit
        return f"{name} ({unit})" if unit else name


def scale_of(column: str, si_unit: str, values: ArrayLike) -> Scale:
    """The unit that the program's tables choose for the same values."""
    choices = [unit for unit in UNITS if unit.si_unit == si_unit]
    if not choices:
        return Scale(column)
    sizes = np.abs(np.asarray(values, dtype=float))
    sizes = np.sort(sizes[np.isfinite(sizes) & (sizes > 0)])
    median = sizes[sizes.size // 2] if sizes.size else 1
    unit = [choice for choice in choices if choice.least <= median][-1]
    if column == "target_life" and median >= _YEAR.size:  # Design lives are given in years.
        unit = _YEAR
    return Scale(column, _UNIT_SIGNS.get(unit.name, unit.name), unit.size)


def number_text(value: float) -> str:
    """Four digits, or a fraction such as 2/3, or a power of ten, in Matplotlib's mathematics."""
    if math.isinf(value):
        return r"$\infty$"
    text = f"{value:.4g}"
    fraction = Fraction(value).limit_denominator(6)
    if float(fraction) == value != float(text) and 0 < value < 10:
        return str(fraction)
    digits, _, power = text.partition("e")
    return rf"${digits} \times 10^{{{int(power)}}}$" if power else text


def _word_text(column: str, word: str) -> str:
    """A name is the user's text: it must not start a label, or open Matplotlib's mathematics."""
    if not word:
        return "no path" if column == "load_path" else ""
    kind = {"plane": "plane ", "creep": "creep: ", "load_path": "path: "}.get(column, "")
    return kind + word.replace("$", r"\$")


def value_text(scale: Scale, value: float | str) -> str:
    """Such as "β = 2" or "elastic". Empty where the key does not apply."""
    if isinstance(value, str):
        return _word_text(scale.column, value)
    if math.isnan(value):
        return {"h": "converged", "t_end": "to rupture"}.get(scale.column, "")
    if scale.column == "sample":
        return f"sample {value:.0f}"
    if value == 0 and scale.column in RAMP_KEYS:
        return "sudden load"
    if scale.column in ("loading_time", "target_life"):  # They span many units.
        scale = scale_of(scale.column, "s", [value])
    if scale.column == "target_life":
        number = number_text(value / scale.size)
        return f"life of {number} {scale.unit}" + "s" * (scale.unit == "year" and number != "1")
    # `h` fills whole legends, and is the solver's setting rather than a time to be read.
    unit = "(normalised)" if scale.normalised and scale.column != "h" else scale.unit
    return f"{scale.symbol} = {number_text(value / scale.size)} {unit}".strip()
