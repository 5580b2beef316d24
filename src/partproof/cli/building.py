"""`build`, `check` and `export`: one pipeline, asked for more or less."""

from enum import StrEnum
from typing import Annotated, NoReturn

import typer

from partproof.cli.command import with_common
from partproof.cli.options import Common
from partproof.cli.outcome import finish
from partproof.core.errors import InputError, suggestion
from partproof.pipeline import build as pipeline
from partproof.pipeline.job import CHECKS, EVERYTHING, EXPORTS, Request
from partproof.pipeline.publish import discard_removed_machines
from partproof.pipeline.results import Results
from partproof.pipeline.runner import Runner


class Projection(StrEnum):
    FIRST = "first"
    THIRD = "third"


Machines = Annotated[
    list[str] | None, typer.Argument(metavar="[MACHINE]...", help="Names or variant files. Default: all.")
]
ProjectionOption = Annotated[Projection, typer.Option(help="First-angle or third-angle drawings.")]
Inp = Annotated[bool, typer.Option("--inp", help="Also write each study's last mesh as a CalculiX deck.")]
Only = Annotated[str, typer.Option(metavar="KINDS", help=f"Only some of: {','.join(sorted(EVERYTHING))}.")]


@with_common
def build(
    common: Common,
    machines: Machines = None,
    projection: ProjectionOption = Projection.FIRST,
    inp: Inp = False,
    only: Only = "",
) -> None:
    """Everything: STEP, cut files, drawings, BOM, checks and reports."""
    _run(common, machines, kinds(only, EVERYTHING), projection=projection.value, inp=inp)


@with_common
def check(
    common: Common,
    targets: Annotated[
        list[str] | None, typer.Argument(metavar="[TARGET]...", help="Machines, checks' ids or study files.")
    ] = None,
    inp: Inp = False,
    only: Only = "",
) -> None:
    """Only the checks and their report."""
    _run(common, targets, kinds(only, CHECKS | {"report"}), inp=inp)


@with_common
def export(common: Common, machines: Machines = None, only: Only = "") -> None:
    """Only STEP, cut files and BOM. Works without gmsh."""
    _run(common, machines, kinds(only, EXPORTS))


def kinds(only: str, default: frozenset[str]) -> frozenset[str]:
    chosen = frozenset(filter(None, only.replace(" ", "").split(",")))
    for name in sorted(chosen - EVERYTHING):
        raise InputError(f"'{name}' is not a kind of step", key="--only", remedy=suggestion(name, EVERYTHING))
    return chosen or default


def _run(
    common: Common, names: list[str] | None, wanted: frozenset[str], projection: str = "first", inp: bool = False
) -> NoReturn:
    async def work(runner: Runner) -> tuple[list[Results], dict[str, int]]:
        if not names:
            discard_removed_machines(runner, common.project)
        return await pipeline.build(runner, common.project, targets, request), runner.counts

    targets = common.project.targets(names or [], checks=bool(wanted & CHECKS))
    request = Request(wanted, common.overrides, projection=projection, inp=inp)
    finish(common, *common.run(work))
