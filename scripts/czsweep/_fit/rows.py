"""Rows of text cells, from a workbook, or from text in whatever encoding and delimiter."""

import codecs
import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from statistics import median

from .._messages import InputError, printable, quoted
from .cells import is_number
from .columns import Column
from .workbook import Worksheet, read_worksheets

LARGEST_FILE = 16 << 20
LONGEST_LINE = 10_000
DELIMITERS = "\t;|, "  # A space stands for any run of blanks.
NO_DELIMITER = ""  # That of a workbook.
SAMPLE = 500  # The lines in which the delimiter and the header are sought.
# A spreadsheet's errors, such as #N/A and #DIV/0!, are cells and start no comment.
_HASH = r"#(?!(?:N/A|NV)\b|[A-Z/0]+[!?])"
_COMMENT = re.compile(rf"""\s*"?({_HASH}#*|%+|//|!)""")


@dataclass(frozen=True)
class Row:
    line: int
    text: str  # Without a leading comment mark.
    cells: list[str]  # Without empty ones at the end.
    is_comment: bool = False
    remark: str = ""  # A comment at the end of the line.
    numeric: frozenset[int] = frozenset()  # The cells that a workbook holds as numbers.

    @cached_property
    def numbers(self) -> int:
        return sum(map(is_number, self.cells))

    @property
    def is_data(self) -> bool:
        return not self.is_comment and self.numbers >= 2

    def __getitem__(self, column: Column) -> str:
        return self.cells[column.index] if column.index < len(self.cells) else ""

    def with_cell(self, column: Column, text: str, numeric: bool) -> "Row":
        cells = self.cells + [""] * (column.index + 1 - len(self.cells))
        cells[column.index] = text
        return replace(self, cells=cells,
                       numeric=self.numeric | {column.index} if numeric else self.numeric)


def _decode(data: bytes, name: str) -> str:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: this is an .xls workbook, or one with a password; save it as "
                         "plain .xlsx or CSV")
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
        # As in sweep files, each byte that is not valid UTF-8 is taken as Windows-1252.
        text = re.sub("[\udc80-\udcff]",
                      lambda byte: bytes([ord(byte[0]) & 0xff]).decode("cp1252", errors="replace"),
                      data.decode(errors="surrogateescape"))
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file; save the table as CSV")
    return _normalised(text)


def _normalised(text: str) -> str:
    # NFKC turns no-break spaces, superscripts and full-width digits into plain ones. It would also
    # turn 10³ into 103, so an exponent after a digit is marked first.
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹⁻])", "^", text))
    return re.sub("\r\n?", "\n", re.sub("[\ufeff\u200b]", "", text)).replace("−", "-")


def split_cells(text: str, delimiter: str) -> list[str]:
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
        return Row(line, text, split_cells(text, delimiter), is_comment=True)
    remark = re.search(rf"(?<![{delimiter}\s])\s+{_HASH}|\s#\s", text)
    if remark and '"' not in text:
        cells = split_cells(text[:remark.start()], delimiter)
        return Row(line, text, cells, remark=text[remark.end():])
    return Row(line, text, split_cells(text, delimiter))


def _find_delimiter(lines: Sequence[tuple[int, str]]) -> str:
    """Of those that make data of most lines, the one that finds the most numbers in a typical row,
    and the fewest other cells. A few odd rows must not sway it."""
    data = {
        delimiter: [row for line in lines if (row := _row(*line, delimiter)).is_data]
        for delimiter in DELIMITERS
    }
    most = max(map(len, data.values()))

    # Two tabs in a row may only align the columns. They enclose an empty cell if another line is
    # as wide and has none.
    by_tabs = [split_cells(text, "\t") for _, text in lines]
    fullest = max((len(cells) for cells in by_tabs if all(cells)), default=0)

    def width(row: Row, delimiter: str) -> int:
        has_empty_cells = delimiter == "\t" and len(row.cells) <= fullest
        return sum(map(bool, row.cells)) if has_empty_cells else len(row.cells)

    def merit(delimiter: str) -> tuple[float, float]:
        rows = data[delimiter]
        if 2 * len(rows) <= most:
            return 0, 0
        return median(row.numbers for row in rows), -median(width(row, delimiter) for row in rows)

    return max(DELIMITERS, key=merit)


def _worksheet_rows(worksheet: Worksheet) -> Iterator[Row]:
    for line, values in worksheet:
        cells = [" ".join(_normalised(value).split()) if isinstance(value, str) else f"{value:.15g}"
                 for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if comment := cells and _COMMENT.match(cells[0]):
            cells[0] = cells[0][comment.end():].strip()
        if cells:
            numeric = frozenset(i for i, value in enumerate(values) if isinstance(value, float))
            yield Row(line, " ".join(cells).strip(), cells, bool(comment), numeric=numeric)


def _workbook_rows(data: bytes, name: str, wanted: str | None, option: str) -> list[Row]:
    sheets = {title: list(_worksheet_rows(worksheet))
              for title, worksheet in read_worksheets(data, name).items()}
    if wanted is None:
        found = [title for title, rows in sheets.items() if any(row.is_data for row in rows)]
        if len(found) > 1:
            raise InputError(f"{name}: several sheets hold numbers "
                             f"({', '.join(map(quoted, found))}); choose one with {option}")
        return sheets[found[0]] if found else [row for rows in sheets.values() for row in rows]
    found = [title for title in sheets if title.lower() == wanted.lower()]
    if not found:
        raise InputError(f"{name}: no sheet is called {quoted(wanted)}; give {option} one of "
                         + ", ".join(map(quoted, sheets)))
    return sheets[found[0]]


@dataclass(frozen=True)
class Source:
    path: Path
    worksheet: str | None = None
    option: str = "--sheet"  # The one that names the worksheet.

    @property
    def name(self) -> str:
        return printable(str(self.path))


def read_rows(source: Source) -> tuple[str, list[Row]]:
    """The delimiter, and the rows that are not empty."""
    name = source.name
    try:
        with source.path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot read the file: {error.strerror}") from None
    if len(data) > LARGEST_FILE:
        raise InputError(f"{name}: the file's size is past the limit of {LARGEST_FILE >> 20} MiB")

    if data.startswith(b"PK\x03\x04"):
        delimiter, rows = NO_DELIMITER, _workbook_rows(data, name, source.worksheet, source.option)
    elif source.worksheet is not None:
        raise InputError(f"{name}: this is not a workbook, so it has no sheets; drop "
                         f"{source.option}")
    else:
        lines = list(_lines(_decode(data, name), name))
        delimiter = _find_delimiter(lines[:SAMPLE])
        rows = [row for line in lines if (row := _row(*line, delimiter)).cells]
    if not any(row.is_data for row in rows[:SAMPLE]):
        raise InputError(
            f"{name}: {'no row holds two numbers' if rows else 'the file is empty'}; each test "
            "needs a row with its two numbers, parted by commas, semicolons, tabs or spaces"
        )
    return delimiter, rows
