"""Finished variants on disk, so that a stopped sweep or search resumes without repeating them."""

from collections.abc import Mapping
from typing import Any

from partproof.core.errors import InputError
from partproof.pipeline.cache import Entry
from partproof.pipeline.hashing import digest, installed, package_digest, way_to
from partproof.pipeline.job import EDITED_MEANWHILE
from partproof.pipeline.project import Project, Target
from partproof.pipeline.runner import Present, Runner
from partproof.sweep.evaluate import ERROR, IMPOSSIBLE, Evaluator, Outcome


class Journal:
    """Stands before an evaluator. A record counts only while every file behind it is unchanged."""

    def __init__(self, evaluator: Evaluator, runner: Runner, project: Project, target: Target) -> None:
        self.evaluator, self.cache, self.present = evaluator, runner.cache, Present(project.root)
        self.steps = {"run": 0, "cached": 0}
        self.resumed = 0
        self._scope = [way_to(target.file, project.root), sorted(target.checks or ()), package_digest("."), installed()]
        self._seen: dict[str, Any] = {}

    @property
    def slots(self) -> int:
        return self.evaluator.slots

    async def __call__(self, values: Mapping[str, str], kinds: frozenset[str]) -> Outcome:
        identity = digest(["variant", self._scope, list(values.items()), sorted(kinds)])
        if entry := self.cache.find(identity, self.present):
            self._refuse_if_edited(entry.reads)
            self.resumed += 1
            return Outcome(entry.value, {}, {})
        outcome = await self.evaluator(values, kinds)
        self._refuse_if_edited(outcome.inputs)
        for key, count in outcome.steps.items():
            self.steps[key] += count
        # A step that failed has not said what it read, so such a variant is always tried again.
        if outcome.row["verdict"] not in (ERROR, IMPOSSIBLE):
            self.cache.keep(identity, Entry(outcome.row, {}, outcome.inputs))
        return outcome

    def _refuse_if_edited(self, inputs: Mapping[str, Any]) -> None:
        """Variants of two different designs must not end in one table."""
        for name, state in inputs.items():
            if self._seen.setdefault(name, state) != state or state == EDITED_MEANWHILE:
                remedy = "Run the command again: steps that the edit does not affect are not repeated."
                raise InputError("was changed during the run", file=name.partition(":")[2], remedy=remedy)
