"""The bill of materials: counted from the assembly, priced from a file."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError
from partproof.export.blank import blank_size
from partproof.export.prices import Prices, price_key, read_prices
from partproof.model.assembly import Assembly
from partproof.model.part import Part

Line = dict[str, Any]


def bom_lines(assembly: Assembly) -> list[Line]:
    """Made parts and then bought ones, each by name. The item numbers are those of the drawing's balloons."""
    by_name: dict[str, list[Part]] = defaultdict(list)
    for leaf in assembly.leaves():
        if leaf.part.process != "reference":
            by_name[leaf.part.name].append(leaf.part)
    groups = sorted(by_name.values(), key=lambda parts: (not parts[0].made, _natural(parts[0].name), parts[0].name))
    return [_line(item, parts) for item, parts in enumerate(groups, start=1)]


def bill_of_materials(assembly: Assembly, prices: Path | None) -> dict[str, Any]:
    """`cost` sums the prices that are known, and is None if none is. `missing_prices` names the lines left out."""
    known = read_prices(prices) if prices else Prices()
    each = {price_key(name): price for name, price in known.each.items()}
    lines = bom_lines(assembly)
    for line in lines:
        if (price := each.get(price_key(line["name"]))) is not None:
            line.update(price=price, total_price=round(price * line["count"], 6))
    costs = [line["total_price"] for line in lines if line["price"] is not None] + list(known.extra.values())
    used = {price_key(line["name"]) for line in lines}
    return {
        "lines": lines,
        "extra": [{"name": name, "price": price} for name, price in known.extra.items()],
        "count": sum(line["count"] for line in lines),
        "mass_kg": sum(line["total_mass_kg"] for line in lines),
        "cost": round(sum(costs), 6) if costs else None,
        "currency": known.currency,
        "missing_prices": [line["name"] for line in lines if line["price"] is None],
        "unused_prices": [name for name in known.each if price_key(name) not in used],
    }


def write_bom(bom: dict[str, Any], folder: Path) -> None:
    from partproof.export.spreadsheet import write_csv, write_xlsx  # openpyxl is slow to load

    rows = _rows(bom)
    write_csv(rows, folder / "bom.csv")
    write_xlsx(rows, folder / "bom.xlsx", "Bill of materials")


def _line(item: int, parts: Sequence[Part]) -> Line:
    """Parts of one name may differ in shape, as a spring does at two lengths, but not in what is ordered."""
    kinds = {(part.process, part.material.name if part.material else "") for part in parts}
    if len(kinds) > 1:
        described = " and ".join(" ".join(kind).strip() for kind in sorted(kinds))
        raise InputError(f"names two different parts: {described}", key=parts[0].name, remedy="Rename one of them.")
    part, (process, material), mass = parts[0], kinds.pop(), sum(part.mass for part in parts)
    return {
        "item": item,
        "name": part.name,
        "title": part.title,
        "number": part.number,
        "count": len(parts),
        "kind": "made" if part.made else "bought",
        "material": material,
        "process": process if part.made else "",
        "blank": blank_size(part) if part.made else "",
        "mass_kg": mass / len(parts),
        "total_mass_kg": mass,
        "price": None,
        "total_price": None,
    }


def _natural(name: str) -> list[Any]:
    """So that M6×8 comes before M6×10."""
    return [
        float(piece) if place % 2 else piece
        for place, piece in enumerate(re.split(r"(\d+(?:\.\d+)?)", name.casefold()))
    ]


def _rows(bom: dict[str, Any]) -> list[list[Any]]:
    texts = ("item", "name", "number", "count", "kind", "material", "process", "blank")
    columns = (*texts, "mass_kg", "total_mass_kg", "price", "total_price", "currency")
    missing = len(bom["missing_prices"])
    money = {"currency": bom["currency"]}
    records = [
        *(line | (money if line["price"] is not None else {}) for line in bom["lines"]),
        *({"name": extra["name"], "kind": "extra", "total_price": extra["price"]} | money for extra in bom["extra"]),
        {
            "name": f"Total (no price for {missing} of {len(bom['lines'])} items)" if missing else "Total",
            "count": bom["count"],
            "total_mass_kg": bom["mass_kg"],
            "total_price": bom["cost"],
        }
        | money,
    ]
    return [list(columns), *([_cell(record.get(column, "")) for column in columns] for record in records)]


def _cell(value: Any) -> Any:
    return "missing" if value is None else round(value, 6) if isinstance(value, float) else value
