"""`watch`."""

import sys
from typing import Annotated
from urllib.parse import quote

import typer

from partproof.cli import INTERRUPTED
from partproof.cli.building import Machines, Projection, ProjectionOption
from partproof.cli.command import with_common
from partproof.cli.options import Common
from partproof.cli.outcome import print_checks, print_json, tally, write_summaries
from partproof.pipeline.job import Request
from partproof.pipeline.results import Results, combined
from partproof.pipeline.runner import Runner


@with_common
def watch(
    common: Common,
    machines: Machines = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="Default: 8765, or any free one.")] = None,
    projection: ProjectionOption = Projection.FIRST,
) -> None:
    """Rebuilds on every save, and serves a report that reloads itself. Ctrl-C ends it."""
    from partproof.pipeline import watch as watching
    from partproof.pipeline.preview import Preview

    targets = common.project.targets(machines or [])
    request = Request(overrides=common.overrides, projection=projection.value)
    stream = sys.stderr if common.json else sys.stdout
    written = [path.resolve() for path in (common.junit, common.summary) if path]

    async def work(runner: Runner) -> None:
        def tell(results: list[Results]) -> None:
            print_checks(results, stream)
            write_summaries(common, results)
            if common.json:
                print_json(combined(results, runner.counts))
            print(f"{tally(results)} Waiting for the next save.", file=stream, flush=True)

        await watching.watch(runner, common.project, machines or [], request, preview, tell, written)

    with Preview(common.out, port) as preview:
        page = f"{quote(targets[0].name)}/report.html" if len(targets) == 1 else ""
        print(
            f"Watching {common.project.root}. Open http://127.0.0.1:{preview.server_port}/{page}",
            file=stream,
            flush=True,
        )
        try:
            common.run(work, locked=False)
        except KeyboardInterrupt:  # its usual end, which leaves the last summaries as they are
            raise typer.Exit(INTERRUPTED) from None
