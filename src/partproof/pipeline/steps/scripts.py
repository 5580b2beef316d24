"""Imports a project's scripts afresh for each step, and notes every file that they read.

Only the schema stays loaded between steps, since it is slow to build and every script rests on it.
"""

import importlib
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from traceback import walk_stack
from types import CodeType, ModuleType
from typing import Any

from partproof.core.errors import InputError
from partproof.core.materials import USER_MATERIALS, own_materials
from partproof.core.params import Params
from partproof.pipeline.hashing import TOOL, digest, state_of
from partproof.pipeline.project import SCRIPT_FOLDERS
from partproof.pipeline.steps.task import Task

_LIBRARIES = (TOOL, *map(Path, {sys.prefix, sys.base_prefix, *(path for path in sys.path if "-packages" in path)}))
_SYSTEM = (Path.home() / ".cache", *map(Path, ("/proc", "/sys", "/dev", "/etc", "/usr/share", "/usr/lib")))

_task: Task | None = None
_schemas: dict[tuple[Path, str], tuple[type[Params], dict[str, ModuleType], dict[str, Any]]] = {}


@contextmanager
def project_scripts(task: Task) -> Iterator[None]:
    """Inside the block the project's modules can be imported, and what they read is noted on the task."""
    global _task
    _install()
    before, path, _task = set(sys.modules), list(sys.path), task
    try:
        task.depends_on(task.root / USER_MATERIALS)
        _stock_made_from(task.reads[f"file:{USER_MATERIALS}"])
        with own_materials(task.root):
            yield
    finally:
        _task, sys.path[:] = None, path
        for name in set(sys.modules) - before:
            if is_project_module(sys.modules[name]):
                del sys.modules[name]


@lru_cache(maxsize=1)
def _stock_made_from(materials: str | None) -> None:
    """Stock parts are remembered with their materials, so another materials file makes them all again."""
    for name in [name for name in sys.modules if name.startswith("partproof.stock.")]:
        for item in vars(sys.modules[name]).values():
            if hasattr(item, "cache_clear"):
                item.cache_clear()


@contextmanager
def files_unwatched() -> Iterator[None]:
    """For the tool's own work, whose scratch files are no inputs."""
    global _task
    task, _task = _task, None
    try:
        yield
    finally:
        _task = task


def is_project_module(module: ModuleType | None) -> bool:
    return isinstance(getattr(getattr(module, "__spec__", None), "loader", None), _Loader)


def schema_of(task: Task, machine: str) -> type[Params]:
    if kept := _schemas.get((task.root, machine)):
        schema, modules, reads = kept
        with files_unwatched():
            fresh = all(
                state_of(name.partition(":")[0], task.root / name.partition(":")[2]) == reads[name] for name in reads
            )
        if fresh:
            sys.modules.update(modules)
            # A kept package would otherwise hand over a submodule of an earlier step, with no import to see.
            for module in modules.values():
                for name, item in list(vars(module).items()):
                    if isinstance(item, ModuleType) and is_project_module(item) and item.__name__ not in modules:
                        delattr(module, name)
            task.reads |= reads
            return schema
    schema = _root_class(importlib.import_module(f"params.{machine}"), machine)
    modules = {name: module for name, module in sys.modules.items() if is_project_module(module)}
    _schemas[task.root, machine] = schema, modules, dict(task.reads)
    return schema


def _root_class(module: ModuleType, machine: str) -> type[Params]:
    """The class named as the machine, or else the only one that is not a section of another."""
    classes = [item for item in vars(module).values() if isinstance(item, type) and issubclass(item, Params)]
    classes = [item for item in classes if is_project_module(sys.modules.get(item.__module__))]
    inner = {field.annotation for item in classes for field in item.model_fields.values()}
    inner |= {base for item in classes for base in item.__bases__}
    wanted = machine.replace("_", "").replace("-", "").lower()
    roots = [item for item in classes if item.__name__.lower() == wanted and item not in inner]
    roots = roots or [item for item in classes if item not in inner]
    if len(roots) != 1:
        remedy = f"Name the class for the whole file {machine.title().replace('_', '')}, and derive it from Params."
        raise InputError("has no one class for the whole machine", file=module.__file__ or "", remedy=remedy)
    return roots[0]


class _Loader(SourceFileLoader):
    """Goes by content, since a .pyc misses an edit of the same length within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        if not self.path.endswith(".py"):
            return _compiled(b"", self.path)
        with files_unwatched():
            source = Path(self.path).read_bytes()
        if _task:
            _task.reads[_task.name_of(Path(self.path))] = digest(source)
        return _compiled(source, self.path)

    def exec_module(self, module: ModuleType) -> None:
        exec(self.get_code(module.__name__), vars(module))


@lru_cache(maxsize=1024)
def _compiled(source: bytes, path: str) -> CodeType:
    return compile(source, path, "exec", dont_inherit=True)


class _Finder:
    """Finds the project's modules: in its root, in any folder that a script adds to sys.path, and the user's own."""

    def __init__(self, *, first: bool) -> None:
        self.first, self.usual = first, set(sys.path)

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        parent, _, last = name.rpartition(".")
        if _task is None or (parent and not is_project_module(sys.modules.get(parent))):
            return None
        folders = list(path or ())
        if not parent:
            # A project's stray `tests/` or `build/` must not hide an installed library of that name.
            folders = [folder for folder in sys.path if folder not in self.usual and not _is_library(Path(folder))]
            folders += [str(_task.root)] * (name in SCRIPT_FOLDERS or not self.first)
        for place in (Path(folder, last) for folder in folders):
            for file, is_package in (
                (place / "__init__.py", True),
                (place.with_name(f"{last}.py"), False),
                (place, True),
            ):
                if file.is_dir() if file == place else file.is_file():
                    inside = [str(place)] if is_package else None
                    return spec_from_file_location(
                        name, file, loader=_Loader(name, str(file)), submodule_search_locations=inside
                    )
        return self._users_own(name) if self.first and not parent else None

    def _users_own(self, name: str) -> ModuleSpec | None:
        """On PYTHONPATH or installed as editable. Such a module changes with no new version to tell of it."""
        others = (finder for finder in sys.meta_path if hasattr(finder, "find_spec") and type(finder) is not _Finder)
        with files_unwatched():
            spec = next(filter(None, (finder.find_spec(name, None) for finder in others)), None)
            if spec is None:
                return None
            inside = list(spec.submodule_search_locations or ())
            place = Path(inside[0] if inside else spec.origin or "")
            in_python = type(spec.loader) is SourceFileLoader or (spec.origin is None and inside)
            if not in_python or _is_library(place) or any(place.parent.glob("*.dist-info")):
                return spec
        file = spec.origin or str(place)
        return spec_from_file_location(
            name, file, loader=_Loader(name, file), submodule_search_locations=inside or None
        )


def _is_library(path: Path) -> bool:
    return any(path.is_relative_to(folder) for folder in _LIBRARIES)


def _note(path: Any, kind: str = "file") -> None:
    if _task is None or not isinstance(path, str | os.PathLike):
        return
    whole = Path(path).absolute()
    inside = whole.is_relative_to(_task.root)
    # The project may itself lie in one of these, as an old revision does in the cache.
    ignored = any(
        whole.is_relative_to(folder) and not (inside and _task.root.is_relative_to(folder))
        for folder in (*_LIBRARIES, *_SYSTEM, _task.cache.folder)
    )
    if not ignored and "__pycache__" not in whole.parts and (kind == "file" or (inside and whole != _task.root)):
        _task.depends_on(whole, kind)
        _drop_schemas_that_read()


def _drop_schemas_that_read() -> None:
    """A schema's module may remember a file that it reads, and the next step would then not be seen to need it."""
    callers = {frame.f_globals.get("__name__") for frame, _ in walk_stack(sys._getframe())}
    for key in [key for key, (_, modules, _) in _schemas.items() if callers & modules.keys()]:
        del _schemas[key]


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if _task is None:
        return
    if event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR):
        _note(arguments[0])
    elif event in ("os.listdir", "os.scandir"):
        _note(arguments[0], "folder")


@cache
def _install() -> None:
    sys.meta_path.insert(0, _Finder(first=True))
    sys.meta_path.append(_Finder(first=False))
    sys.addaudithook(_audit)


@cache
def watch_cad_files() -> None:
    """OpenCASCADE opens files without Python, so its readers are asked to tell."""
    with files_unwatched():
        from OCP.BinTools import BinTools
        from OCP.BRepTools import BRepTools
        from OCP.STEPCAFControl import STEPCAFControl_Reader
        from OCP.STEPControl import STEPControl_Reader

    def telling(read: Any) -> Any:
        def told(*arguments: Any, **named: Any) -> Any:
            for argument in arguments:
                with suppress(ValueError):
                    _note(argument)
            return read(*arguments, **named)

        return told

    for reader in (STEPControl_Reader, STEPCAFControl_Reader):
        reader.ReadFile = telling(reader.ReadFile)
    for tools in (BRepTools, BinTools):
        tools.Read_s = staticmethod(telling(tools.Read_s))
