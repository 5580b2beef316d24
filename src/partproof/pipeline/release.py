"""One zip for the workshop, with the hash of everything in it."""

import zipfile
from dataclasses import replace
from pathlib import Path

import tomlkit

from partproof.pipeline import atomic
from partproof.pipeline.build import compute, mending_cache, prepare
from partproof.pipeline.hashing import digest
from partproof.pipeline.job import Job, Request
from partproof.pipeline.project import Project, Target
from partproof.pipeline.results import FORMAT, Results, results_of
from partproof.pipeline.runner import Runner, StepError

STAMP = "FORCED RELEASE: CHECKS DO NOT PASS"
_DATE = (1980, 1, 1, 0, 0, 0)  # the same inputs give the same zip


async def release(
    runner: Runner, project: Project, target: Target, request: Request, *, forced: bool, to: Path | None
) -> Path:
    """Pack a machine that has just been built. A forced one has its sheets drawn again, stamped."""

    async def gather() -> tuple[Results, dict[str, bytes]]:
        [job] = await prepare(runner, project, [target], replace(request, stamp=STAMP if forced else ""))
        await compute(job)
        results = results_of(job)
        report = await job.run(job.step("report", "", {"results": results, "scene": job.scene, "views": job.views}))
        if job.errors or not report:
            raise job.errors[0]
        if results["verdict"] != "pass" and not forced:
            raise StepError("release", "The project changed while it was being released. Run it again.", 1)
        stored = {
            name: content for name, content in {**job.files, **report.files}.items() if not name.startswith("fea/")
        }
        files = {name: runner.cache.file(content).read_bytes() for name, content in stored.items()}
        return results, files | {"results.json": atomic.json_bytes(results), "parameters.toml": _parameters(job)}

    results, files = await mending_cache(runner, gather)
    manifest = atomic.json_bytes(
        {key: results[key] for key in ("name", "title", "verdict", "inputs_hash", "versions")}
        | {"format": FORMAT, "forced": forced}
        | {"not_passed": [check["id"] for check in results["checks"] if check["verdict"] != "pass"]}
        | {"files": {name: {"sha256": digest(data), "bytes": len(data)} for name, data in sorted(files.items())}}
    )
    packed = runner.cache.scratch / "release.zip"
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in [("manifest.json", manifest), *sorted(files.items())]:
            member = zipfile.ZipInfo(name, _DATE)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    path = to or runner.out / "releases" / f"{target.name}-{digest(manifest)[:8]}{'-forced' * forced}.zip"
    atomic.write(path, packed, runner.cache.scratch)
    packed.unlink()
    return path


def _parameters(job: Job) -> bytes:
    """The values that were used, with variants and --set applied, as a whole parameter file."""
    values = {item["key"]: item["value"] for item in job.facts["parameters"] if item["value"] is not None}
    return tomlkit.dumps(nested(values)).encode()


def nested(values: dict[str, object]) -> dict[str, object]:
    """Dotted keys as tables."""
    tables: dict[str, object] = {}
    for key, value in values.items():
        *sections, name = key.split(".")
        table = tables
        for section in sections:
            table = table.setdefault(section, {})  # type: ignore[assignment]
        table[name] = value
    return tables
