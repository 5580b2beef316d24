"""A machine's prices: what is known of them, and no more."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError, Problem
from partproof.core.tomlfile import Table, TomlFile
from partproof.core.units import split_quantity

_SIGNS = {"CZK": "Kč", "EUR": "€", "GBP": "£", "PLN": "zł", "USD": "$"}


class _PricesFile(Table):
    currency: str
    each: dict[str, Any] = {}  # noqa: RUF012
    extra: dict[str, Any] = {}  # noqa: RUF012


@dataclass(frozen=True)
class Prices:
    currency: str = ""
    each: dict[str, float] = field(default_factory=dict)
    #: Costs that are not parts, such as painting.
    extra: dict[str, float] = field(default_factory=dict)


def price_key(name: str) -> str:
    """Forgives letter case, x for ×, and spaces, hyphens or underscores for one another."""
    plain = unicodedata.normalize("NFKC", name).casefold().replace("×", "x")
    return re.sub(r"(?<=\d) ?x ?(?=\d)", "x", re.sub(r"[-\s_]+", " ", plain)).strip()


def read_prices(path: Path) -> Prices:
    file = TomlFile.read(path)
    given = file.validate(_PricesFile)
    currency = given.currency.strip()
    problems: list[Problem] = []
    if not currency:
        problems.append(file.problem(["currency"], "is empty", 'Name one, such as "EUR".'))
    tables: dict[str, dict[str, float]] = {"each": {}, "extra": {}}
    for table, prices in tables.items():
        for name, value in getattr(given, table).items():
            try:
                if price_key(name) in map(price_key, prices):
                    raise ValueError("is given twice, in two spellings. Keep one")
                prices[name] = _price(value, currency)
            except ValueError as error:
                message, _, remedy = str(error).partition(". ")
                problems.append(file.problem([table, name], message, f"{remedy}."))
    if problems:
        raise InputError(problems)
    return Prices(currency, **tables)


def _price(value: object, currency: str) -> float:
    if isinstance(value, dict):
        raise ValueError("is a table, not a price. Put a name that has a dot in it in quotes")
    if isinstance(value, str):
        own = [re.escape(sign) for sign in (currency, _SIGNS.get(currency.upper(), currency))]
        bare = re.sub(rf"(?i)^\s*({'|'.join(own)})|([,.]-)?\s*({'|'.join(own)})?\s*$", "", value)
        if not re.match(r"\s*[-−+]?[.,]?\d", bare):
            raise ValueError(f'"{value[:60]}" is not a price in {currency}. Write a number, or leave the line out')
        value, unit = split_quantity(bare)
        if unit:
            raise ValueError(f"is in '{unit}', but the file's currency is {currency}. Convert it")
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 1e12 or math.isnan(value):
        raise ValueError(f"{value!r:.60} is not a price. Write a number from zero up, or leave the line out")
    return float(value)
