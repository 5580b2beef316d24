"""What an edit changed: the working state against a git revision or another output folder."""

import io
import math
import subprocess
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError, ToolError
from partproof.pipeline import atomic
from partproof.pipeline.build import computed
from partproof.pipeline.job import Request
from partproof.pipeline.project import Project, Target
from partproof.pipeline.results import Results, results_of
from partproof.pipeline.runner import Runner
from partproof.report.standing import margin_of_check, mass_of

SOLVER_NOISE = 1e-6


def stored_results(folder: Path) -> dict[str, Results]:
    """From an output folder, or from one machine's folder within it."""
    found = [atomic.read_json(path) for path in (folder / "results.json", *sorted(folder.glob("*/results.json")))]
    results = {item["name"]: item for item in found if isinstance(item, dict) and "inputs_hash" in item}
    if not results:
        raise InputError("holds no results.json", file=str(folder), remedy="Give a folder that a build or check wrote.")
    return results


async def results_at(
    runner: Runner, project: Project, revision: str, targets: Sequence[Target] | None, request: Request
) -> dict[str, Results]:
    """Checked from that revision's files, with the same cache. The working tree is not touched."""
    old = Project(runner.cache.scratch / "revision")
    zipfile.ZipFile(io.BytesIO(_archive(project.root, revision))).extractall(old.root)
    names = old.machines() if targets is None else []
    for target in targets or ():
        if (
            target.file.is_relative_to(project.root)
            and (file := old.root / target.file.relative_to(project.root)).exists()
        ):
            names.append(str(file))
    jobs = await computed(runner, old, old.targets(names), replace(request, overrides={})) if names else []
    return {job.target.name: results_of(job) for job in jobs}


def is_revision(root: Path, name: str) -> bool:
    with suppress(ToolError):
        return (
            not name.startswith("-")
            and _git(root, "rev-parse", "--verify", "--quiet", f"{name}^{{commit}}").returncode == 0
        )
    return False


def compare(name: str, before: Results | None, after: Results | None) -> dict[str, Any]:
    sides = [side or {} for side in (before, after)]

    def pair(read: Any) -> dict[str, Any]:
        return dict(zip(("before", "after"), (read(side) if side else None for side in sides), strict=True))

    def paired(kind: str, key: str) -> list[tuple[str, Any, Any]]:
        old, new = ({item[key]: item for item in side.get(kind, ())} for side in sides)
        return [(label, old.get(label), new.get(label)) for label in new | old]

    return {
        "name": name,
        "verdict": pair(lambda side: side["verdict"]),
        "mass_kg": pair(mass_of),
        "cost": pair(lambda side: (side.get("bom") or {}).get("cost")),
        "errors": pair(lambda side: [error["message"] for error in side["errors"]]),
        "parameters": [
            {"key": key, "unit": (new or old)["unit"], "before": old and old["value"], "after": new and new["value"]}
            for key, old, new in paired("parameters", "key")
            if not old or not new or old["value"] != new["value"]
        ],
        "parts": [
            {"name": part, "change": "changed" if old and new else "added" if new else "removed"}
            | {"mass_kg": {"before": old and old["mass_kg"], "after": new and new["mass_kg"]}}
            for part, old, new in paired("parts", "name")
            if not old or not new or old["digest"] != new["digest"]
        ],
        "checks": [
            _check(check, old, new) for check, old, new in paired("checks", "id") if new or old["kind"] != "drawing"
        ],
    }


def _check(name: str, old: Results | None, new: Results | None) -> dict[str, Any]:
    before, after = (side and {"verdict": side["verdict"], "margin": margin_of_check(side)} for side in (old, new))
    same = bool(before and after) and _same(before, after)
    return {"id": name, "before": before, "after": after, "changed": not same}


def _same(before: Any, after: Any) -> bool:
    margins = before["margin"], after["margin"]
    close = margins[0] is margins[1] if None in margins else math.isclose(*margins, abs_tol=SOLVER_NOISE)
    return close and before["verdict"] == after["verdict"]


def _archive(root: Path, revision: str) -> bytes:
    _git(root, "--version")
    if not is_revision(root, revision):
        remedy = "Give a commit of the project's git repository, or an output folder."
        raise InputError(f"'{revision}' is neither a git revision nor a folder", file=str(root), remedy=remedy)
    done = _git(root, "archive", "--format=zip", "-0", revision, ".")
    if done.returncode:
        raise InputError(f"the project is not in '{revision}'", file=str(root), remedy="Commit it first.")
    return done.stdout


def _git(root: Path, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["git", *arguments], cwd=root, capture_output=True, check=False)
    except FileNotFoundError:
        raise ToolError("The step 'diff' needs git. Install it, or compare with an output folder.") from None
