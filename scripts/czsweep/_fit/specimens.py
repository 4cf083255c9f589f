"""From a sheet of cells to creep tests: a stress in MPa and a time in hours for each specimen."""

import math
import operator
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from .._messages import InputError, printable, quoted
from . import runouts
from .cells import UNITS, decimal_mark, is_number, read_number, readings, split_quantity, unit_key
from .columns import Column, find_column, list_columns, matching, named_column
from .rows import Row
from .sheet import Sheet, read_sheet

_MISSING = {"", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}
_EXAMPLES = {"stress": "MPa, N/mm^2 or ksi", "time": "h, min, s or day"}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Condition:
    """COLUMN=VALUE, or the same with !=, <, <=, > or >=."""

    column: str
    relation: str
    value: str

    @staticmethod
    def parse(text: str) -> "Condition":
        match = re.fullmatch(r"\s*(.+?)\s*(!=|<=|>=|==?|<|>)\s*(.*?)\s*", text)
        if not match:
            raise InputError(f"expected COLUMN=VALUE, as in T=600, but found {quoted(text)}")
        return Condition(*match.groups())

    def holds(self, cell: str, column: Column, mark: str | None) -> bool:
        number, unit = split_quantity(self.value)
        cell_number, cell_unit = split_quantity(runouts.strip_mark(cell)[0])
        same_unit = not unit or unit_key(unit) == unit_key(cell_unit or column.unit)
        if readings(number) and readings(cell_number) and same_unit:
            have, want = read_number(cell_number, mark), next(iter(readings(number).values()))
            if self.relation in _ORDERS:
                return bool(_ORDERS[self.relation](have, want))
            return (have == want) != (self.relation == "!=")
        if self.relation in _ORDERS:
            if readings(number) and cell.lower() in _MISSING:
                return False
            raise InputError(f"cannot compare {quoted(cell)} with {quoted(self.value)}; give a "
                             "number in the column's own unit")
        return (cell.lower() == self.value.lower()) != (self.relation == "!=")


@dataclass(frozen=True)
class Choices:
    """What the user said in place of what the file does."""

    columns: dict[str, str] = field(default_factory=dict)  # By role.
    units: dict[str, str] = field(default_factory=dict)  # By role.
    decimal: str | None = None
    where: Sequence[Condition] = ()
    runout: Sequence[Condition] = ()


@dataclass(frozen=True)
class Specimens:
    name: str
    columns: dict[str, Column]  # By role.
    table: pd.DataFrame  # stress (MPa), time (h), temperature (a label), runout
    warnings: list[str]


@contextmanager
def _located(sheet: Sheet, line: int | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{sheet.name}{f':{line}' if line else ''}: {error}") from None


def _choose_columns(sheet: Sheet, choices: Choices) -> dict[str, Column]:
    pooled = choices.columns.get("temperature") == "none"
    chosen = {
        role: named_column(sheet.columns, wanted)
        for role, wanted in choices.columns.items()
        if not (role == "temperature" and pooled)
    }
    if len(set(chosen.values())) < len(chosen):
        raise InputError("one column is chosen twice; stress, time and temperature need their own")
    for role in UNITS:
        free = [column for column in sheet.columns if column not in chosen.values()]
        if role in choices.columns:
            continue
        if found := find_column(free, role):
            chosen[role] = found
        elif sheet.header_line is None and free:
            raise InputError(
                f"no header says which column is the {role}; add one, such as 'stress [MPa], "
                f"time [h]', or give its number with --{role}"
                + (" (none if there is none)" if role == "temperature" else "")
            )
        elif role != "temperature":
            raise InputError(f"no {role} column among {list_columns(sheet.columns)}; name it with "
                             f"--{role}")
    for role, column in chosen.items():
        if re.search(r"\b(log|lg|ln)(10)?\b", column.words, re.IGNORECASE):
            raise InputError(f"{quoted(column.title)} holds logarithms; give the {role} itself")
    return chosen


class _Reader:
    def __init__(self, sheet: Sheet, choices: Choices) -> None:
        self.sheet = sheet
        self.choices = choices
        with _located(sheet, sheet.header_line):
            self.columns = _choose_columns(sheet, choices)
            self.where = [(c, self._column_of(c)) for c in choices.where]
            self.runout = [(c, self._column_of(c)) for c in choices.runout]
        self.others = [c for c in sheet.columns if c not in self.columns.values()]
        cells = (row[column] for row in sheet.rows for column in self.columns.values())
        numbers = (split_quantity(runouts.strip_mark(cell)[0])[0] for cell in cells)
        self.mark = choices.decimal or decimal_mark(numbers, sheet.delimiter)

    def _column_of(self, condition: Condition) -> Column:
        role = condition.column.lower()
        if role in self.columns and not matching(self.sheet.columns, condition.column):
            return self.columns[role]
        return named_column(self.sheet.columns, condition.column)

    def is_selected(self, row: Row) -> bool:
        return all(c.holds(row[column], column, self.mark) for c, column in self.where)

    def is_runout(self, row: Row) -> bool:
        return (
            runouts.strip_mark(row[self.columns["time"]])[1]
            or any(c.holds(row[column], column, self.mark) for c, column in self.runout)
            or runouts.is_marked(row, [] if self.runout else self.others)
        )

    def quantity(self, row: Row, role: str) -> float:
        """In MPa or hours. NaN for a cell that is left blank."""
        column = self.columns[role]
        cell = runouts.strip_mark(row[column])[0] if role == "time" else row[column]
        if cell.lower() in _MISSING:
            return math.nan
        number, own_unit = split_quantity(cell)
        if not readings(number) or (own_unit and unit_key(own_unit) not in UNITS[role]):
            raise InputError(
                f"the {role} under {quoted(column.title)} must be a number, but found "
                f"{quoted(cell)}" + ("; mark a run-out as in >1000" if own_unit == "*" else "")
            )
        unit = own_unit or self.choices.units.get(role) or column.unit
        if unit_key(unit) not in UNITS[role]:
            fault = f"the unknown unit {quoted(unit)}" if unit else "no unit"
            raise InputError(f"the {role} under {quoted(column.title)} has {fault}; give one such "
                             f"as {_EXAMPLES[role]}, in the header or with --{role}-unit")
        value = read_number(number, self.mark) * UNITS[role][unit_key(unit)]
        if not 0 < value < math.inf:
            raise InputError(f"the {role} must be positive and finite, but found {quoted(cell)}")
        return value

    def temperature(self, row: Row) -> str:
        column = self.columns.get("temperature")
        if column is None:
            return ""
        if row[column].lower() in _MISSING:
            raise InputError(f"the temperature under {quoted(column.title)} is missing")
        number, unit = split_quantity(row[column])
        if not readings(number):
            return printable(row[column])
        unit = unit or column.unit
        symbols = {"c": "°C", "celsius": "°C", "f": "°F", "fahrenheit": "°F", "k": "K"}
        symbol = symbols.get(unit_key(unit), printable(unit))
        return f"{read_number(number, self.mark):.10g} {symbol}".strip()


def _refuse_hidden_temperatures(sheet: Sheet) -> None:
    """Blocks of rows, each under a line such as "# 650 °C", must not pass for one series."""
    pattern = re.compile(r"(\d+) ?(?:°|deg)? ?[CKF]\b|\b(?:T|(?i:temp\w*)) ?[=:] ?(\d+)")
    seen: set[str] = set()
    for note in sheet.notes:
        stated = {"".join(groups) for groups in pattern.findall(note.text)}
        if stated and stated != seen and sheet.rows[0].line < note.line < sheet.rows[-1].line:
            raise InputError(
                f"{sheet.name}:{note.line}: another temperature seems to start here; put "
                "temperatures in a column, or pool the tests with --temperature none"
            )
        seen = stated or seen


def _may_part_series(column: Column, rows: Sequence[Row], seek_temperature: bool) -> bool:
    """True for several materials, or for a few repeated numbers that could be temperatures."""
    values = {row[column] for row in rows} - {""}
    if re.fullmatch(r"material|alloy|grade|steel", column.words, re.IGNORECASE):
        return len(values) > 1
    return seek_temperature and 1 < len(values) <= len(rows) / 2 and all(map(is_number, values))


def read_specimens(path: Path, choices: Choices) -> Specimens:
    sheet = read_sheet(path, list(choices.columns.values()))
    reader = _Reader(sheet, choices)
    seek_temperature = "temperature" not in (*reader.columns, *choices.columns)
    if seek_temperature:
        _refuse_hidden_temperatures(sheet)

    warnings = [
        f"{sheet.name}:{note.line}: passed over {quoted(note.text)}, which is not a test"
        for note in sheet.notes
        if not note.is_comment and sheet.header_line and note.line > sheet.header_line
    ]
    records, broken, selected = [], [], 0
    for row in sheet.rows:
        with _located(sheet, row.line):
            if not reader.is_selected(row):
                continue
            selected += 1
            stress, time = reader.quantity(row, "stress"), reader.quantity(row, "time")
            runout = reader.is_runout(row)
            if math.isnan(stress) or (math.isnan(time) and not runout):
                missing = "stress" if math.isnan(stress) else "time"
                warnings.append(f"{sheet.name}:{row.line}: left out, as its {missing} is missing")
                continue
            records.append((stress, time, reader.temperature(row), runout))
            broken += [] if runout else [row]
    if not records:
        cause = "has both a stress and a time" if selected else "matches --where"
        raise InputError(f"{sheet.name}: no row {cause}")
    if not choices.runout:
        runouts.check_status(broken, reader.others, sheet.name)
    warnings += runouts.unknown_remarks(broken, reader.others, sheet)
    warnings += [
        f"{sheet.name}: tests with different {quoted(column.title)} are fitted together; part them "
        "with --where, or with --temperature if that is what it holds"
        for column in reader.others
        if _may_part_series(column, broken, seek_temperature)
    ]
    table = pd.DataFrame(records, columns=["stress", "time", "temperature", "runout"])
    return Specimens(sheet.name, reader.columns, table, warnings)
