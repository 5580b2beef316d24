"""Refusals that many formulas share."""

import math

from partproof.core import InputError


def positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError(f"is {value:.4g}", key=name, remedy="Give a value above zero.")


def not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise InputError(f"is {value:.4g}", key=name, remedy="Give its size, which is zero or more.")
