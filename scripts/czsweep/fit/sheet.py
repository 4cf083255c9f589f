"""A table of text cells from a file as a laboratory saved it."""

import codecs
import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import median

from .cells import is_number, role_of_unit
from .columns import Column, matching, parse_title
from .errors import InputError, printable

LARGEST_FILE = 16 << 20
LONGEST_LINE = 10_000
DELIMITERS = "\t;|, "  # A space stands for any run of blanks.
_COMMENT = re.compile(r"""\s*"?(#+|%+|//|!)""")
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|mean|average|avg|median):?", re.IGNORECASE)
_SAMPLE = 500  # The lines in which the delimiter and the header are sought.


@dataclass(frozen=True)
class Row:
    line: int
    text: str  # Without a leading comment mark.
    cells: list[str]  # Without empty ones at the end.
    is_comment: bool = False
    remark: str = ""  # A comment at the end of the line.

    @cached_property
    def numbers(self) -> int:
        return sum(map(is_number, self.cells))

    @property
    def is_data(self) -> bool:
        return not self.is_comment and self.numbers >= 2

    def __getitem__(self, column: Column) -> str:
        return self.cells[column.index] if column.index < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    name: str
    delimiter: str
    header_line: int | None
    columns: list[Column]
    rows: list[Row]
    notes: list[Row]  # Comments, titles and other lines of text, wherever they stand.


def _decode(data: bytes, name: str) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name}: this is a spreadsheet workbook; save it as CSV")
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.count(0) > len(data) / 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{name}: this is not valid text; save it as UTF-8") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file; save the table as CSV")
    # NFKC turns no-break spaces, superscripts and full-width digits into plain ones. It would also
    # turn 10³ into 103, so an exponent after a digit is marked first.
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹⁻])", "^", text))
    return re.sub("\r\n?", "\n", re.sub("[\ufeff\u200b]", "", text)).replace("−", "-")


def _split(text: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        text = re.sub(r"([>≥]) +", r"\1", text.replace("\t", " ").strip())
    reader = csv.reader([text.replace("\n", " ")], delimiter=delimiter, skipinitialspace=True)
    cells = [cell.strip() for cell in next(reader, [])]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _lines(text: str, name: str) -> Iterator[tuple[int, str]]:
    """Numbered lines. One that a quoted cell continues is joined to the next."""
    quoted_cell = r'(?:^|(?<=[,;\t|]))"(?:[^"]|""){0,1000}"(?=[,;\t|]|$)'
    number = 1
    for match in re.finditer(rf"(?:{quoted_cell}|[^\n]){{0,{LONGEST_LINE}}}(\n|\Z)?", text, re.M):
        if match[1] is None or len(match[0]) > LONGEST_LINE:
            raise InputError(f"{name}:{number}: a line passes the limit of {LONGEST_LINE} "
                             "characters")
        if match[0].strip():
            yield number, match[0].rstrip("\n")
        number += match[0].count("\n")


def _row(line: int, text: str, delimiter: str) -> Row:
    if comment := _COMMENT.match(text):
        text = text[:comment.start(1)] + text[comment.end():]
        return Row(line, text, _split(text, delimiter), is_comment=True)
    if '"' not in text and (remark := re.search(rf"(?<![{delimiter}\s])\s+#|\s#\s", text)):
        return Row(line, text, _split(text[:remark.start()], delimiter), remark=text[remark.end():])
    return Row(line, text, _split(text, delimiter))


def _find_delimiter(lines: Sequence[tuple[int, str]]) -> str:
    """Of those that make data of most lines, the one that finds the most numbers in a typical row,
    and the fewest other cells. A few odd rows must not sway it."""
    data = {
        delimiter: [row for line in lines if (row := _row(*line, delimiter)).is_data]
        for delimiter in DELIMITERS
    }
    most = max(map(len, data.values()))

    def merit(delimiter: str) -> tuple[float, float]:
        rows = data[delimiter]
        if 2 * len(rows) <= most:
            return 0, 0
        return median(row.numbers for row in rows), -median(len(row.cells) for row in rows)

    return max(DELIMITERS, key=merit)


def _title_splits(row: Row, delimiter: str) -> Iterator[list[str]]:
    """The ways to read a line as a header. It may not be delimited as the numbers are."""
    if delimiter != " ":
        yield row.cells
    if row.is_comment or delimiter in " \t":
        yield from (_split(row.text, other) for other in "\t;," if other in row.text)
        yield re.split(r"\s{2,}|\t", row.text.strip())
        yield re.findall(r"[^\s\[(][^\[(]*[\[(][^\])]*[\])]|\S+", row.text)
        titles: list[str] = []
        for word in _split(row.text, " "):
            is_unit = role_of_unit(word) and (len(word) > 1 or word in "hsdCKF")
            if titles and (word[:1] in "[(/" or is_unit):
                titles[-1] += " " + word
            else:
                titles.append(word)
        yield titles


def _units_in(row: Row) -> list[str]:
    """The cells of a row of units under the header, or nothing if this is no such row."""
    for cells in (row.cells, _split(row.text, " ")) if row.is_comment else (row.cells,):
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
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot read the file: {error.strerror}") from None
    if len(data) > LARGEST_FILE:
        raise InputError(f"{name}: the file's size is past the limit of {LARGEST_FILE >> 20} MiB")

    lines = list(_lines(_decode(data, name), name))
    delimiter = _find_delimiter(lines[:_SAMPLE])
    rows = [row for line in lines if (row := _row(*line, delimiter)).cells]
    if not any(row.is_data for row in rows[:_SAMPLE]):
        raise InputError(
            f"{name}: {'no row holds two numbers' if rows else 'the file is empty'}; each test "
            "needs a row with a stress and a time, parted by commas, semicolons, tabs or spaces"
        )
    header = _find_header(rows[:_SAMPLE], delimiter, wanted)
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
