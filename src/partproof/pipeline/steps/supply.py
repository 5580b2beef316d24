"""Runs one of a machine's scripts with tracked parameters and with the parts already made."""

import importlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from partproof.core import tracking
from partproof.core.params import Params, track
from partproof.model import store
from partproof.pipeline.hashing import digest
from partproof.pipeline.steps.failures import BlockedError
from partproof.pipeline.steps.parameters import tracked_values
from partproof.pipeline.steps.scripts import project_scripts, schema_of, watch_cad_files
from partproof.pipeline.steps.task import Task


@dataclass
class Stage:
    """One script, ready to be called."""

    task: Task
    params: Params
    made: dict[str, Any]
    #: A hash of the files behind the schema.
    schema: str
    function: Any = None
    _had: dict[Any, tuple[Any, set[str]]] = field(default_factory=dict)

    def call(self) -> Any:
        return self.function(self.params)

    @property
    def title(self) -> str:
        first_line = (self.function.__doc__ or "").strip().partition("\n")[0].rstrip(".")
        return first_line or self.function.__name__.replace("_", " ").capitalize()

    @property
    def file(self) -> str:
        return str(getattr(self.function, "__wrapped__", self.function).__code__.co_filename)

    def supply(self, kind: str, script: Any, params: Any, make: Callable[[], Any]) -> Any:
        if params is not self.params:
            return make()
        name = f"{kind}:{script.__name__}"
        stored = self.made.get(name)
        if stored and script is _function(stored["script"]):
            if "file" not in stored:
                raise BlockedError(name)
            self.task.reads[name] = stored["digest"]
            if script not in self._had:
                self._had[script] = self.task.load(stored["file"]), set()
        elif script not in self._had:
            with tracking.recording() as keys:
                self._had[script] = make(), keys
        tracking.note(self._had[script][1])
        return self._had[script][0]

    @contextmanager
    def noting_params(self) -> Iterator[None]:
        values = tracked_values(self.params)
        with tracking.recording() as keys:
            yield
        self.task.reads |= {f"param:{key}": values[f"param:{key}"] for key in keys}


@contextmanager
def staged(task: Task, machine: str, script: dict[str, str], params: str, made: dict[str, Any]) -> Iterator[Stage]:
    watch_cad_files()
    with project_scripts(task):
        schema_of(task, machine)
        stage = Stage(task, task.load(params), made, digest(task.reads))
        track(stage.params)
        stage.function = getattr(importlib.import_module(script["module"]), script["attribute"])
        token = store.supplier.set(stage.supply)
        try:
            yield stage
        finally:
            store.supplier.reset(token)


def _function(script: dict[str, str]) -> Any:
    """The undecorated function, if its module is loaded. Another of the same name is not it."""
    return getattr(getattr(sys.modules.get(script["module"]), script["attribute"], None), "__wrapped__", None)
