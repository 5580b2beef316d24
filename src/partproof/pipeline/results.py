"""results.json for one target, and the sum of several for standard output."""

from collections.abc import Iterable, Sequence
from typing import Any

from partproof.core.check import Verdict, worst
from partproof.core.errors import PartproofError
from partproof.pipeline.hashing import digest, installed
from partproof.pipeline.job import CHECKS, Job

FORMAT = 1
Results = dict[str, Any]

VERSIONS_SHOWN = ("partproof", "python", "cadquery", "cadquery-ocp", "gmsh", "scikit-fem", "numpy", "scipy")
_ORDER = ("calc", "study", "fit", "drawing")


def inputs_hash(job: Job) -> str:
    """Of the parameters' values and the scripts, so that a comment in the parameter file does not count."""
    values = {item["key"]: item["value"] for item in job.facts.get("parameters", ())}
    files = {name: content for name, content in job.inputs.items() if name not in job.facts.get("sources", ())}
    return digest([values or job.overrides, files])


def results_of(job: Job) -> Results:
    records = sorted(job.checks, key=lambda record: (_ORDER.index(record["kind"]), record["id"]))
    checks = [record for record in records if "verdict" in record]
    errors = {
        error.message: {"step": error.step, "message": error.message, "exit_code": error.exit_code}
        for error in sorted(job.errors, key=lambda error: error.step, reverse=True)
        if error.message
    }
    return {
        "format": FORMAT,
        "name": job.target.name,
        "title": job.facts["title"],
        "verdict": _verdict(job, checks),
        "checks": checks,
        "information": [record for record in records if "verdict" not in record],
        "omitted": sorted(job.omitted),
        "errors": list(reversed(errors.values())),
        "parameters": job.facts.get("parameters", []),
        "derived": job.facts.get("derived", []),
        "parts": sorted(job.facts.get("parts", []), key=lambda part: part["name"]),
        "assembly": job.facts.get("assembly"),
        "bom": job.facts.get("bom"),
        "files": sorted(job.files),
        "inputs_hash": inputs_hash(job),
        "versions": {name: installed()[name] for name in VERSIONS_SHOWN if name in installed()},
    }


def refusal(error: PartproofError) -> Results:
    """Stands for a run that could not start."""
    errors = [{"step": "start", "message": str(error), "exit_code": error.exit_code}]
    empty: Results = {"checks": [], "information": [], "omitted": [], "assembly": None, "bom": None}
    return {
        "format": FORMAT,
        "name": "partproof",
        "title": "",
        "verdict": Verdict.INCONCLUSIVE.value,
        "errors": errors,
    } | empty


def combined(all_results: Sequence[Results], steps: dict[str, int]) -> Results:
    def every(key: str) -> list[Any]:
        return [item for results in all_results for item in results[key]]

    return {
        "format": FORMAT,
        "verdict": worst(results["verdict"] for results in all_results).value,
        "steps": steps,
        **{key: every(key) for key in ("checks", "information", "omitted", "errors")},
    }


def exit_code(all_results: Iterable[Results]) -> int:
    codes = [0]
    for results in all_results:
        codes += [int(results["verdict"] != Verdict.PASS), *(error["exit_code"] for error in results["errors"])]
    return max(codes)


def _verdict(job: Job, checks: Sequence[Results]) -> str:
    nothing_to_check = job.request.kinds >= CHECKS and not checks and not job.target.checks
    incomplete = bool(job.errors or nothing_to_check or (job.request.interim and job.omitted))
    return worst([*(check["verdict"] for check in checks), *[Verdict.INCONCLUSIVE] * incomplete]).value
