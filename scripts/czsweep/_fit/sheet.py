"""The table among a file's rows: its header, its body, and the notes around it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from .._messages import InputError
from .cells import is_number, may_end_title, role_of_unit
from .columns import Column, matching, parse_title
from .rows import NO_DELIMITER, SAMPLE, Row, Source, read_rows, split_cells

_TOTAL = re.compile(r"((grand |sub)?totals?|sum|mean|average|avg|median):?", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    name: str
    delimiter: str
    header_line: int | None
    columns: list[Column]
    rows: list[Row]
    notes: list[Row]  # Comments, titles and other lines of text, wherever they stand.
    stray_lines: list[int]  # Those with numbers beside the table.

    def is_header(self, row: Row) -> bool:
        """True for the header, its row of units, and their repetitions."""
        return bool(_units_in(row)) or row.line == self.header_line or (
            len(row.cells) > 1 and all(c.title.startswith(row[c]) for c in self.columns))


def _before_gap(cells: Sequence[str], is_content: Callable[[str], bool]) -> Sequence[str]:
    """The cells without those beside the table: after two with content and then an empty one."""
    seen = 0
    for i, cell in enumerate(cells):
        if not cell and seen >= 2:
            return cells[:i]
        seen += is_content(cell)
    return cells


def _title_splits(row: Row, delimiter: str) -> Iterator[list[str]]:
    """The ways to read a line as a header. It may not be delimited as the numbers are."""
    if delimiter != " ":
        yield row.cells
    if delimiter != NO_DELIMITER and (row.is_comment or delimiter in " \t"):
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


def _names_roles(row: Row, roles: Sequence[str]) -> bool:
    """True for a header that has numbers beside it."""
    titles = _before_gap(row.cells, bool)
    return len(titles) < len(row.cells) and not any(map(is_number, titles)) and all(
        any(parse_title(0, title).fitness(role) for title in titles) for role in roles)


def _find_header(rows: Sequence[Row], delimiter: str, roles: Sequence[str],
                 wanted: Sequence[str]) -> tuple[Row, list[Column]] | None:
    """The line above the numbers that best names the columns, or the columns that flags ask for."""
    data = [row for row in rows if row.is_data and not _names_roles(row, roles)]
    if not data:
        return None
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    numbers = Counter(row.numbers for row in data).most_common(1)[0][0]
    start = next(row for row in data if row.numbers >= numbers or len(row.cells) == width)
    candidates = []
    for row, below in zip(rows[:rows.index(start)], rows[1:]):
        units = _units_in(below)
        for titles in _title_splits(row, delimiter):
            if len(titles) < 2 or sum(map(is_number, _before_gap(titles, bool))) >= 2:
                continue
            columns = [
                parse_title(i, f"{title} [{units[i]}]" if any(units[i:i + 1]) else title)
                for i, title in enumerate(titles)
            ]
            fitness = [max(c.fitness(role) for c in columns) for role in roles]
            named = sum(bool(matching(columns, name)) for name in wanted)
            misfit = abs(len(titles) - width)
            if misfit == 0 or named or all(fitness) or (any(fitness) and not row.is_comment):
                merit = (named, all(fitness), len(titles) >= width, sum(fitness), -misfit,
                         not row.is_comment, row.line)
                candidates.append((merit, below if units else row, columns))
    return max(candidates, key=lambda candidate: candidate[0])[1:] if candidates else None


def _has_stray_numbers(row: Row, width: int, delimiter: str, name: str) -> bool:
    """Refuses them if they touch the table, as a cell may then have been split in two."""
    extra = row.cells[width:]
    if not any(map(is_number, extra)):
        return False
    if extra[0] and delimiter != NO_DELIMITER and any(row.cells[:width]):
        hint = {
            ",": "a number with a decimal comma needs quotes, or semicolons between the cells",
            " ": "a cell that holds a space needs quotes",
        }.get(delimiter, "give every column a title")
        raise InputError(
            f"{name}:{row.line}: {len(row.cells)} cells, but the table has {width} columns; {hint}"
        )
    return True


def read_sheet(source: Source, roles: Sequence[str], wanted: Sequence[str] = ()) -> Sheet:
    """`roles` are the columns that the table must have, and `wanted` holds column names from the
    command line. Both help to tell the header."""
    name = source.name
    delimiter, rows = read_rows(source)
    header = _find_header(rows[:SAMPLE], delimiter, roles, wanted)
    if header is None:
        first = next(row for row in rows if row.is_data)
        last_above = first.line - 1
        columns = [Column(i, f"column {i + 1}", "", "") for i in range(len(first.cells))]
    else:
        last_above, columns = header[0].line, header[1]

    above = [row.cells for row in rows if row.line <= last_above]
    body, notes, stray_lines = [], [], []
    for row in rows:
        is_text = row.numbers == 0 and (delimiter == " " or sum(map(bool, row.cells)) == 1)
        is_label = len(row.cells) == 1 and role_of_unit(row.cells[0][-1:]) == "temperature"
        is_total = any(map(_TOTAL.fullmatch, _before_gap(row.cells, is_number)))
        is_header = row.line <= last_above or row.cells in above
        if is_header or row.is_comment or is_text or is_label or is_total:
            notes.append(row)
        elif any(re.search(r"\w", cell) for cell in row.cells):  # Not a rule of dashes.
            if _has_stray_numbers(row, len(columns), delimiter, name):
                stray_lines.append(row.line)
            if any(row.cells[:len(columns)]):
                body.append(row)
    return Sheet(name, delimiter, header[0].line if header else None, columns, body, notes,
                 stray_lines)
