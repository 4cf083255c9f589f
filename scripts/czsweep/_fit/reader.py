"""The quantities and labels in a sheet's rows, under the user's choices."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .._messages import InputError, printable, quoted
from . import runouts
from .cells import (MISSING, UNITS, decimal_mark, dimension_of, read_number, readings,
                    split_quantity, unit_key)
from .choices import Choices, Condition
from .columns import Column, find_column, list_columns, matching, named_column
from .labels import HEADING, filled_down, headings, is_given_once
from .regression import LARGEST_LOGARITHM
from .rows import Row
from .sheet import Sheet

LARGEST_COUNT = 1_000_000
_OPTIONAL = ("temperature", "count")
_EXAMPLES = {"stress": "MPa, N/mm^2 or ksi", "time": "h, min, s or day", "rate": "MPa/s or ksi/min"}
_HEADERS = {"stress": "stress [MPa], time [h]", "rate": "stress rate [MPa/s], strength [MPa]"}
_COUNT = re.compile(
    r"counts?|qty|quantity|anzahl|(n|no|num|number)( of)? (samples|specimens|tests|units)|"
    r"(sample|specimen) count", re.IGNORECASE)


@contextmanager
def located(sheet: Sheet, line: int | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{sheet.name}{f':{line}' if line else ''}: {error}") from None


def _choose_columns(sheet: Sheet, roles: Sequence[str], choices: Choices) -> dict[str, Column]:
    chosen = {
        role: named_column(sheet.columns, wanted)
        for role, wanted in choices.columns.items()
        if not (role in _OPTIONAL and wanted == "none")
    }
    if len(set(chosen.values())) < len(chosen):
        raise InputError(f"one column is chosen twice; {', '.join(chosen)} each need their own")
    for role in (*roles, "temperature"):
        free = [column for column in sheet.columns if column not in chosen.values()]
        if role in choices.columns:
            continue
        if found := find_column(free, role):
            chosen[role] = found
        elif sheet.header_line is None and free:
            raise InputError(
                f"no header says which column is the {role}; add one, such as "
                f"'{_HEADERS[roles[0]]}', or give its number with --{role}"
                + (" (none if there is none)" if role == "temperature" else "")
            )
        elif role != "temperature":
            raise InputError(f"no {role} column among {list_columns(sheet.columns)}; name it with "
                             f"--{role}")
    counts = [c for c in sheet.columns if c not in chosen.values() and _COUNT.fullmatch(c.words)]
    if counts and "count" not in choices.columns:
        if len(counts) > 1:
            raise InputError(f"several columns could be the count ({list_columns(counts)}); "
                             "choose one with --count")
        chosen["count"] = counts[0]
    for column in (chosen[role] for role in roles):
        if column.logarithm and not (column.base or choices.log_base):
            raise InputError(f"{quoted(column.title)} holds logarithms, but does not show their "
                             "base; give --log-base 10 or --log-base e")
    return chosen


class Reader:
    """`roles` are the two quantities that each row must give."""

    def __init__(self, sheet: Sheet, roles: Sequence[str], choices: Choices) -> None:
        self.sheet = sheet
        self.choices = choices
        self.headings = headings(sheet)
        with located(sheet, sheet.header_line):
            self.columns = _choose_columns(sheet, roles, choices)
            self.where = [(c, self._column_of(c.column)) for c in choices.where]
            self.runout = [(c, self._column_of(c.column)) for c in choices.runout]
            # None stands for the headings between the rows.
            self.by = [None if name == HEADING and self.headings else self._column_of(name)
                       for name in choices.by]
        self.others = [c for c in sheet.columns if c not in (*self.columns.values(), *self.by)]
        self.warnings = [
            f"{sheet.name}:{note.line}: passed over {quoted(note.text)}, which is not a test"
            for note in sheet.notes
            if not note.is_comment and sheet.header_line and note.line > sheet.header_line
            and not (self.parts_by_heading and not note.is_data)
        ]
        self.warnings += [
            f"{sheet.name}:{line}: passed over the numbers beside the table"
            + (f", here and on {len(sheet.stray_lines) - 1} more of its rows"
               if sheet.stray_lines[1:] else "")
            for line in sheet.stray_lines[:1]
        ]
        self._fill_down(roles[0])
        cells = (row[column] for row in sheet.rows for column in self.columns.values()
                 if column.index not in row.numeric)
        numbers = (split_quantity(runouts.strip_mark(cell)[0])[0] for cell in cells)
        self.mark = choices.decimal or decimal_mark(numbers, sheet.delimiter)

    def _column_of(self, name: str) -> Column:
        if name.lower() in self.columns and not matching(self.sheet.columns, name):
            return self.columns[name.lower()]
        return named_column(self.sheet.columns, name)

    def _fill_down(self, set_role: str) -> None:
        """Completes the columns of conditions and names. With !=, a column may hold remarks on
        single rows, so that alone does not count."""
        used = [self.columns[set_role], self.columns.get("temperature"), *self.by,
                *(column for c, column in self.where if c.relation != "!=")]
        for column in dict.fromkeys(used):
            if column is not None and is_given_once(self.sheet, column):
                self.sheet = filled_down(self.sheet, column)
                self.warnings.append(f"{self.sheet.name}: each empty cell under "
                                     f"{quoted(column.title)} takes the value above it")
        self.warnings += [
            f"{self.sheet.name}: != keeps the rows that are empty under {quoted(column.title)}; if "
            f"they belong to the name above them, add --by {column.index + 1}"
            for _, column in self.where if is_given_once(self.sheet, column)
        ]

    def _mark(self, row: Row, column: Column) -> str | None:
        return "." if column.index in row.numeric else self.mark

    @property
    def parts_by_heading(self) -> bool:
        return None in self.by

    def titles(self) -> list[tuple[str, str]]:
        return [*((role, column.title) for role, column in self.columns.items()),
                *(("group", column.title if column else HEADING) for column in self.by)]

    def _holds(self, row: Row, tests: Sequence[tuple[Condition, Column]]) -> Iterator[bool]:
        return (c.holds(row[column], column, self._mark(row, column)) for c, column in tests)

    def is_selected(self, row: Row) -> bool:
        return all(self._holds(row, self.where))

    def is_runout(self, row: Row) -> bool:
        others = [c for c in self.sheet.columns if c not in self.columns.values()]
        return (any(self._holds(row, self.runout))
                or runouts.is_marked(row, [] if self.runout else others))

    def quantity(self, row: Row, role: str) -> float:
        """In MPa and hours. NaN for a cell that is left blank."""
        column, sizes = self.columns[role], UNITS[dimension_of(role)]
        cell = runouts.strip_mark(row[column])[0] if role == "time" else row[column]
        if cell.lower() in MISSING:
            return math.nan
        number, own_unit = split_quantity(cell)
        if not readings(number) or (own_unit and unit_key(own_unit) not in sizes):
            raise InputError(
                f"the {role} under {quoted(column.title)} must be a number, but found "
                f"{quoted(cell)}" + ("; mark a run-out as in >1000" if own_unit == "*" else "")
                + ("; let a spreadsheet program compute and save it" if cell[0] == "=" else "")
            )
        unit = own_unit or self.choices.units.get(role) or column.unit
        if unit_key(unit) not in sizes:
            fault = f"the unknown unit {quoted(unit)}" if unit else "no unit"
            raise InputError(
                f"the {role} under {quoted(column.title)} has {fault}; give one such as "
                f"{_EXAMPLES[dimension_of(role)]}, in the header or with --{role}-unit"
                + (" (a rate of strain or of travel will not do)" if role == "rate" else ""))
        value = read_number(number, self._mark(row, column))
        if column.logarithm:
            value *= math.log(10) if (column.base or self.choices.log_base) == "10" else 1
            if abs(value) > LARGEST_LOGARITHM:
                raise InputError(f"{quoted(cell)} is too large for the logarithm that "
                                 f"{quoted(column.title)} announces")
            value = math.exp(value)
        value *= sizes[unit_key(unit)]
        if not 0 < value < math.inf:
            raise InputError(
                f"the {role} must be positive and finite, but found {quoted(cell)}"
                + ("; a row holds one sample's time to rupture, not a reading along its creep curve"
                   if role == "time" and value == 0 else ""))
        return value

    def count(self, row: Row) -> int:
        """The number of samples that the row stands for."""
        column = self.columns.get("count")
        if column is None or not row[column]:
            return 1
        count = read_number(row[column], self._mark(row, column)) if readings(row[column]) else -1
        if not 0 <= count <= LARGEST_COUNT or count != int(count):
            raise InputError(
                f"the count under {quoted(column.title)} must be a whole number from 0 to "
                f"{LARGEST_COUNT}, but found {quoted(row[column])}; if the column does not count "
                "samples, give --count none")
        return int(count)

    def group(self, row: Row) -> tuple[str, ...]:
        return tuple(row[column] if column else self.headings[row.line] for column in self.by)

    def temperature(self, row: Row) -> str:
        column = self.columns.get("temperature")
        if column is None:
            return ""
        if row[column].lower() in MISSING:
            raise InputError(f"the temperature under {quoted(column.title)} is missing")
        number, unit = split_quantity(row[column])
        if not readings(number):
            return printable(row[column])
        unit = unit or column.unit
        symbols = {"c": "°C", "celsius": "°C", "f": "°F", "fahrenheit": "°F", "k": "K"}
        symbol = symbols.get(unit_key(unit), printable(unit))
        return f"{read_number(number, self._mark(row, column)):.10g} {symbol}".strip()
