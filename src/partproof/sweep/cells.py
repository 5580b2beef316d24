"""The cells of a CSV or XLSX file as text, whatever program saved it."""

import csv
import datetime
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError
from partproof.core.textfile import read_text, shown

LARGEST_WORKBOOK = 100e6  # bytes, unpacked
_MOST_ROWS = 100_000

_RETYPE = "Type the number as a number, and save the file from a spreadsheet program."
_UNCALCULATED, _DATE, UNCLOSED = "a formula with no saved result", "a date", "a quote that is never closed"
#: What stands for a cell that cannot be read, and the remedy.
UNREADABLE = {_UNCALCULATED: _RETYPE, _DATE: _RETYPE, UNCLOSED: "Close it, or it swallows the rows below."}

#: The rows that are not empty, each with its line.
Rows = list[tuple[int, list[str]]]


def readings(path: Path) -> Iterable[Rows]:
    """Each sheet of a workbook, or each way to split a text."""
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise InputError("is in a format that cannot be read", file=shown(path), remedy="Save it as XLSX or CSV.")
    return _sheets(path) if path.suffix.lower() in (".xlsx", ".xlsm") else _separated(path)


def _separated(path: Path) -> Iterator[Rows]:
    text = read_text(path) + "\n\n"  # so the last row is empty, unless a quote is left open
    # With one column nothing tells them apart, and a comma is then a decimal mark.
    for delimiter in ";\t|,":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, row) for row in reader]
        except csv.Error:
            continue
        if last := rows[-1][1]:
            rows[-1] = rows[-2][0] + 1 if rows[1:] else 1, [*last[:-1], UNCLOSED]
        yield _filled(rows)


def _sheets(path: Path) -> list[Rows]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_WORKBOOK:
                raise ValueError(f"over {LARGEST_WORKBOOK / 1e6:g} MB unpacked")
        books = [
            openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=results)
            for results in (True, False)
        ]
        return [_sheet(*pair) for pair in zip(*(book.worksheets for book in books), strict=True)]
    except Exception as error:  # openpyxl's failures share no base class
        raise InputError(
            f"is not a readable workbook ({error})", file=shown(path), remedy="Save it as XLSX or CSV."
        ) from None


def _sheet(values: Any, formulas: Any) -> Rows:
    from openpyxl.utils import range_boundaries

    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state too small a size, and rows would be lost
    pairs = islice(zip(values.values, formulas.values, strict=True), _MOST_ROWS)
    rows = [list(map(_text, *cells)) for cells in pairs]
    # Cells merged down a column show one value for all their rows. The quick reader does not list them.
    with values._get_source() as source:
        merged = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    for left, top, _, bottom in (range_boundaries(cells.decode()) for cells in merged):
        if first := rows[top - 1][left - 1 : left] if top <= len(rows) else []:
            for row in filter(any, rows[top:bottom]):
                row += [""] * (left - len(row))
                row[left - 1] = first[0]
    return _filled(enumerate(rows, start=1))


def _text(value: Any, formula: Any) -> str:
    if value is None:
        return "" if formula is None else _UNCALCULATED
    if isinstance(value, datetime.date | datetime.time):
        return _DATE
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _filled(rows: Iterable[tuple[int, list[str]]]) -> Rows:
    def tidy(cell: str) -> str:
        return " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())

    return [(line, cells) for line, row in rows if any(cells := list(map(tidy, row)))]
