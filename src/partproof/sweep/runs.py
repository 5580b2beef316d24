"""A sweep and a search, from their keys to their files."""

from collections import Counter
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError
from partproof.pipeline import atomic
from partproof.pipeline.build import build, prepare
from partproof.pipeline.job import CHECKS, Request
from partproof.pipeline.machine import claim_overrides, list_scripts
from partproof.pipeline.outputs import OutputFolder
from partproof.pipeline.project import Project, Target
from partproof.pipeline.results import Results
from partproof.pipeline.runner import Runner
from partproof.sweep.batch import in_turn
from partproof.sweep.evaluate import Local
from partproof.sweep.files import Row, as_csv, mark_best_trade_offs, variant_file
from partproof.sweep.grid import Grid, described, every_variant, refuse_if_too_many, size
from partproof.sweep.journal import Journal
from partproof.sweep.search import Search
from partproof.sweep.table import read_table


@dataclass(frozen=True)
class Setting:
    runner: Runner
    project: Project
    target: Target
    fixed: Mapping[str, str]
    grid: Grid
    scheduler: str | None

    async def known_keys(self) -> list[str]:
        """Refuses a key or a check that the machine does not have, and scripts that no variant could build."""
        for key in self.grid.keys() & self.fixed.keys():
            raise InputError("is both set and varied", key=key, remedy="Leave out one of the two.")
        overrides = {**self.fixed, **dict.fromkeys(self.grid, "")}
        [job] = await prepare(self.runner, self.project, [self.target], Request(overrides=overrides))
        keys = await claim_overrides(job)
        if keys is None or not await list_scripts(job) or job.errors:
            raise job.errors[0]
        return keys

    @asynccontextmanager
    async def evaluator(self) -> AsyncIterator[Journal]:
        if self.scheduler:
            from partproof.sweep.cluster import connected

            async with connected(self.scheduler, self.project, self.target, self.runner.time_limit) as cluster:
                yield Journal(cluster, self.runner, self.project, self.target)
        else:
            yield Journal(Local(self.runner, self.project, self.target), self.runner, self.project, self.target)

    def publish(self, name: str, files: Mapping[str, bytes]) -> Path:
        folder = OutputFolder(self.runner.out / self.target.name / name, self.runner.cache)
        folder.publish(files)
        return folder.path


async def sweep(setting: Setting, table: Path | None) -> dict[str, Any]:
    from partproof.sweep.plots import plots

    known = await setting.known_keys()
    listed = read_table(table, known) if table else [("", {})]
    refuse_if_too_many(len(listed) * size(setting.grid), "--vary")
    keys = list(dict.fromkeys(key for _, values in listed for key in values))
    for key in set(keys) & set(setting.grid):
        raise InputError("is both in the table and varied", key=key, remedy="Leave out one of the two.")
    keys += setting.grid
    variants = [(name, values | more) for name, values in listed for more in every_variant(setting.grid)]
    uses = Counter(name for name, _ in variants)
    setting.publish("sweep", {})  # a stopped sweep must not leave the last one's table
    done = count(1)

    async def one(index: int) -> Row:
        name, values = variants[index]
        row = (await evaluate({**setting.fixed, **values}, CHECKS)).row
        setting.runner.progress.say(f"[{next(done)}/{len(variants)}] {described(values)}: {row['verdict']}")
        label = f"{name} ({index + 1})" if name and uses[name] > 1 else name or index + 1
        return {"variant": label, **row}

    async with setting.evaluator() as evaluate:
        # The first goes alone, so that steps which no key affects are done once.
        rows = [await one(0)]
        rows += await in_turn(one, range(1, len(variants)), evaluate.slots, setting.runner.cache)
    mark_best_trade_offs(rows)
    folder = setting.publish("sweep", {"sweep.csv": as_csv(rows, keys), **plots(rows, keys, setting.target.name)})
    counts = dict(Counter(row["verdict"] for row in rows))
    return {
        "variants": rows,
        "counts": counts,
        "resumed": evaluate.resumed,
        "steps": evaluate.steps,
        "keys": keys,
        "file": str(folder / "sweep.csv"),
    }


async def optimize(
    setting: Setting, column: str, sign: int, budget: int, to: Path | None
) -> tuple[dict[str, Any], list[Results]]:
    """The search's record, and the results of checking the winner's variant file as `check` would."""
    await setting.known_keys()
    setting.publish("optimize", {})
    async with setting.evaluator() as evaluate:
        cache, say = setting.runner.cache, setting.runner.progress.say
        search = Search(evaluate, cache, setting.grid, setting.fixed, column, sign, budget, say)
        before = await search.baseline()
        await search.run()
    rows = [{"variant": number, **search.rows[point]} for number, point in enumerate(sorted(search.rows), start=1)]
    folder = setting.publish("optimize", {"search.csv": as_csv(rows, list(setting.grid))})
    record = {"objective": column, "before": before.get(column), "tried": len(rows), "exhaustive": search.exhaustive}
    record |= {"errors_in_search": sum(row["verdict"] == "error" for row in rows), "table": str(folder / "search.csv")}
    if search.best is None:
        return record | {"best": None}, []
    values = {**setting.fixed, **search.values(search.best)}
    purpose = f"The {'lowest' if sign > 0 else 'highest'} {column} found that passes every check."
    path = _write_winner(setting, values, purpose, to)
    winner = setting.project.machine(str(path))
    results = await build(setting.runner, setting.project, [winner], Request(CHECKS | {"report"}))
    return record | {"best": values, "after": search.rows[search.best][column], "file": str(path)}, results


def _write_winner(setting: Setting, values: Mapping[str, str], purpose: str, to: Path | None) -> Path:
    """Under a name that is free, since an earlier winner may have been edited or built on."""
    folder, name = setting.project.root / "params" / "variants", f"{setting.target.name}_optimized"
    for number in count(1):
        path = to or folder / f"{name}{f'_{number}' * (number > 1)}.toml"
        content = variant_file(path, setting.target.file, values, purpose)
        if to or not path.exists() or path.read_bytes() == content:
            break
    atomic.write(path, content)
    return path
