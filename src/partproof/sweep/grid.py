"""`--vary key=3:8:1` and `--vary key=a,b`: the values that each key takes."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import product

from partproof.core.errors import InputError
from partproof.core.units import split_quantity

LARGEST_SWEEP = 10_000  # variants
STEPS_WITHOUT_A_STEP = 20  # at least

Grid = dict[str, list[str]]
#: A variant, as the index of each key's value.
Point = tuple[int, ...]


def grid_of(vary: Mapping[str, str]) -> Grid:
    try:
        return {key: _range(key, text) if ":" in text else _list(text) for key, text in vary.items()}
    except ValueError as error:
        raise InputError(str(error), key="--vary", remedy="Write key=FIRST:LAST:STEP, or key=a,b,c.") from None


def size(grid: Grid) -> int:
    return math.prod(map(len, grid.values()))


def refuse_if_too_many(count: int, key: str) -> None:
    if count > LARGEST_SWEEP:
        message = f"this is {count} variants, and the limit is {LARGEST_SWEEP}"
        raise InputError(message, key=key, remedy="Use larger steps or fewer keys, or `partproof optimize`.")


def every_variant(grid: Grid) -> Iterator[dict[str, str]]:
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def described(values: Mapping[str, str]) -> str:
    return ", ".join(f"{key}={value}" for key, value in values.items())


def _list(text: str) -> list[str]:
    """Semicolons part the values where commas mark decimals."""
    values = [value.strip() for value in text.split(";" if ";" in text else ",")]
    if not all(values):
        raise ValueError(f"'{text}' has an empty value")
    return list(dict.fromkeys(values))


def _range(key: str, text: str) -> list[str]:
    pieces = [split_quantity(piece) for piece in text.split(":")]
    units = {unit for _, unit in pieces if unit}
    if len(pieces) > 3 or len(units) > 1 or not all(math.isfinite(number) for number, _ in pieces):
        raise ValueError(f"'{text}' is not a range in one unit")
    first, last, *given = (Decimal(repr(number)) for number, _ in pieces)
    step = given[0] if given else _round_step(first, last, whole="." not in text and "," not in text)
    if not step or (last - first) / step < 0:
        raise ValueError(f"'{text}' never gets from its first value to its last")
    refuse_if_too_many(count := int((last - first) / step) + 1, f"--vary {key}")
    return [f"{(first + index * step).normalize():f} {''.join(units)}".strip() for index in range(count)]


def _round_step(first: Decimal, last: Decimal, *, whole: bool) -> Decimal:
    """1, 2 or 5 times a power of ten; whole if the ends were typed as whole numbers."""
    most = abs(last - first) / STEPS_WITHOUT_A_STEP or Decimal(1)
    step = max(s for digit in (1, 2, 5) if (s := Decimal(digit).scaleb(most.adjusted())) <= most)
    return max(step, Decimal(whole)).copy_sign(last - first)
