"""`diff`, for the terminal or as Markdown."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from partproof.cli.command import with_common
from partproof.cli.options import Common
from partproof.cli.outcome import print_json, print_table, write_summaries
from partproof.pipeline.build import computed
from partproof.pipeline.job import CHECKS, Request
from partproof.pipeline.results import FORMAT, Results, exit_code, results_of
from partproof.pipeline.runner import Runner


@with_common
def diff(
    common: Common,
    against: Annotated[str, typer.Argument(metavar="[REVISION|FOLDER]", help="What to compare with.")] = "HEAD",
    machines: Annotated[list[str] | None, typer.Argument(metavar="[MACHINE]...", help="Default: all.")] = None,
    markdown: Annotated[bool, typer.Option("--markdown", help="For a pull request.")] = False,
) -> None:
    """What changed since a git revision or another output folder: parameters, parts, mass, cost, margins."""
    from partproof.pipeline.diff import compare, results_at, stored_results

    project, names = common.project, machines or []
    if not Path(against).is_dir() and (project.has_schema(against) or against.endswith(".toml")):
        against, names = "HEAD", [against, *names]
    targets, request = project.targets(names), Request(CHECKS, common.overrides)

    async def work(runner: Runner) -> tuple[dict[str, Results], dict[str, Results]]:
        if Path(against).is_dir():
            before = stored_results(Path(against))
        else:
            before = await results_at(runner, project, against, targets if names else None, request)
        return before, {job.target.name: results_of(job) for job in await computed(runner, project, targets, request)}

    before, after = common.run(work)
    removed = [] if names or Path(against).is_dir() else [name for name in before if name not in after]
    changes = [compare(name, before.get(name), after.get(name)) for name in [*after, *removed]]
    write_summaries(common, list(after.values()))
    if common.json:
        print_json({"format": FORMAT, "against": against, "machines": changes})
    else:
        for change in changes:
            (_print_markdown if markdown else _print_plain)(change)
    raise typer.Exit(exit_code(after.values()))


def _print_plain(change: dict[str, Any]) -> None:
    print(_headline(change))
    for table in _tables(change):
        print()
        print_table([[f"  {row[0]}", *row[1:]] for row in table])
    print()


def _print_markdown(change: dict[str, Any]) -> None:
    def text(cell: str) -> str:
        return re.sub(r"([\\`*|<>\[\]&~]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", " ".join(cell.split()))

    print(f"### {text(_headline(change))}\n")
    for head, *rows in _tables(change):
        lines = [map(text, head), ["---"] * len(head), *(map(text, row) for row in rows)]
        print(*(f"| {' | '.join(cells)} |" for cells in lines), "", sep="\n")


def _headline(change: dict[str, Any]) -> str:
    before, after = change["verdict"].values()
    if not next(_tables(change), None):
        return f"{change['name']}: no change ({after})"
    return f"{change['name']}: {before or 'not there'} → {after or 'removed'}"


def _tables(change: dict[str, Any]) -> Iterator[list[list[str]]]:
    parameters = [
        [item["key"], *(_shown(item[side], item["unit"]) for side in _SIDES)] for item in change["parameters"]
    ]
    parts = [
        [f"{item['name']} ({item['change']})", *(_shown(item["mass_kg"][side], "kg") for side in _SIDES)]
        for item in change["parts"]
    ]
    totals = [
        [label, *(_shown(change[key][side], unit) for side in _SIDES)]
        for label, key, unit in (("mass", "mass_kg", "kg"), ("cost", "cost", ""))
        if change[key]["before"] != change[key]["after"] or (parts and change[key]["after"] is not None)
    ]
    any_moved = parameters or parts or any(item["changed"] for item in change["checks"])
    checks = [[item["id"], *(_judged(item[side]) for side in _SIDES)] for item in change["checks"] if any_moved]
    for title, rows in (("Parameter", parameters), ("Part", parts), ("Total", totals), ("Check and margin", checks)):
        if rows:
            yield [[title, "Before", "After"], *rows]
    if errors := [[side, message] for side in _SIDES for message in change["errors"][side] or ()]:
        yield [["Error", ""], *errors]


_SIDES = ("before", "after")


def _shown(value: Any, unit: str) -> str:
    return "–" if value is None else f"{f'{value:.6g}' if isinstance(value, float) else value} {unit}".strip()


def _judged(check: dict[str, Any] | None) -> str:
    if not check:
        return "–"
    return str(check["verdict"]) + ("" if check["margin"] is None else f" {100 * check['margin']:+.1f} %")
