"""The cells of an Excel workbook."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from .._messages import InputError, quoted

LARGEST_UNPACKED = 128 << 20
MOST_COLUMNS = 1000

Cell = str | float
Worksheet = list[tuple[int, list[Cell]]]  # Numbered rows.


def _duration(moment: datetime.datetime, epoch: datetime.datetime) -> Any:
    """openpyxl 3.0 gives a duration as a date. Excel's 29 February 1900 makes one day ambiguous,
    and that stays a date, which is refused."""
    from openpyxl.utils.datetime import to_excel

    if moment.date() == datetime.date(1900, 2, 28):
        return moment
    return datetime.timedelta(days=to_excel(moment, epoch))


def _content(cell: Any, source: Any) -> Cell:
    """`source` is the cell's formula, which stands in for a value that was never computed."""
    value = cell.value
    if value is None:
        return str(source) if source is not None and cell.data_type == "n" else ""
    if isinstance(value, datetime.datetime) and "[h" in cell.number_format.lower():
        value = _duration(value, cell.parent.parent.epoch)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return f"{value / datetime.timedelta(hours=1):.15e} h"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # A format may show a run-out's number as >1000.
    return f">{value:.15e}" if cell.number_format.startswith(('">', "\\>", ">")) else float(value)


def _rows(values: Any, formulas: Any) -> Worksheet:
    for worksheet in (values, formulas):
        worksheet.reset_dimensions()  # Some programs state them wrongly.
    pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True))
    return [
        (number, [_content(*pair) for pair in zip(cells[:MOST_COLUMNS], sources)])
        for number, (cells, sources) in enumerate(pairs, 1) if cells
    ]


def read_worksheets(data: bytes, name: str) -> dict[str, Worksheet]:
    try:
        import openpyxl
    except ModuleNotFoundError:
        raise OSError(f"{name}: reading a workbook needs openpyxl; install it with `sudo apt-get "
                      "install python3-openpyxl` or `pip install openpyxl`") from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
                raise ValueError(f"it unpacks to more than {LARGEST_UNPACKED >> 20} MiB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions.
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
                for computed in (True, False))
            return {one.title: _rows(one, formulas[one.title]) for one in values.worksheets}
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise.
        raise InputError(f"{name}: cannot read this as an .xlsx workbook ({quoted(str(error))}); "
                         "save it as .xlsx or CSV") from None
