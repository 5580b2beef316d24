"""Builds again after every save: geometry and calculations first, studies and drawings after."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from watchfiles import Change, DefaultFilter, awatch

from partproof.core.errors import PartproofError
from partproof.pipeline.build import build
from partproof.pipeline.job import EXPORTS, Request
from partproof.pipeline.preview import Preview
from partproof.pipeline.project import Project
from partproof.pipeline.results import Results
from partproof.pipeline.runner import Runner

_QUICK = EXPORTS | {"calc", "report"}


async def watch(
    runner: Runner,
    project: Project,
    names: Sequence[str],
    request: Request,
    preview: Preview,
    tell: Callable[[list[Results]], None],
) -> None:
    async def rebuild() -> None:
        preview.note = "Rebuilding: this page shows the state before the last edit."
        runner.counts.update(run=0, cached=0)
        try:
            async with runner.locked():
                targets = project.targets(names)
                quick = replace(request, kinds=_QUICK, interim=True)
                await build(runner, project, [t for t in targets if t.machine], quick, keep_last_good=True)
                preview.reload("Studies, fit check and drawings are still running.")
                results = await build(runner, project, targets, request, keep_last_good=True)
        except (PartproofError, OSError) as error:
            runner.progress.say(str(error))
            preview.reload(f"STALE: the last edit could not be built.\n{error}")
        else:
            errors = [error["message"] for item in results for error in item["errors"]]
            preview.reload("\n".join(["STALE: the last edit could not be built.", *errors]) if errors else "")
            tell(results)

    usual = DefaultFilter()

    def matters(change: Change, name: str) -> bool:
        path = Path(name)
        return usual(change, name) and not path.is_relative_to(runner.out) and not path.name.startswith(".")

    folders = {project.root, *(target.file.parent for target in project.targets(names))}
    work: asyncio.Task[None] | None = None
    try:
        # The first time-out starts the first build, so that no save can fall before the watching began.
        async for changes in awatch(*folders, watch_filter=matters, step=100, rust_timeout=200, yield_on_timeout=True):
            if work and work.done():
                work.result()
            if changes or not work:
                await _cancel(work)
                work = asyncio.create_task(rebuild())
    finally:
        await _cancel(work)


async def _cancel(work: asyncio.Task[None] | None) -> None:
    if work and work.cancel():
        with suppress(asyncio.CancelledError):
            await work
