"""The numbers and units in single cells."""

import re
from collections.abc import Iterable

from .._messages import InputError, quoted

PSI = 4.4482216152605 / 25.4**2
YEAR = 8765.81277075  # As sweep files read it.
MISSING = {"", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}


def _spellings(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


# By role, the sizes of units in MPa and in hours. Temperatures only label groups of tests.
UNITS = {
    "stress": _spellings({
        "pa n/m2": 1e-6, "kpa kn/m2": 1e-3, "mpa n/mm2 nmm-2 mn/m2": 1, "gpa kn/mm2": 1e3,
        "bar": 0.1, "psi": PSI, "ksi": 1e3 * PSI, "kgf/mm2 kg/mm2 kp/mm2": 9.80665,
    }),
    "time": _spellings({
        "s sec secs second seconds": 1 / 3600, "min mins minute minutes": 1 / 60,
        "h hr hrs hour hours std": 1, "kh": 1e3, "d day days": 24, "week weeks": 168,
        "y yr yrs year years": YEAR,
    }),
    "temperature": _spellings({"c k f celsius kelvin fahrenheit": 1}),
}
UNITS["rate"] = {
    form.format(stress, time): stress_size / time_size
    for stress, stress_size in UNITS["stress"].items()
    for time, time_size in UNITS["time"].items()
    for form in ("{}/{}", "{}{}-1", "{}per{}", "{}_per_{}")
}

_GROUPED = r"[1-9]\d{{0,2}}(?:[ '’{group}]\d{{3}})+"
_NUMBER = r"[+-]?(?:(?:" + _GROUPED + r"|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
_NUMBERS = {
    mark: re.compile(_NUMBER.format(mark=mark, group=group), re.ASCII)
    for mark, group in ((".", ","), (",", "."))
}
_QUANTITY = re.compile(r"([+-]?[.,]?\d[\d., '’]*(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)


def unit_key(unit: str) -> str:
    """The unit as `UNITS` spells it."""
    return re.sub(r"^(deg(rees?)?|o(?=[cf]$))", "", re.sub(r"[\s^°º*·.]", "", unit.lower()))


def dimension_of(role: str) -> str:
    """The key of `UNITS` for a column's role."""
    return "stress" if role == "strength" else role


def role_of_unit(unit: str) -> str | None:
    key = unit_key(unit)
    return next((role for role, sizes in UNITS.items() if key in sizes), None)


def may_end_title(word: str) -> bool:
    """Whether it is a unit, and not a letter that is more likely a subscript, as in t_f."""
    return role_of_unit(word) is not None and (len(word) > 1 or word in "hsdCKF")


def split_quantity(cell: str) -> tuple[str, str]:
    """A cell's number and what follows it. The number is empty if the cell starts with none."""
    match = _QUANTITY.fullmatch(cell)
    return (match[1].strip(), match[2]) if match else ("", cell)


def readings(number: str) -> dict[str, float]:
    """The value under each decimal mark that makes sense of the text: two values for 1,234."""
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", number).replace(",", "."))
        for mark, pattern in _NUMBERS.items()
        if pattern.fullmatch(number)
    }


def is_number(cell: str) -> bool:
    """True also for a number with a unit, or with the mark of a run-out."""
    number, rest = split_quantity(cell.lstrip("<>≥ "))
    if number.endswith(",") or not readings(number):
        return False
    return rest in ("", "+", "*") or role_of_unit(rest) is not None


def decimal_mark(numbers: Iterable[str], delimiter: str) -> str | None:
    """The mark that the numbers show, or None if they leave it open."""
    numbers = list(numbers)
    shown = {next(iter(values)) for values in map(readings, numbers) if len(values) == 1}
    if len(shown) == 1:
        return shown.pop()
    # Semicolons suggest a locale in which 1.234 is a whole number.
    plain = not shown and delimiter != ";" and not any("," in number for number in numbers)
    return "." if plain else None


def read_number(number: str, mark: str | None) -> float:
    values = readings(number)
    if mark is not None and mark in values:
        return values[mark]
    if mark is not None and values:
        raise InputError(f"{quoted(number)} does not use the decimal mark '{mark}'")
    if not values:
        raise InputError(f"{quoted(number)} is not a number")
    if len(set(values.values())) > 1:
        low, high = sorted(values.values())
        raise InputError(
            f"{quoted(number)} could be {low:g} or {high:g}, as the file does not show its decimal "
            "mark; give --decimal point or --decimal comma"
        )
    return next(iter(values.values()))
