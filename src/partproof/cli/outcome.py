"""What a run prints at its end, and the exit code it ends with."""

import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn, TextIO

import typer

from partproof.cli.options import Common
from partproof.core.textfile import shown
from partproof.pipeline import atomic
from partproof.pipeline.results import Results, combined, exit_code
from partproof.report.wording import shortened

_COLOURS = {"pass": "green", "fail": "red", "inconclusive": "yellow"}


def print_json(data: Any) -> None:
    sys.stdout.write(atomic.json_bytes(data).decode())


def print_table(rows: Sequence[Sequence[str]], stream: TextIO | None = None) -> None:
    widths = [min(max(map(len, column)), 48) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip(), file=stream)


def print_checks(all_results: Sequence[Results], stream: TextIO) -> None:
    checks = [check for results in all_results for check in results["checks"]]
    width = max((len(check["id"]) for check in checks), default=0)
    for check in checks:
        verdict = typer.style(check["verdict"].upper().ljust(12), fg=_COLOURS[check["verdict"]], bold=True)
        typer.echo(f"{verdict} {check['id'].ljust(width)}  {shortened(check['reason'])}", file=stream)
        for warning in check.get("warnings", ()):
            typer.echo(f"{'':12} Warning: {warning}", file=stream)
    stream.flush()
    for results in all_results:
        for error in results["errors"]:
            typer.secho(error["message"], fg="red", err=True)


def tally(all_results: Sequence[Results]) -> str:
    verdicts = Counter(check["verdict"] for results in all_results for check in results["checks"])
    text = "Checks: " + (", ".join(f"{verdicts[name]} {name}" for name in _COLOURS if verdicts[name]) or "none run")
    errors = sum(len(results["errors"]) for results in all_results)
    return f"{text}. Errors: {errors}." if errors else f"{text}."


def write_summaries(common: Common, all_results: Sequence[Results]) -> None:
    if common.junit or common.summary:
        from partproof.report.summary import junit, markdown

        for path, form in ((common.junit, junit), (common.summary, markdown)):
            if path:
                write_output(path, form(list(all_results)))


def write_output(path: Path, text: str) -> None:
    if path.exists() and not path.is_file():  # such as /dev/stdout
        path.write_text(text, encoding="utf-8")
    else:
        atomic.write(path, text.encode())


def finish(common: Common, all_results: Sequence[Results], steps: dict[str, int], **more: Any) -> NoReturn:
    stream = sys.stderr if common.json else sys.stdout
    print_checks(all_results, stream)
    index = common.out / "index.html"
    where = index if index.exists() and any(results["checks"] for results in all_results) else common.out
    print(f"{tally(all_results)} Steps: {steps['run']} run, {steps['cached']} cached. See {shown(where)}", file=stream)
    write_summaries(common, all_results)
    if common.json:
        print_json(combined(all_results, steps) | more)
    raise typer.Exit(exit_code(all_results))
