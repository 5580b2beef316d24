"""Lets a build hand a script the parts and assemblies that are already made."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

Made = TypeVar("Made")
Supplier = Callable[[str, Any, Any, Callable[[], Any]], Any]

supplier: ContextVar[Supplier | None] = ContextVar("supplier", default=None)


def obtain(kind: str, script: Callable[..., Any], params: Any, make: Callable[[], Made]) -> Made:
    """Outside a build this simply makes the thing."""
    supply = supplier.get()
    return supply(kind, script, params, make) if supply else make()
