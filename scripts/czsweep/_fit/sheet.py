"""The table among a file's rows: its header, its body, and the notes around it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._messages import InputError, printable
from .cells import is_number, may_end_title, role_of_unit
from .columns import Column, matching, parse_title
from .rows import SAMPLE, Row, read_rows, split_cells

_TOTAL = re.compile(r"((grand |sub)?totals?|sum|mean|average|avg|median):?", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    name: str
    delimiter: str
    header_line: int | None
    columns: list[Column]
    rows: list[Row]
    notes: list[Row]  # Comments, titles and other lines of text, wherever they stand.


def _title_splits(row: Row, delimiter: str) -> Iterator[list[str]]:
    """The ways to read a line as a header. It may not be delimited as the numbers are."""
    if delimiter != " ":
        yield row.cells
    if row.is_comment or delimiter in " \t":
        yield from (split_cells(row.text, other) for other in "\t;," if other in row.text)
        yield re.split(r"\s{2,}|\t", row.text.strip())
        yield re.findall(r"[^\s\[(][^\[(]*[\[(][^\])]*[\])]|\S+", row.text)
        titles: list[str] = []
        for word in split_cells(row.text, " "):
            if titles and (word[:1] in "[(/" or may_end_title(word)):
                titles[-1] += " " + word
            else:
                titles.append(word)
        yield titles


def _units_in(row: Row) -> list[str]:
    """The cells of a row of units under the header, or nothing if this is no such row."""
    for cells in (row.cells, split_cells(row.text, " ")) if row.is_comment else (row.cells,):
        units = [cell.strip("[]()-") for cell in cells]
        known = [role_of_unit(unit) is not None for unit in units if unit]
        if row.numbers == 0 and (sum(known) >= 2 or known == [True]):
            return units
    return []


def _find_header(rows: Sequence[Row], delimiter: str,
                 wanted: Sequence[str]) -> tuple[Row, list[Column]] | None:
    """The line above the numbers that best names the columns, or the columns that flags ask for."""
    data = [row for row in rows if row.is_data]
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    numbers = Counter(row.numbers for row in data).most_common(1)[0][0]
    start = next(row for row in data if row.numbers >= numbers or len(row.cells) == width)
    candidates = []
    for row, below in zip(rows[:rows.index(start)], rows[1:]):
        units = _units_in(below)
        for titles in _title_splits(row, delimiter):
            if len(titles) < 2 or sum(map(is_number, titles)) >= 2:
                continue
            columns = [
                parse_title(i, f"{title} [{units[i]}]" if any(units[i:i + 1]) else title)
                for i, title in enumerate(titles)
            ]
            fitness = [max(c.fitness(role) for c in columns) for role in ("stress", "time")]
            named = sum(bool(matching(columns, name)) for name in wanted)
            misfit = abs(len(titles) - width)
            if misfit == 0 or named or all(fitness) or (any(fitness) and not row.is_comment):
                merit = (named, all(fitness), len(titles) >= width, sum(fitness), -misfit,
                         not row.is_comment, row.line)
                candidates.append((merit, below if units else row, columns))
    return max(candidates, key=lambda candidate: candidate[0])[1:] if candidates else None


def _check_width(row: Row, width: int, delimiter: str, name: str) -> None:
    extra = row.cells[width:]
    if any(map(is_number, extra)):
        hint = {
            ",": "a number with a decimal comma needs quotes, or semicolons between the cells",
            " ": "a cell that holds a space needs quotes",
        }.get(delimiter, "give every column a title")
        raise InputError(
            f"{name}:{row.line}: {len(row.cells)} cells, but the table has {width} columns; {hint}"
        )


def read_sheet(path: Path, wanted: Sequence[str] = ()) -> Sheet:
    """`wanted` holds column names from the command line, which help to tell the header."""
    name = printable(str(path))
    delimiter, rows = read_rows(path, name)
    header = _find_header(rows[:SAMPLE], delimiter, wanted)
    if header is None:
        first = next(row for row in rows if row.is_data)
        last_above = first.line - 1
        columns = [Column(i, f"column {i + 1}", "", "") for i in range(len(first.cells))]
    else:
        last_above, columns = header[0].line, header[1]

    above = [row.cells for row in rows if row.line <= last_above]
    body, notes = [], []
    for row in rows:
        is_text = row.numbers == 0 and (delimiter == " " or len(row.cells) == 1)
        is_label = len(row.cells) == 1 and role_of_unit(row.cells[0][-1]) == "temperature"
        is_total = any(map(_TOTAL.fullmatch, row.cells))
        is_header = row.line <= last_above or row.cells in above
        if is_header or row.is_comment or is_text or is_label or is_total:
            notes.append(row)
        elif any(re.search(r"\w", cell) for cell in row.cells):  # Not a rule of dashes.
            _check_width(row, len(columns), delimiter, name)
            body.append(row)
    return Sheet(name, delimiter, header[0].line if header else None, columns, body, notes)
