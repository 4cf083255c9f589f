"""From a sheet of cells to creep tests: a stress in MPa and a time in hours for each row."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import pandas as pd

from .._messages import InputError, quoted
from . import runouts
from .choices import Choices
from .columns import Column
from .labels import HEADING, filled_down, is_given_once
from .reader import Reader, located
from .rows import Row, Source
from .sheet import Sheet, read_sheet

ROLES = ("stress", "time")
_MAY_BE_COUNT = re.compile(r"n|num|number|weights?|freq(uency)?|rep(licate|eat)s", re.IGNORECASE)


@dataclass(frozen=True)
class Specimens:
    name: str
    columns: list[tuple[str, str]]  # The role and title of each that was used.
    table: pd.DataFrame  # stress (MPa), time (h), temperature (a label), group, runout, count
    labels: dict[str, list[str]]  # By title, the other columns' cells for each row of the table.
    lacks_temperature: bool  # No column has it, and the user did not say so.
    warnings: list[str]
    reader: Reader
    broken_rows: list[Row]

    def remark_warnings(self, label_titles: Collection[str]) -> list[str]:
        """`label_titles` are those of columns that are known to hold names and not remarks."""
        columns = [column for column in self.reader.others
                   if column.title not in label_titles or runouts.is_remark_title(column)]
        return runouts.unknown_remarks(self.broken_rows, columns, self.reader.sheet)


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


def _labels(reader: Reader, rows: Sequence[Row]) -> dict[str, list[str]]:
    """The columns that could name groups. Other measures of the life cannot."""
    labels = {}
    for column in reader.others:
        if not runouts.tells_runouts(column) and not column.measures_life:
            sheet = reader.sheet
            sheet = filled_down(sheet, column) if is_given_once(sheet, column) else sheet
            cells = {row.line: row[column] for row in sheet.rows}
            labels[column.title or str(column.index + 1)] = [cells[row.line] for row in rows]
    if reader.headings:
        labels[HEADING] = [reader.headings[row.line] for row in rows]
    return labels


def _count_warnings(reader: Reader, rows: Sequence[Row]) -> list[str]:
    if "count" in (*reader.columns, *reader.choices.columns):
        return []
    return [
        f"{reader.sheet.name}: each row counts as one sample; if {quoted(column.title)} holds the "
        f"number of samples, give --count {column.index + 1}, and if not, --count none"
        for column in reader.others
        if _MAY_BE_COUNT.fullmatch(column.title) and _holds_counts(column, rows)
    ]


def _holds_counts(column: Column, rows: Sequence[Row]) -> bool:
    """Whole numbers that repeat, unlike serial numbers, and are not all 1."""
    cells = [row[column] for row in rows]
    return all(map(str.isdigit, cells)) and len(set(cells)) < len(cells) and set(cells) != {"1"}


def read_specimens(source: Source, choices: Choices, censor: bool) -> Specimens:
    reader = Reader(read_sheet(source, ROLES, list(choices.columns.values())), ROLES, choices)
    sheet, warnings = reader.sheet, list(reader.warnings)
    lacks_temperature = "temperature" not in (*reader.columns, *choices.columns)
    if lacks_temperature and not reader.parts_by_heading and sheet.rows:
        _refuse_hidden_temperatures(sheet)

    records, rows, broken, selected = [], [], [], 0
    for row in sheet.rows:
        with located(sheet, row.line):
            if not reader.is_selected(row):
                continue
            selected += 1
            stress, time = reader.quantity(row, "stress"), reader.quantity(row, "time")
            runout = runouts.strip_mark(row[reader.columns["time"]])[1] or reader.is_runout(row)
            if math.isnan(stress) or (math.isnan(time) and not runout):
                missing = "stress" if math.isnan(stress) else "time"
                warnings.append(f"{sheet.name}:{row.line}: left out, as its {missing} is missing")
                continue
            if math.isnan(time) and censor:
                warnings.append(f"{sheet.name}:{row.line}: this run-out is left out, as it has no "
                                "time; give the time at which its test stopped, as in >1000")
            if count := reader.count(row):
                records.append((stress, time, reader.temperature(row), reader.group(row), runout,
                                count))
                rows.append(row)
                broken += [] if runout else [row]
    if not records:
        cause = "matches --where" if sheet.rows and not selected else "has both a stress and a time"
        raise InputError(f"{sheet.name}: no row {cause}")
    if not choices.runout:
        runouts.check_status(broken, reader.others, sheet.name)
    table = pd.DataFrame(records,
                         columns=["stress", "time", "temperature", "group", "runout", "count"])
    return Specimens(sheet.name, reader.titles(), table, _labels(reader, rows), lacks_temperature,
                     warnings + _count_warnings(reader, rows), reader, broken)
