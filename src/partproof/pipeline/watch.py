"""Builds again after every save: geometry and calculations first, studies and drawings after."""

import asyncio
import os
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from watchfiles import Change, DefaultFilter, awatch

from partproof.core.errors import PartproofError
from partproof.pipeline.build import build
from partproof.pipeline.job import EXPORTS, Request
from partproof.pipeline.outputs import OutputFolder
from partproof.pipeline.preview import Preview
from partproof.pipeline.project import Project, Target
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
    written: Collection[Path] = (),
) -> None:
    """`written` names the files that `tell` writes, which must not set off another build."""
    outside: dict[Path, tuple[int, int] | None] = {}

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
            for path in _inputs_outside(runner, project, targets, folders):
                outside.setdefault(path, _stamp(path))
            tell(results)

    usual = DefaultFilter()

    def matters(change: Change, name: str) -> bool:
        path = Path(name)
        ours = path.is_relative_to(runner.out) or path in written or _is_our_log(path)
        return usual(change, name) and not ours and not path.name.startswith(".")

    folders = {project.root, *(target.file.parent for target in project.targets(names))}
    work: asyncio.Task[None] | None = None
    try:
        # The first time-out starts the first build, so that no save can fall before the watching began.
        async for changes in awatch(*folders, watch_filter=matters, step=100, rust_timeout=200, yield_on_timeout=True):
            if work and work.done():
                work.result()
            before = dict(outside)
            outside.update({path: _stamp(path) for path in before})
            if changes or outside != before or not work:
                await _cancel(work)
                work = asyncio.create_task(rebuild())
    finally:
        await _cancel(work)


def _inputs_outside(
    runner: Runner, project: Project, targets: Sequence[Target], folders: Collection[Path]
) -> list[Path]:
    """Such as a STEP file in a CAD system's folder. These few are polled."""
    names = {name for target in targets for name in OutputFolder(runner.out / target.name, runner.cache).inputs}
    paths = (project.root / name.removeprefix("file:") for name in names if name.startswith("file:"))
    return [path for path in paths if not any(map(path.is_relative_to, folders))]


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        return (status := path.stat()).st_size, status.st_mtime_ns
    return None


def _is_our_log(path: Path) -> bool:
    with suppress(OSError):
        return any(os.path.samestat(path.stat(), os.fstat(stream)) for stream in (1, 2))
    return False


async def _cancel(work: asyncio.Task[None] | None) -> None:
    if work and work.cancel():
        with suppress(asyncio.CancelledError):
            await work
