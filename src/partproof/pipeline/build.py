"""A whole run: every target's steps on one pool of workers, then its outputs."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace

from partproof.core.errors import InputError, Problem, ToolError, suggestion
from partproof.core.textfile import shown
from partproof.core.tomlfile import plain_key
from partproof.pipeline.cache import DamagedCacheError
from partproof.pipeline.job import CHECKS, Job, Request, Result, together
from partproof.pipeline.machine import MachineGraph, claim_overrides, read_params, run_study_file
from partproof.pipeline.project import Project, Target
from partproof.pipeline.publish import mark_stale, publish, publish_index
from partproof.pipeline.results import Results, results_of
from partproof.pipeline.runner import Runner

REPAIRS = 5


async def build(
    runner: Runner, project: Project, targets: Sequence[Target], request: Request, *, keep_last_good: bool = False
) -> list[Results]:
    """Run the targets and write their folders. Call it inside `runner.locked()`."""

    async def one(job: Job) -> Results:
        readable = await compute(job)
        if readable and not (keep_last_good and any(error.exit_code == 2 for error in job.errors)):
            return await publish(job)
        return results_of(job) if await _only_the_command_is_wrong(job) else mark_stale(job)

    async def every() -> list[Results]:
        jobs = await prepare(runner, project, targets, request)
        all_results = await together(map(one, jobs))
        if request.kinds >= CHECKS and not any(job.errors for job in jobs):
            for path in project.stray_checks({job.target.machine for job in jobs}, [job.inputs for job in jobs]):
                runner.progress.say(f"Warning: {shown(path)} is not named as any machine, so its checks are not run.")
        await publish_index(runner, project)
        return all_results

    return await mending_cache(runner, every)


async def computed(runner: Runner, project: Project, targets: Sequence[Target], request: Request) -> list[Job]:
    """Run the targets, and leave their output folders alone."""

    async def every() -> list[Job]:
        jobs = await prepare(runner, project, targets, request)
        await together(map(compute, jobs))
        return jobs

    return await mending_cache(runner, every)


async def mending_cache(runner: Runner, work: Callable[[], Awaitable[Result]]) -> Result:
    """Start the work again if a stored file turns out to be damaged."""
    for _ in range(REPAIRS):
        try:
            return await work()
        except DamagedCacheError:
            runner.cache.verify()
    raise ToolError(f"The cache in {runner.cache.folder} keeps being damaged. Delete it, and check the disk.")


async def prepare(runner: Runner, project: Project, targets: Sequence[Target], request: Request) -> list[Job]:
    """Jobs that each hold the overrides meant for them."""
    jobs = [Job(runner, project, target, request) for target in targets]
    machines = [job for job in jobs if job.target.machine]
    schemas = await together(map(claim_overrides, machines))
    known = {key for keys in schemas for key in keys or ()}
    unclaimed = {key: value for key, value in request.overrides.items() if plain_key(key) not in known}
    for job in jobs:
        if not job.target.machine:
            job.overrides = unclaimed
    if unclaimed and len(machines) == len(jobs) and None not in schemas:
        files = ", ".join(job.target.file.name for job in jobs)
        listed = "`partproof params MACHINE` lists the keys."
        raise InputError(
            Problem("unknown key", key, suggestion(plain_key(key), known, listed), f"{files} (--set)")
            for key in unclaimed
        )
    return jobs


async def compute(job: Job) -> bool:
    """Run the job's steps. False if its input could not be read at all."""
    if job.errors:
        return False
    if not job.target.machine:
        return await run_study_file(job)
    if not (params := await read_params(job)):
        return False
    return await MachineGraph(job, params).run()


async def _only_the_command_is_wrong(job: Job) -> bool:
    """A mistyped --set or check id outdates nothing."""
    if job.mistyped or job.target.fault or not job.overrides:
        return job.mistyped
    plain = Job(job.runner, job.project, job.target, replace(job.request, overrides={}, kinds=frozenset()))
    return bool(await (read_params(plain) if job.target.machine else run_study_file(plain)))
