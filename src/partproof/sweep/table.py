"""Design tables, CSV or XLSX, as people save them: a column for each key and a row for each variant."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError, Problem, suggestion
from partproof.core.textfile import read_text, shown
from partproof.core.tomlfile import plain_key
from partproof.sweep.grid import refuse_if_too_many

LABELS = ("name", "variant", "id", "label")
REMARKS = ("note", "notes", "comment", "comments", "remark", "description")
LARGEST_WORKBOOK = 100e6  # bytes, unpacked
_HEADER_WITHIN = 30  # rows
_NUMBER = re.compile(r"[+\-−]?[\d.,\s']*\d[.,]?([eE][+-]?\d+)?")

Rows = list[tuple[int, list[str]]]


def read_table(path: Path, keys: Collection[str]) -> list[tuple[str, dict[str, str]]]:
    """Each row's name and its values. An empty cell keeps the parameter file's value."""
    readings = _sheets(path) if path.suffix.lower() in (".xlsx", ".xlsm") else _separated(path)
    # Of the sheets, or of the ways to split the text, the one whose header names most keys.
    _, start, rows = max(
        (
            (sum(_heading(cell)[0] in keys for cell in row), -index, rows)
            for rows in readings
            for index, (_, row) in enumerate(rows[:_HEADER_WITHIN])
        ),
        key=lambda found: found[:2],
        default=(0, 0, []),
    )
    if len(rows) < 2 - start:
        raise InputError(
            "has no variants", file=shown(path), remedy="Put the keys in a header row, and values below it."
        )
    (line, header), *body = rows[-start:]
    refuse_if_too_many(len(body), shown(path))
    columns = [_heading(cell) for cell in header]
    problems = [Problem(*fault, shown(path), line) for fault in _header_faults(columns, keys)]
    problems += [
        Problem(*fault, shown(path), at) for at, row in body for fault in _row_faults(columns, row, body, keys)
    ]
    if problems:
        raise InputError(problems[:20])
    return [_variant(columns, row, keys) for _, row in body]


def _heading(cell: str) -> tuple[str, str]:
    """The key and the unit in "Arm.Thickness [mm]"."""
    match = re.fullmatch(r"(.*?)\s*[\[(](.*)[\])]", cell, re.DOTALL)
    return (plain_key(match[1]), match[2].strip().strip("-")) if match else (plain_key(cell), "")


def _header_faults(columns: list[tuple[str, str]], keys: Collection[str]) -> Iterator[tuple[str, str, str]]:
    names = [name for name, _ in columns if name]
    for name in dict.fromkeys(names):
        if name not in (*keys, *LABELS, *REMARKS):
            yield "unknown key", name, suggestion(name, keys, "`partproof params` lists the keys.")
        elif names.count(name) > 1:
            yield "heads two columns", name, "Keep one."
    if not set(names) & set(keys):
        yield "no column is headed by a parameter's key", "", "`partproof params` lists the keys."


def _row_faults(
    columns: list[tuple[str, str]], row: list[str], body: Rows, keys: Collection[str]
) -> Iterator[tuple[str, str, str]]:
    for index, cell in enumerate(row):
        key = columns[index][0] if index < len(columns) else ""
        if cell and not key:
            yield f"'{cell}' has no heading above it", "", "If it is part of a decimal, save the table with semicolons."
        elif key in keys and cell in (_UNCALCULATED, _DATE):
            yield (
                f"the cell holds {cell}",
                key,
                "Type the number as a number, and save the file from a spreadsheet program.",
            )
        elif key in keys and re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            yield (
                f"'{cell}' is ambiguous: the comma may mark decimals or thousands",
                key,
                "Write it with a point, or with none.",
            )
        elif (
            key in keys
            and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell)
            and any(re.fullmatch(r"\d+,\d+", other) for _, cells in body for other in cells)
        ):
            yield f"'{cell}' is ambiguous in a table with decimal commas", key, "Leave out the thousands mark."


def _variant(columns: list[tuple[str, str]], row: list[str], keys: Collection[str]) -> tuple[str, dict[str, str]]:
    cells = [(key, unit, cell) for (key, unit), cell in zip(columns, row, strict=False) if cell]
    name = next((cell for key, _, cell in cells if key in LABELS and key not in keys), "")
    return name, {
        key: f"{cell} {unit}".strip() if _NUMBER.fullmatch(cell) else cell for key, unit, cell in cells if key in keys
    }


def _separated(path: Path) -> Iterator[Rows]:
    text = read_text(path)
    # With one column nothing tells them apart, and a comma is then a decimal mark.
    for delimiter in ";\t|,":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            yield _filled((reader.line_num, row) for row in reader)
        except csv.Error:
            continue


_UNCALCULATED, _DATE = "a formula with no saved result", "a date"


def _sheets(path: Path) -> list[Rows]:
    import openpyxl

    def text(value: Any, formula: Any) -> str:
        if value is None:
            return "" if formula is None else _UNCALCULATED
        if isinstance(value, datetime.date | datetime.time):
            return _DATE
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_WORKBOOK:
                raise ValueError(f"over {LARGEST_WORKBOOK / 1e6:g} MB unpacked")
        books = [
            openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=results)
            for results in (True, False)
        ]
        return [
            _filled(
                (line, list(map(text, *cells)))
                for line, cells in enumerate(islice(zip(values.values, formulas.values, strict=True), 100_000), start=1)
            )
            for values, formulas in zip(*(book.worksheets for book in books), strict=True)
        ]
    except Exception as error:  # openpyxl's failures share no base class
        raise InputError(
            f"is not a readable workbook ({error})", file=shown(path), remedy="Save it as XLSX or CSV."
        ) from None


def _filled(rows: Iterator[tuple[int, list[str]]]) -> Rows:
    tidy = ((line, [cell.strip().strip("\u200b") for cell in row]) for line, row in rows)
    return [(line, row) for line, row in tidy if any(row)]
