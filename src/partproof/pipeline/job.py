"""One target's run: what is asked of it, and what its steps have given so far."""

import asyncio
from collections.abc import Awaitable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from partproof.pipeline.cache import Entry
from partproof.pipeline.project import Project, Target
from partproof.pipeline.runner import Present, Runner, Step, StepError

Result = TypeVar("Result")

EXPORTS = frozenset({"step", "cut", "bom"})
CHECKS = frozenset({"calc", "fit", "study"})
EVERYTHING = EXPORTS | CHECKS | {"drawing", "report"}
EDITED_MEANWHILE = "edited during the run"


@dataclass(frozen=True)
class Request:
    kinds: frozenset[str] = EVERYTHING
    overrides: Mapping[str, Any] = field(default_factory=dict)
    projection: str = "first"
    #: Printed across every sheet.
    stamp: str = ""
    inp: bool = False
    #: The checks left out are still to come, so the run cannot be a pass yet.
    interim: bool = False


class Job:
    def __init__(self, runner: Runner, project: Project, target: Target, request: Request) -> None:
        self.runner, self.project, self.target, self.request = runner, project, target, request
        self.present = Present(project.root)
        self.overrides: dict[str, Any] = {}
        #: Keys of results.json besides the checks.
        self.facts: dict[str, Any] = {"title": target.name}
        self.checks: list[dict[str, Any]] = []
        self.omitted: list[str] = []
        self.errors: list[StepError] = []
        #: Outputs by their place in the folder: those asked for, and those not asked for but still right.
        self.files: dict[str, str] = {}
        self.still_current: dict[str, str] = {}
        self.scene: str | None = None
        self.views: dict[str, str] = {}
        #: The hash of each file and folder that a step read.
        self.inputs: dict[str, Any] = {}
        self.mistyped = False
        self.counts = {"run": 0, "cached": 0}
        if target.fault:
            self.errors.append(StepError(target.name, target.fault, 2))

    def step(self, kind: str, name: str, given: Mapping[str, Any], **context: Any) -> Step:
        return Step(kind, f"{self.target.name}: {kind} {name}".strip(), given, context)

    async def run(self, step: Step) -> Entry | None:
        """None if the step failed. That is noted, and the other steps go on."""
        try:
            entry = await self.runner.run(step, self.present, self.counts)
        except StepError as error:
            self.errors.append(error)
            return None
        for name, state in entry.reads.items():
            # If two steps saw two states, the results together hold for neither.
            if name.startswith(("file:", "folder:", "scripts:")) and self.inputs.setdefault(name, state) != state:
                self.inputs[name] = EDITED_MEANWHILE
        return entry

    async def produce(self, step: Step, folder: str = "", *, wanted: bool | None = None) -> Entry | None:
        """Run a step that writes outputs. If it is not asked for, only learn which old ones are still right."""
        wanted = step.kind in self.request.kinds if wanted is None else wanted
        entry = await self.run(step) if wanted else self.runner.cached(step, self.present)
        for name, content in entry.files.items() if entry else ():
            if not name.endswith(".pickle"):
                (self.files if wanted else self.still_current)[folder + name] = content
        return entry if wanted else None

    def wants_check(self, kind: str, name: str) -> bool:
        wanted = kind in self.request.kinds and (self.target.checks is None or name in self.target.checks)
        if not wanted:
            self.omitted.append(self.check_id(name))
        return wanted

    def check_id(self, name: str) -> str:
        return f"{self.target.name}/{name}" if self.target.machine else self.target.name

    def add_check(self, name: str, kind: str, record: Mapping[str, Any]) -> None:
        self.checks.append({**record, "id": self.check_id(name), "kind": kind})

    def refuse(self, error: Exception) -> None:
        self.errors.append(StepError(self.target.name, str(error), 2))


async def together(work: Iterable[Awaitable[Result]]) -> list[Result]:
    """As `asyncio.gather`, but an exception or a cancellation first ends the rest."""
    tasks = [asyncio.ensure_future(item) for item in work]
    try:
        return await asyncio.gather(*tasks)
    except BaseException:
        for task in tasks:
            if not task.cancelling():
                task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        raise
