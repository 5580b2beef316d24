"""`sweep` and `optimize`."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from partproof.cli.command import with_common
from partproof.cli.looking import Machine
from partproof.cli.options import Common, key_values
from partproof.cli.outcome import finish, print_json, print_table, write_summaries
from partproof.core.check import worst
from partproof.core.errors import InputError
from partproof.core.textfile import shown
from partproof.pipeline.results import FORMAT, Results, refusal
from partproof.sweep.evaluate import ERROR, IMPOSSIBLE
from partproof.sweep.grid import LARGEST_SWEEP, Grid, described, grid_of, refuse_if_too_many, size

Vary = Annotated[list[str] | None, typer.Option(metavar="KEY=VALUES", help="key=3:8:1 or key=a,b. Repeatable.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")]
_OBJECTIVE = "mass, cost, or any column of a sweep's table."
ROWS_PRINTED = 30


@with_common
def sweep(
    common: Common,
    machine: Machine,
    table_file: Annotated[Path | None, typer.Argument(metavar="[TABLE]", help="A CSV or XLSX design table.")] = None,
    vary: Vary = None,
    table: Annotated[Path | None, typer.Option(metavar="FILE", help="The same as TABLE.")] = None,
    checks: Annotated[
        list[str] | None, typer.Option("--check", metavar="NAME", help="Only this check. Repeatable.")
    ] = None,
    scheduler: Scheduler = None,
) -> None:
    """Checks every variant of a grid or a design table, and writes sweep.csv and plots."""
    from partproof.sweep import runs

    grid, table = _grid(vary), table or table_file
    if not grid and not table:
        raise InputError("there is nothing to vary", key="--vary", remedy="Give --vary key=3:8:1, or a design table.")
    refuse_if_too_many(size(grid), "--vary")
    chosen = frozenset(name.rpartition("/")[2] for name in checks or ()) or None
    target = replace(common.project.machine(machine), checks=chosen)
    record = common.run(
        lambda runner: runs.sweep(
            runs.Setting(runner, common.project, target, common.overrides, grid, scheduler), table
        ),
        quiet=True,
    )
    write_summaries(common, [_as_results(target.name, record["variants"], record["keys"])])
    stream, counts = sys.stderr if common.json else sys.stdout, record["counts"]
    columns = ["variant", *record["keys"], "verdict", "mass_kg", "safety_factor", "margin"]
    rows = [row for row in record["variants"] if len(record["variants"]) <= ROWS_PRINTED or row["best_trade_off"]]
    cells = [[*(_cell(row.get(name)) for name in columns), "best trade-off" * row["best_trade_off"]] for row in rows]
    print_table([[*columns, ""], *cells[:ROWS_PRINTED]], stream)
    tally = ", ".join(f"{number} {verdict}" for verdict, number in counts.items())
    steps = f"Steps: {record['steps']['run']} run, {record['steps']['cached']} cached"
    print(
        f"Variants: {tally}; {record['resumed']} done earlier. {steps}. See {shown(Path(record['file']))}", file=stream
    )
    if common.json:
        print_json({"format": FORMAT, **record})
    raise typer.Exit(3 if ERROR in counts else int(set(counts) != {"pass"}))


@with_common
def optimize(
    common: Common,
    machine: Machine,
    vary: Vary = None,
    minimize: Annotated[str | None, typer.Option(metavar="WHAT", help=f"{_OBJECTIVE} Default: mass.")] = None,
    maximize: Annotated[str | None, typer.Option(metavar="WHAT", help=_OBJECTIVE)] = None,
    budget: Annotated[int, typer.Option(min=1, max=LARGEST_SWEEP, help="The most variants to look at.")] = 150,
    to: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: a new file in params/variants/.")] = None,
    scheduler: Scheduler = None,
) -> None:
    """Finds the best variant that passes every check, and writes it as a variant file."""
    from partproof.sweep import runs

    if not (grid := _grid(vary)):
        raise InputError("there is nothing to vary", key="--vary", remedy="Give --vary key=3:8:1.")
    if minimize and maximize:
        raise InputError("there are two objectives", key="--maximize", remedy="Give it or --minimize, not both.")
    if to and (to.exists() or to.suffix != ".toml"):
        raise InputError(
            "exists, or does not end in .toml", file=str(to), key="--to", remedy="Give a new TOML file's name."
        )
    column = maximize or minimize or "mass"
    column += "_kg" * (column.rpartition(".")[2] == "mass" and column not in grid)
    target = common.project.machine(machine)

    async def work(runner: Any) -> tuple[dict[str, Any], list[Results], dict[str, int]]:
        setting = runs.Setting(runner, common.project, target, common.overrides, grid, scheduler)
        return *await runs.optimize(setting, column, -1 if maximize else 1, budget, to), runner.counts

    record, results, steps = common.run(work, quiet=True)
    print(_verdict_of_search(record), file=sys.stderr if common.json else sys.stdout)
    if not results:
        nothing = {
            "variant": "search",
            "verdict": "error" if record["errors_in_search"] else "fail",
            "reason": "No variant passes.",
        }
        results = [_as_results(target.name, [nothing])]
    finish(common, results, steps, search=record)


def _grid(vary: list[str] | None) -> Grid:
    pairs = key_values(vary or (), "--vary", "arm.thickness=3:8:1")
    if len(pairs) < len(vary or ()):
        raise InputError("a key is varied twice", key="--vary", remedy="Give each key once, as key=a,b,c.")
    return grid_of(pairs)


def _verdict_of_search(record: dict[str, Any]) -> str:
    scope = "the whole grid" if record["exhaustive"] else "part of the grid, so a better one may exist"
    lines = [f"Looked at {record['tried']} variants: {scope}. See {shown(Path(record['table']))}"]
    if record["errors_in_search"]:
        lines.append(f"A tool failed on {record['errors_in_search']} of them, and those could not win.")
    if record["best"]:
        before, after = record["before"], record["after"]
        change = f" ({before:.5g} before, {after - before:+.4g}, {100 * (after / before - 1):+.1f} %)" if before else ""
        lines.append(f"Best: {described(record['best'])}")
        lines.append(f"{record['objective']} is {after:.5g}{change}. Written to {shown(Path(record['file']))}")
    return "\n".join(lines)


def _as_results(name: str, rows: list[dict[str, Any]], keys: Sequence[str] = ()) -> Results:
    """Variants as checks, for JUnit and Markdown."""
    results: Results = {**refusal(InputError("")), "name": name, "title": name, "errors": []}
    for row in rows:
        label = f"{name}/{row['variant']}"
        values = described({key: _cell(row[key]) for key in keys if key in row})
        reason = f"{values}. {row['reason']}".removeprefix(". ").strip()
        if row["verdict"] == ERROR:
            results["errors"].append({"step": label, "message": reason, "exit_code": 3})
        else:
            verdict = "fail" if row["verdict"] == IMPOSSIBLE else row["verdict"]
            results["checks"].append({"id": label, "title": label, "verdict": verdict, "reason": reason, "values": {}})
        if row.get("not_run"):
            results["omitted"] = [f"{name}/{check}" for check in row["not_run"].split()]
    verdicts = [check["verdict"] for check in results["checks"]] + ["inconclusive"] * len(results["errors"])
    return results | {"verdict": worst(verdicts).value}


def _cell(value: Any) -> str:
    return "" if value is None else f"{value:.5g}" if isinstance(value, float) else str(value)
