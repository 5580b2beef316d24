"""A hash of what an assembly or a study is, however it came about.

Where an edit leaves it the same, the costly steps behind it stay cached. So it must differ whenever the
thing does: what it cannot look into, it replaces by `fallback`, a hash of everything the script read.
"""

import dataclasses
import enum
import functools
import hashlib
import sys
from collections.abc import Mapping
from pathlib import PurePath
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np
from pydantic import BaseModel

from partproof.core.params import Params, sections
from partproof.core.worked import Worked, steps_behind
from partproof.model.part import Part
from partproof.pipeline.steps.scripts import is_project_module


class Fingerprint:
    def __init__(self, fallback: str, sources: str, params: Params | None = None, schema: str = "") -> None:
        """`sources` hashes the scripts, `schema` those of `params`, whose values are tracked as they are read."""
        self._fallback, self._sources, self._schema = fallback, sources, schema
        self._sections = {id(section): prefix for prefix, section in sections(params)} if params else {}
        self._seen: dict[int, tuple[Any, str]] = {}

    def __call__(self, item: Any) -> str:
        if isinstance(item, Worked):
            return repr(steps_behind([item]))
        if item is None or isinstance(item, bool | int | float | complex | str | bytes | enum.Enum | PurePath | range):
            return repr(item)
        if id(item) not in self._seen:
            self._seen[id(item)] = item, "cycle"
            text = repr([type(item).__name__, *self._pieces(item)])
            self._seen[id(item)] = item, hashlib.sha256(text.encode()).hexdigest()
        return self._seen[id(item)][1]

    def _pieces(self, item: Any) -> list[Any]:
        if isinstance(item, Part):
            return [item.digest]
        if id(item) in self._sections:
            return [self._sections[id(item)], self._schema]
        if isinstance(item, np.ndarray | np.generic) and item.dtype != object:
            return [item.dtype.str, item.shape, item.tobytes()]
        if isinstance(item, type | ModuleType | BuiltinFunctionType | np.ufunc):
            return [getattr(item, "__qualname__", item.__name__), self._sources if _is_projects(item) else ""]
        own_code: list[Any] = [self._sources] if _is_projects(type(item)) else []
        if isinstance(item, Mapping):
            return own_code + [(self(key), self(value)) for key, value in item.items()]
        if isinstance(item, list | tuple):
            return own_code + list(map(self, item))
        if isinstance(item, set | frozenset):
            return sorted(map(self, item))
        if isinstance(item, BaseModel):
            return own_code + [(name, self(value)) for name, value in item]
        if dataclasses.is_dataclass(item):
            return own_code + [(field.name, self(getattr(item, field.name))) for field in dataclasses.fields(item)]
        return self._code(item)

    def _code(self, item: Any) -> list[Any]:
        if isinstance(item, functools.partial):
            return [self(item.func), self(item.args), self(item.keywords)]
        if isinstance(item, MethodType):
            return [self(item.__func__), self(item.__self__)]
        if isinstance(item, CodeType):
            return [item.co_code, item.co_names, self(item.co_consts)]
        if not isinstance(item, FunctionType):
            return [self._fallback]
        captured = [cell.cell_contents for cell in item.__closure__ or ()]
        pieces = [self(item.__code__), self(captured), self(item.__defaults__), self(item.__kwdefaults__)]
        if is_project_module(sys.modules.get(item.__globals__.get("__name__", ""))):
            used = sorted(_names(item.__code__) & set(item.__globals__))
            pieces += [f"{name} {self(item.__globals__[name])}" for name in used]
        return pieces


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def _is_projects(item: Any) -> bool:
    return is_project_module(item if isinstance(item, ModuleType) else sys.modules.get(getattr(item, "__module__", "")))
