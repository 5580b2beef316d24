"""Lets a build hand a script the parts and assemblies that are already made."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

Made = TypeVar("Made")
Supplier = Callable[[str, str, Any, Callable[[], Any]], Any]

supplier: ContextVar[Supplier | None] = ContextVar("supplier", default=None)


def obtain(kind: str, name: str, params: Any, make: Callable[[], Made]) -> Made:
    """Outside a build this simply makes the thing."""
    supply = supplier.get()
    return supply(kind, name, params, make) if supply else make()
