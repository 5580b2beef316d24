"""`release`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from partproof.cli.building import Projection, ProjectionOption
from partproof.cli.command import with_common
from partproof.cli.looking import Machine
from partproof.cli.options import Common
from partproof.cli.outcome import finish
from partproof.core.errors import InputError
from partproof.core.textfile import shown
from partproof.pipeline.build import build
from partproof.pipeline.job import Request
from partproof.pipeline.results import Results, exit_code
from partproof.pipeline.runner import Runner


@with_common
def release(
    common: Common,
    machine: Machine,
    force: Annotated[
        bool, typer.Option("--force", help="Release though a check does not pass. Marks every sheet.")
    ] = False,
    to: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Default: a new zip in releases/ of the output.")
    ] = None,
    projection: ProjectionOption = Projection.FIRST,
) -> None:
    """One zip for the workshop. Refused while a check does not pass."""
    from partproof.pipeline import release as packing

    project, request = common.project, Request(overrides=common.overrides, projection=projection.value)
    target = project.machine(machine)
    if to and to.exists():
        raise InputError(
            "exists, and a release is never overwritten", file=str(to), key="--to", remedy="Give a new name."
        )

    async def work(runner: Runner) -> tuple[list[Results], dict[str, int], Path | None]:
        results = await build(runner, project, [target], request)
        code, path = exit_code(results), None
        if code == 0 or (code == 1 and force):
            path = await packing.release(runner, project, target, request, forced=code == 1, to=to)
        return results, runner.counts, path

    results, steps, path = common.run(work)
    if path:
        closing = f"Released {shown(path)}" + (f", every sheet marked '{packing.STAMP}'" if exit_code(results) else "")
    elif exit_code(results) == 1:
        closing = "Not released: a check does not pass. Mend it, or use --force, which marks every sheet."
    else:
        closing = "Not released: the build has errors."
    try:
        finish(common, results, steps, release=path and str(path))
    finally:
        print(closing, file=sys.stdout if path and not common.json else sys.stderr)
