"""One variant in, one small record out. The same code runs here and on a cluster's worker."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol

from partproof.core.check import Verdict
from partproof.pipeline.build import computed
from partproof.pipeline.job import Request
from partproof.pipeline.project import Project, Target
from partproof.pipeline.results import Results, exit_code, results_of
from partproof.pipeline.runner import Runner
from partproof.report.standing import left_out, margin_of_check, mass_of, short_id
from partproof.report.wording import shortened

IMPOSSIBLE, ERROR = "impossible", "error"


@dataclass(frozen=True)
class Outcome:
    #: A column's name and its value; `verdict` and `reason` are always there.
    row: dict[str, Any]
    #: What each file that it rests on held, so that a stopped sweep knows whether it still stands.
    inputs: dict[str, Any]
    steps: dict[str, int]

    @property
    def passes(self) -> bool:
        return bool(self.row["verdict"] == Verdict.PASS)


class Evaluator(Protocol):
    #: How many variants to have under way at once.
    slots: int

    async def __call__(self, values: Mapping[str, str], kinds: frozenset[str]) -> Outcome: ...


class Local:
    def __init__(self, runner: Runner, project: Project, target: Target) -> None:
        self.runner, self.project, self.target = runner, project, target
        self.slots = runner.pool.jobs + (runner.pool.jobs > 1)

    async def __call__(self, values: Mapping[str, str], kinds: frozenset[str]) -> Outcome:
        target = self.target if kinds else replace(self.target, checks=None)
        [job] = await computed(self.runner, self.project, [target], Request(kinds, values))
        row = row_of(results := results_of(job), values)
        if target.checks and (others := left_out(results)):
            row["not_run"] = " ".join(name.rpartition("/")[2] for name in others)
        return Outcome(row, job.inputs, job.counts)


def row_of(results: Results, values: Mapping[str, str]) -> dict[str, Any]:
    used = {item["key"].lower(): item["value"] for item in results["parameters"]}
    checks, code = results["checks"], exit_code([results])
    reasons = [error["message"] for error in results["errors"]]
    unmet = [check for check in checks if check["verdict"] != Verdict.PASS]
    reasons += [f"{short_id(check)}: {shortened(check['reason'])}" for check in unmet]
    if results["verdict"] != Verdict.PASS and not reasons:
        reasons = ["The machine has no checks, so nothing is shown to hold."]
    factors = [check["values"].get("safety_factor") for check in checks]
    row = {key: used.get(key, text) for key, text in values.items()} | {
        "verdict": {2: IMPOSSIBLE, 3: ERROR}.get(code, results["verdict"]),
        "reason": " ".join(" ".join(reasons).split()),
        "mass_kg": mass_of(results),
        "cost": (results["bom"] or {}).get("cost"),
        "safety_factor": min((factor for factor in factors if factor is not None), default=None),
        "margin": min((margin for margin in map(margin_of_check, checks) if margin is not None), default=None),
    }
    for check in checks:
        row |= {f"{short_id(check)}.verdict": check["verdict"], f"{short_id(check)}.margin": margin_of_check(check)}
    for check in checks + results["information"]:
        for key, value in check["values"].items():
            first = value[0] if isinstance(value, list) and value else value
            if isinstance(first, int | float):
                row.setdefault(f"{short_id(check)}.{key}" + "[1]" * isinstance(value, list), first)
    return row | {f"parts.{part['name']}.mass_kg": part["mass_kg"] for part in results["parts"]}
