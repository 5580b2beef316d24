"""The options that commands share, and the runner that they set up."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from partproof.cli.progress import progress_display
from partproof.core.errors import InputError
from partproof.core.tomlfile import plain_key
from partproof.pipeline.project import SCRIPT_FOLDERS, Project
from partproof.pipeline.runner import Runner
from partproof.pipeline.workers import Pool, usable_cores

Result = TypeVar("Result")


@dataclass(frozen=True)
class Common:
    project_folder: Annotated[
        Path | None, typer.Option("--project", metavar="DIR", help="Default: the nearest folder upwards with params/.")
    ] = None
    out_folder: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="For outputs and cache. Default: the project's build/.")
    ] = None
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a value for this run. Repeatable.")
    ] = None
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, max=256, help="Cores to use. Default: all.")] = None
    time_limit: Annotated[float | None, typer.Option(min=0.1, metavar="SECONDS", help="For any one step.")] = None
    json: Annotated[bool, typer.Option("--json", help="Results on standard output, all else on standard error.")] = (
        False
    )
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the checks as JUnit XML.")] = None
    summary: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write a Markdown summary.")] = None

    @cached_property
    def project(self) -> Project:
        return Project.find(self.project_folder)

    @cached_property
    def out(self) -> Path:
        out = (self.out_folder or self.project.root / "build").resolve()
        among_scripts = any(out.is_relative_to(self.project.root / folder) for folder in SCRIPT_FOLDERS)
        if among_scripts or any(path.is_file() for path in (out, *out.parents)):
            raise InputError("cannot hold the outputs", file=str(out), key="--out", remedy="Give a folder of its own.")
        return out

    @property
    def overrides(self) -> dict[str, str]:
        return key_values(self.settings or (), "--set", "arm.thickness=5")

    def run(self, work: Callable[[Runner], Awaitable[Result]], *, locked: bool = True, quiet: bool = False) -> Result:
        """Do the work on a pool of workers, which end with it however it ends."""

        async def managed(runner: Runner) -> Result:
            try:
                if not locked:
                    return await work(runner)
                async with runner.locked():
                    return await work(runner)
            finally:
                await runner.pool.close()

        with progress_display(quiet=quiet) as progress:
            pool = Pool(self.jobs or min(usable_cores(), 8))
            return asyncio.run(managed(Runner(self.out, pool, progress, self.time_limit)))


def key_values(texts: Sequence[str], option: str, example: str) -> dict[str, str]:
    pairs = {}
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals or not key.strip() or not value.strip():
            raise InputError(f"'{text}' is not KEY=VALUE", key=option, remedy=f"Write it as {option} {example}.")
        pairs[plain_key(key)] = value.strip()
    return pairs
