"""Variants on Dask workers. The project travels with the work, so no file system is shared."""

import asyncio
import io
import os
import tempfile
import threading
import uuid
import zipfile
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError, ToolError
from partproof.pipeline.hashing import digest, installed, package_digest
from partproof.pipeline.project import Project, Target
from partproof.pipeline.results import VERSIONS_SHOWN
from partproof.pipeline.runner import Progress, Runner
from partproof.pipeline.workers import Pool
from partproof.sweep.evaluate import ERROR, Local, Outcome

LARGEST_PROJECT = 200e6  # bytes
CONNECT_SECONDS = 15
WORKER_WAIT_SECONDS = 120

_here = threading.local()


class Cluster:
    def __init__(self, client: Any, project: Project, target: Target, time_limit: float | None) -> None:
        if not target.file.is_relative_to(project.root):
            raise InputError(
                "lies outside the project, so workers cannot have it", file=str(target.file), remedy="Move it in."
            )
        self.client, self.time_limit = client, time_limit
        self.target = replace(target, file=target.file.relative_to(project.root))
        # A task rather than scattered data, so that the scheduler can make it again if its worker dies.
        self.files = client.submit(bytes, _packed(project.root), key=f"project-{uuid.uuid4().hex}")
        self.slots = 2

    async def __call__(self, values: Mapping[str, str], kinds: frozenset[str]) -> Outcome:
        from distributed import KilledWorker

        arguments = (self.files, _software(), self.target, dict(values), kinds, self.time_limit)
        future = self.client.submit(_on_worker, *arguments, key=f"variant-{uuid.uuid4().hex}")
        try:
            outcome: Outcome = await future
        except KilledWorker:
            return Outcome({**values, "verdict": ERROR, "reason": "Every worker that tried it died."}, {}, {})
        except Exception as error:
            if isinstance(error, InputError | ToolError):
                raise
            raise ToolError(f"The step 'cluster' failed: {error!r}. Run the command again to resume.") from None
        finally:
            future.release()
        return outcome


@asynccontextmanager
async def connected(address: str, project: Project, target: Target, time_limit: float | None) -> AsyncIterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise ToolError("The step 'cluster' needs Dask: pip install \"dask[distributed]\".") from None
    try:
        client = await Client(address, asynchronous=True, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ToolError(
            f"The step 'cluster' cannot reach a scheduler at {address} ({error}). Check the address."
        ) from None
    try:
        try:
            await client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
        except TimeoutError:
            raise ToolError(f"The step 'cluster' found no worker at {address}. Start one with `dask worker`.") from None
        cluster = Cluster(client, project, target, time_limit)
        cluster.slots = 2 * sum((await client.nthreads()).values())
        yield cluster
    finally:
        await client.close()


def _software() -> dict[str, str | None]:
    return {name: installed().get(name) for name in VERSIONS_SHOWN if name != "python"} | {
        "partproof": package_digest(".")[:12]
    }


def _packed(root: Path) -> bytes:
    """All but hidden files, environments and output folders."""
    files = []
    for parent, folders, names in os.walk(root, followlinks=True):
        skipped = ("pyvenv.cfg", ".cache/lock")
        folders[:] = [
            n
            for n in sorted(folders)
            if not n.startswith((".", "__")) and not any(Path(parent, n, s).exists() for s in skipped)
        ]
        files += [path for name in sorted(names) if not name.startswith(".") and (path := Path(parent, name)).is_file()]
    if (total := sum(path.stat().st_size for path in files)) > LARGEST_PROJECT:
        message = f"is {total / 1e6:.0f} MB, and the limit for a cluster is {LARGEST_PROJECT / 1e6:g} MB"
        raise InputError(message, file=str(root), remedy="Move large files that no script reads out of the project.")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for path in files:
            archive.writestr(
                zipfile.ZipInfo(path.relative_to(root).as_posix()), path.read_bytes(), zipfile.ZIP_DEFLATED
            )
    return stream.getvalue()


def _on_worker(
    files: bytes,
    software: dict[str, str | None],
    target: Target,
    values: dict[str, str],
    kinds: frozenset[str],
    time_limit: float | None,
) -> Outcome:
    """Each of a Dask worker's threads keeps a warm worker process and a cache of its own."""
    from distributed import get_worker

    if differing := [name for name, version in _software().items() if software.get(name) != version]:
        raise ToolError(
            f"The step 'cluster' found a worker with another {', '.join(differing)}. Install the same versions."
        )
    if not hasattr(_here, "loop"):
        _here.loop, _here.pool = asyncio.new_event_loop(), Pool(1)
        _here.folder = Path(tempfile.mkdtemp(dir=get_worker().local_directory)).resolve()
    project = Project(_here.folder / digest(files)[:16])
    if not project.root.exists():
        zipfile.ZipFile(io.BytesIO(files)).extractall(project.root)

    async def work() -> Outcome:
        runner = Runner(_here.folder, _here.pool, Progress(), time_limit)
        async with runner.locked():
            return await Local(runner, project, replace(target, file=project.root / target.file))(values, kinds)

    outcome: Outcome = _here.loop.run_until_complete(work())
    return outcome
