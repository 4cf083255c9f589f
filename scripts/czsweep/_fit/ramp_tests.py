"""The table of tensile tests, and which series of creep tests each of its rows belongs to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._messages import InputError, quoted
from . import runouts
from .beta import fit_beta
from .cells import split_quantity
from .choices import Choices
from .columns import matching
from .labels import HEADING, headings
from .pooling import MATERIAL_TITLE
from .reader import Reader, located
from .rows import Source
from .series import Series
from .sheet import Sheet, read_sheet
from .specimens import Specimens

ROLES = ("rate", "strength")


@dataclass(frozen=True)
class RampTest:
    line: int
    rate: float  # In MPa/h.
    strength: float  # In MPa.
    count: int
    temperature: str
    group: tuple[str, ...]

    def belongs_to(self, series: Series) -> bool:
        """What either table does not state is taken to agree."""
        (number, unit), (other, other_unit) = map(split_quantity,
                                                  (self.temperature, series.temperature))
        same_temperature = (
            not self.temperature or not series.temperature or self.temperature == series.temperature
            or (bool(number) and number == other and not (unit and other_unit)))
        return same_temperature and self.group in ((), series.group)


def _shared_choices(sheet: Sheet, specimens: Specimens, own: Choices) -> Choices:
    """Adds the choices for the creep tests that name labels which this table has too."""
    creep = specimens.reader
    measured = [creep.columns["stress"], creep.columns["time"]]
    where = []
    for condition, column in creep.where:
        if column == creep.columns.get("temperature"):
            if any(c.fitness("temperature") for c in sheet.columns):
                where.append(replace(condition, column="temperature"))
        elif column not in measured and matching(sheet.columns, column.name):
            where.append(replace(condition, column=column.name))
    by = [column.name if column else HEADING for column in creep.by]
    has_all = all(matching(sheet.columns, name) or (name == HEADING and headings(sheet))
                  for name in by)
    columns = dict(own.columns)
    for role in ("temperature", "count"):
        if creep.choices.columns.get(role) == "none":
            columns[role] = "none"
        elif role in creep.columns and matching(sheet.columns, creep.columns[role].name):
            columns[role] = creep.columns[role].name
    return replace(own, columns=columns, where=where, by=by if has_all else [])


def read_ramp_tests(source: Source, specimens: Specimens,
                    choices: Choices) -> tuple[list[RampTest], list[str]]:
    """The tests, and warnings."""
    sheet = read_sheet(source, ROLES, list(choices.columns.values()))
    reader = Reader(sheet, ROLES, _shared_choices(sheet, specimens, choices))
    tests, rows, warnings = [], [], list(reader.warnings)
    for row in reader.sheet.rows:
        with located(sheet, row.line):
            if not reader.is_selected(row):
                continue
            rate, strength = reader.quantity(row, "rate"), reader.quantity(row, "strength")
            if math.isnan(rate) or math.isnan(strength):
                missing = "rate" if math.isnan(rate) else "strength"
                warnings.append(f"{sheet.name}:{row.line}: left out, as its {missing} is missing")
            elif reader.is_runout(row):
                warnings.append(f"{sheet.name}:{row.line}: left out, as the sample did not break")
            elif count := reader.count(row):
                tests.append(RampTest(row.line, rate, strength, count, reader.temperature(row),
                                      reader.group(row)))
                rows.append(row)
    if not tests:
        raise InputError(f"{sheet.name}: no row gives the rate and strength of a broken sample"
                         + (" and matches --where" if reader.where else ""))
    warnings += runouts.unknown_remarks(rows, reader.others, reader.sheet, "delete the row")
    # Names that part the creep tests, or that say so themselves, must not be pooled here.
    creep = specimens.reader
    warnings += [
        f"{sheet.name}: tests with different {quoted(column.title)} are fitted together; give both "
        "tables that column, and part them with --by"
        for column in reader.others
        if len({row[column] for row in rows} - {""}) > 1 and (
            MATERIAL_TITLE.fullmatch(column.words) or matching([*filter(None, creep.by)],
                                                               column.name))
    ]
    return tests, warnings


def with_beta(series: Sequence[Series], tests: Sequence[RampTest],
              name: str) -> tuple[list[Series], list[str]]:
    """Each series with the fit of its own tensile tests, and warnings."""
    unmatched = []
    for test in tests:
        owners = [one.title for one in series if test.belongs_to(one)]
        if len(owners) > 1:
            raise InputError(
                f"{name}:{test.line}: this test could belong to {quoted(owners[0])} or "
                f"{quoted(owners[1])}; give the table the column that tells them apart, or choose "
                "one with --where")
        unmatched += [] if owners else [test.line]
    fault = "no creep tests have the temperature and group of this row"
    if len(unmatched) == len(tests):
        raise InputError(f"{name}:{unmatched[0]}: {fault}, or of any other")

    def completed(one: Series) -> Series:
        own = [test for test in tests if test.belongs_to(one)]
        if len({test.temperature for test in own}) > 1:
            raise InputError(f"{name}: the tests have several temperatures, but the creep tests "
                             "state none; give them a column of temperatures too")
        if not own or one.fit is None or not one.fit.has_trend:
            return one
        rate, strength, count = np.array([(t.rate, t.strength, t.count) for t in own]).T
        return replace(one, ramp=fit_beta(one.fit.line, rate, strength, count))

    return list(map(completed, series)), [f"{name}:{line}: left out, as {fault}"
                                          for line in unmatched]
