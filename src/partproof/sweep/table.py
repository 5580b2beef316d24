"""Design tables, CSV or XLSX, as people save them: a column for each key and a row for each variant."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from partproof.core.errors import InputError, Problem, suggestion
from partproof.core.textfile import shown
from partproof.core.tomlfile import plain_key
from partproof.core.units import is_unit
from partproof.sweep.cells import UNCLOSED, UNREADABLE, readings
from partproof.sweep.grid import refuse_if_too_many

LABELS = ("name", "variant", "id", "label")
REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
_TOTALS = ("total", "totals", "sum", "grand_total")
_HEADER_WITHIN = 30  # rows
_NUMBER = re.compile(r"[+\-−]?[\d.,\s']*\d[.,]?([eE][+-]?\d+)?")

#: Each column's key and unit.
Columns = list[tuple[str, str]]
#: A message, its key and its remedy.
Fault = tuple[str, str, str]


def read_table(path: Path, keys: Collection[str]) -> list[tuple[str, dict[str, str]]]:
    """Each row's name and its values. An empty cell keeps the parameter file's value."""
    # Of the sheets, or of the ways to split the text, the one whose header names most keys.
    _, start, rows = max(
        (
            (sum(_heading(cell)[0] in keys for cell in row), -index, rows)
            for rows in readings(path)
            for index, (_, row) in enumerate(rows[:_HEADER_WITHIN])
        ),
        key=lambda found: found[:2],
        default=(0, 0, [(1, [])]),
    )
    (line, header), *body = rows[-start:]
    columns = [_heading(cell) for cell in header]
    if body and (with_units := _with_units(columns, body[0][1], keys)):
        columns, body = with_units, body[1:]
    body = [(at, row) for at, row in body if row != header and not row[0].startswith("```")]
    if not body:
        raise InputError(
            "has no variants", file=shown(path), remedy="Put the keys in a header row, and values below it."
        )
    refuse_if_too_many(len(body), shown(path))
    commas = any(re.fullmatch(r"\d+,\d+", cell) for _, row in body for cell in row)
    problems = [Problem(*fault, shown(path), line) for fault in _header_faults(columns, keys)]
    problems += [
        Problem(*fault, shown(path), at) for at, row in body for fault in _row_faults(columns, row, keys, commas)
    ]
    if problems:
        raise InputError(problems[:20])
    return [_variant(columns, row, keys) for _, row in body]


def _heading(cell: str) -> tuple[str, str]:
    """The key and the unit in "Arm.Thickness [mm]"."""
    match = re.fullmatch(r"(.*?)\s*[\[(](.*)[\])]", cell)
    return (plain_key(match[1]), match[2].strip().strip("-")) if match else (plain_key(cell), "")


def _with_units(columns: Columns, row: list[str], keys: Collection[str]) -> Columns | None:
    """If the row gives the columns' units. Taken for a variant, it would leave inches read as millimetres."""
    units = [re.sub(r"^[\[(](.*)[\])]$", r"\1", cell).strip() for cell in row[: len(columns)]]
    units += [""] * (len(columns) - len(units))
    given = [unit for (key, _), unit in zip(columns, units, strict=True) if unit and key in keys]
    # One letter alone may as well be a choice, such as series A.
    if not any(len(unit) > 1 or unit in "-°%Nm" for unit in given) or not all(u == "-" or is_unit(u) for u in given):
        return None
    return [(key, own or unit.strip("-")) for (key, own), unit in zip(columns, units, strict=True)]


def _header_faults(columns: Columns, keys: Collection[str]) -> Iterator[Fault]:
    names = [name for name, _ in columns if name]
    for name in dict.fromkeys(names):
        if name not in (*keys, *LABELS, *REMARKS):
            yield "unknown key", name, suggestion(name, keys, "`partproof params` lists the keys.")
        elif names.count(name) > 1:
            yield "heads two columns", name, "Keep one."
    if not set(names) & set(keys):
        yield "no column is headed by a parameter's key", "", "`partproof params` lists the keys."


def _row_faults(columns: Columns, row: list[str], keys: Collection[str], decimal_commas: bool) -> Iterator[Fault]:
    for index, cell in enumerate(row):
        key = columns[index][0] if index < len(columns) else ""
        if cell in UNREADABLE and (key in keys or cell == UNCLOSED):
            yield f"the cell holds {cell}", key, UNREADABLE[cell]
        elif cell and not key:
            yield f"'{cell}' has no heading above it", "", "If it is part of a decimal, save the table with semicolons."
        elif key not in keys:
            if key in LABELS and plain_key(cell).rstrip(":") in _TOTALS:
                yield f"'{cell}' looks like a row of totals", key, "Remove the row, or give it another name."
        elif re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            message = f"'{cell}' is ambiguous: the comma may mark decimals or thousands"
            yield message, key, "Write it with a point, or with none."
        elif decimal_commas and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell):
            yield f"'{cell}' is ambiguous in a table with decimal commas", key, "Leave out the thousands mark."


def _variant(columns: Columns, row: list[str], keys: Collection[str]) -> tuple[str, dict[str, str]]:
    cells = [(key, unit, cell) for (key, unit), cell in zip(columns, row, strict=False) if cell]
    name = next((cell for key, _, cell in cells if key in LABELS and key not in keys), "")
    return name, {
        key: f"{cell} {unit}".strip() if _NUMBER.fullmatch(cell) else cell for key, unit, cell in cells if key in keys
    }
