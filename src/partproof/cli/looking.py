"""`params` and `inspect`: commands that only show things."""

from pathlib import Path
from typing import Annotated, Any

import typer

from partproof.cli.command import with_common
from partproof.cli.options import Common
from partproof.cli.outcome import finish, print_json, print_table
from partproof.core.errors import InputError
from partproof.core.textfile import shown
from partproof.pipeline.build import prepare
from partproof.pipeline.job import Job, Request
from partproof.pipeline.machine import read_params
from partproof.pipeline.outputs import OutputFolder
from partproof.pipeline.results import results_of
from partproof.pipeline.runner import Present, Runner, Step

Machine = Annotated[str, typer.Argument(metavar="MACHINE", help="A name or a variant file.")]


@with_common
def params(common: Common, machine: Machine) -> None:
    """Every parameter with its value, unit, range and meaning, and the derived ones."""
    targets = [common.project.machine(machine)]

    async def work(runner: Runner) -> Job:
        [job] = await prepare(runner, common.project, targets, Request(overrides=common.overrides))
        if not job.errors:
            await read_params(job)
        return job

    job = common.run(work, quiet=True)
    results = results_of(job)
    if job.errors:
        finish(common, [results], job.runner.counts)
    if common.json:
        print_json({key: results[key] for key in ("format", "name", "title", "parameters", "derived")})
        return
    print(results["title"], end="\n\n")
    rows = [
        [
            item["key"],
            _value(item["value"]),
            item["unit"],
            _range(item),
            item["meaning"] + " (assumed)" * item["assumed"],
        ]
        for item in results["parameters"]
    ]
    derived = [
        [item["key"], _value(item["value"]), item["unit"], "derived", item["meaning"]] for item in results["derived"]
    ]
    print_table([["Key", "Value", "Unit", "Range", "Meaning"], *rows, *derived])


@with_common
def inspect(common: Common, file: Annotated[Path, typer.Argument(metavar="FILE.step")]) -> None:
    """A STEP file's solids, units, size and volume, and each face with a selector ready to paste."""
    if not file.is_file():
        raise InputError("is not a file", file=str(file), remedy="Check the path.")
    name = f"{file.stem.strip('. ') or 'part'}_faces.png"

    async def work(runner: Runner) -> Any:
        step = Step("inspect", f"inspect {file.name}", {"file": str(file.absolute())})
        entry = await runner.run(step, Present(common.project.root))
        folder = OutputFolder(common.out / "inspect", runner.cache)
        folder.publish({name: entry.files["faces.png"]}, keep=set(folder.files))
        return entry.value

    found, picture = common.run(work, quiet=True), shown(common.out / "inspect" / name)
    if common.json:
        print_json(found["found"] | {"picture": picture})
    else:
        print(f"{found['text']}\n\nThe faces are labelled in {picture}")


def _value(value: Any) -> str:
    if isinstance(value, list):
        text = f"[{', '.join(map(_value, value))}]"
    elif isinstance(value, dict):
        text = ", ".join(f"{key} {_value(item)}" for key, item in value.items())
    else:
        text = f"{value:.7g}" if isinstance(value, float) else str(value)
    return text if len(text) <= 30 else f"{text[:29]}…"


def _range(item: dict[str, Any]) -> str:
    low, high = item["low"], item["high"]
    if low is None or high is None:
        return "" if low is high else f"from {low:g}" if high is None else f"up to {high:g}"
    return f"{low:g} to {high:g}"
