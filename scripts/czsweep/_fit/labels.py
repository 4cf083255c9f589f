"""Labels that a table gives once for a block of rows."""

import bisect
from dataclasses import replace

from .columns import Column, matching
from .runouts import is_remark_title
from .sheet import Sheet

HEADING = "heading"


def is_given_once(sheet: Sheet, column: Column) -> bool:
    """Whether the column has a value on the first row of each block, and blanks below it."""
    cells = [row[column] for row in sheet.rows]
    repeats = any(cell and cell == below for cell, below in zip(cells, cells[1:]))
    return (2 * cells.count("") >= len(cells) > 0 and cells[0] != "" and not repeats
            and not is_remark_title(column))


def filled_down(sheet: Sheet, column: Column) -> Sheet:
    rows = sheet.rows[:1]
    for row in sheet.rows[1:]:
        rows.append(row if row[column] else
                    row.with_cell(column, rows[-1][column], column.index in rows[-1].numeric))
    return replace(sheet, rows=rows)


def headings(sheet: Sheet) -> dict[int, str]:
    """For each row's line, the nearest line of text above it. Empty unless those part the rows."""
    notes = [note for note in sheet.notes if not note.is_data and not sheet.is_header(note)]
    lines = [note.line for note in notes]
    texts = ["", *(" ".join(filter(None, note.cells)) for note in notes)]
    found = {row.line: texts[bisect.bisect(lines, row.line)] for row in sheet.rows}
    return found if len(set(found.values())) > 1 and not matching(sheet.columns, HEADING) else {}
