"""What a sweep or a search leaves: its table, its plots, and the winner's variant file."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from partproof.core.paramfile import typed
from partproof.pipeline.hashing import way_to
from partproof.pipeline.release import nested

Row = dict[str, Any]
_LEADING = ("verdict", "best_trade_off", "reason", "not_run", "mass_kg", "cost", "safety_factor", "margin")


def axes_of(rows: Sequence[Row]) -> tuple[str, str]:
    """Mass against the smallest safety factor, or against the smallest margin where there is no study."""
    return "mass_kg", "safety_factor" if any(row.get("safety_factor") is not None for row in rows) else "margin"


def mark_best_trade_offs(rows: Sequence[Row]) -> None:
    """Those passing variants that no other beats in both mass and strength."""
    x, y = axes_of(rows)
    passing = [row for row in rows if row["verdict"] == "pass" and None not in (row.get(x), row.get(y))]
    strongest = None
    for row in rows:
        row["best_trade_off"] = False
    for row in sorted(passing, key=lambda row: (row[x], -row[y])):
        if strongest is None or row[y] > strongest:
            row["best_trade_off"], strongest = True, row[y]


def as_csv(rows: Sequence[Row], keys: Sequence[str]) -> bytes:
    every = list(dict.fromkeys(name for row in rows for name in row))
    # A part whose mass no variant changes would only widen the table.
    steady = {n for n in every if n.startswith("parts.") and len({row[n] for row in rows if n in row}) == 1}
    columns = [
        name for name in dict.fromkeys(["variant", *keys, *_LEADING, *every]) if name in every and name not in steady
    ]
    text = io.StringIO()
    csv.writer(text).writerows(
        [list(map(_cell, columns)), *([_cell(row.get(name)) for name in columns] for row in rows)]
    )
    return text.getvalue().encode()


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.8g}"
    # A spreadsheet would run text that starts like a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def variant_file(path: Path, base: Path, values: Mapping[str, str], purpose: str) -> bytes:
    document = tomlkit.document()
    document.add(tomlkit.comment(" ".join(purpose.split())))
    document["extends"] = way_to(base, path.parent.resolve())
    document.update(nested({key: typed(text) for key, text in values.items()}))
    return tomlkit.dumps(document).encode()
