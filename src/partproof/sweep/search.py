"""The best variant on a grid that passes every check.

Mass and cost need only the geometry. So checks are spent only on variants that would beat the best so
far, and the quick checks go before the slow ones.
"""

import asyncio
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import Any

from partproof.core.errors import InputError, suggestion
from partproof.pipeline.cache import Cache
from partproof.pipeline.job import CHECKS
from partproof.sweep.batch import in_turn
from partproof.sweep.evaluate import ERROR, Outcome
from partproof.sweep.grid import Grid, size
from partproof.sweep.journal import Journal

Point = tuple[int, ...]

_STAGES = (frozenset({"calc"}), frozenset({"calc", "study"}), CHECKS)
_NOT_PASSED = 1e6  # ranks after every variant that passes
UNCHECKED = "not checked"
SHARE_FOR_EVOLUTION = 0.7  # of the budget; the rest walks downhill from the best


@dataclass
class Search:
    evaluate: Journal
    cache: Cache
    grid: Grid
    fixed: Mapping[str, str]
    column: str
    sign: int  # 1 minimises, -1 maximises
    budget: int
    say: Callable[[str], None]
    rows: dict[Point, dict[str, Any]] = field(default_factory=dict)
    best: Point | None = None
    _from_geometry: bool = False

    @property
    def exhaustive(self) -> bool:
        return size(self.grid) <= self.budget

    def values(self, point: Point) -> dict[str, str]:
        return {key: self.grid[key][index] for key, index in zip(self.grid, point, strict=True)}

    async def baseline(self) -> dict[str, Any]:
        """The design as it stands, which also shows whether the objective exists."""
        row = (await self.evaluate(self.fixed, frozenset())).row
        self._from_geometry = self.column in self.grid or row.get(self.column) is not None
        if not self._from_geometry:
            row = (await self.evaluate(self.fixed, CHECKS)).row
            numbers = [name for name, value in row.items() if isinstance(value, int | float)]
            if self.column not in numbers:
                message = f"'{self.column}' has no value in the design as it stands"
                raise InputError(
                    message, key="--minimize", remedy=suggestion(self.column, numbers) if numbers else row["reason"]
                )
        return row

    async def run(self) -> None:
        if self.exhaustive:
            await self._visit(product(*(range(len(values)) for values in self.grid.values())))
            return
        await self._evolve()
        settled = None
        while self.best != settled and self.best is not None and len(self.rows) < self.budget:
            settled = self.best
            await self._visit(self._neighbours(self.best))

    async def _visit(self, points: Iterable[Point]) -> None:
        fresh = [point for point in dict.fromkeys(points) if point not in self.rows][: self.budget - len(self.rows)]
        first = frozenset() if self._from_geometry else CHECKS
        outcomes = await in_turn(lambda point: self._at(point, first), fresh, self.evaluate.slots, self.cache)
        for point, outcome in zip(fresh, outcomes, strict=True):
            self.rows[point] = outcome.row | ({"verdict": UNCHECKED} if outcome.passes else {})
        hopeful = sorted((p for p in fresh if self.rows[p]["verdict"] == UNCHECKED), key=self._rank)
        while hopeful := [p for p in hopeful if self.best is None or self._rank(p) < self._rank(self.best)]:
            batch, hopeful = hopeful[: self.evaluate.slots], hopeful[self.evaluate.slots :]
            # Those after the first that passes are dropped, so that the number of slots changes nothing.
            for point, outcome in zip(batch, await in_turn(self._checked, batch, len(batch), self.cache), strict=True):
                self.rows[point] = outcome.row
                self.say(
                    f"{self.values(point)}: {self.column} {outcome.row.get(self.column)}, {outcome.row['verdict']}"
                )
                if outcome.passes and math.isfinite(self._rank(point)[0]):
                    self.best = point
                    break

    async def _at(self, point: Point, kinds: frozenset[str]) -> Outcome:
        outcome = await self.evaluate({**self.fixed, **self.values(point)}, kinds)
        if outcome.row["verdict"] == ERROR:
            self.say(f"{self.values(point)}: {outcome.row['reason']}")
        return outcome

    async def _checked(self, point: Point) -> Outcome:
        for kinds in _STAGES if self._from_geometry else [CHECKS]:
            if not (outcome := await self._at(point, kinds)).passes:
                break
        return outcome

    def _rank(self, point: Point) -> tuple[float, Point]:
        value = self.rows[point].get(self.column)
        return (self.sign * value if isinstance(value, int | float) else math.inf), point

    def _score(self, point: Point) -> float:
        """For SciPy: any variant that may pass before any that fails, and near misses before the rest."""
        row = self.rows.get(point, {})
        if row.get("verdict") in ("pass", UNCHECKED) and math.isfinite(value := self._rank(point)[0]):
            return math.asinh(value)
        return _NOT_PASSED + (min(-row["margin"], 1e3) if row.get("margin") is not None else 1e4)

    async def _evolve(self) -> None:
        """SciPy's differential evolution over the grid's indices, on a thread, a generation at a time."""
        from scipy.optimize import differential_evolution

        loop = asyncio.get_running_loop()
        visits: list[Future[None]] = []
        stopped = False

        def scores(_: Any, vectors: Sequence[Sequence[float]]) -> list[float]:
            points = [tuple(round(float(value)) for value in vector) for vector in vectors]
            if not stopped:
                visits.append(asyncio.run_coroutine_threadsafe(self._visit(points), loop))
                visits[-1].result()
            return list(map(self._score, points))

        def spent(intermediate_result: Any) -> bool:
            return stopped or len(self.rows) >= (
                self.budget if self.best is None else SHARE_FOR_EVOLUTION * self.budget
            )

        bounds = [(0, len(values) - 1) for values in self.grid.values()]
        settings = {"popsize": 5, "maxiter": self.budget, "tol": 0, "seed": 0, "polish": False, "updating": "deferred"}
        try:
            await asyncio.to_thread(
                differential_evolution, float, bounds, workers=scores, callback=spent, integrality=True, **settings
            )
        except RuntimeError:
            visits[-1].result()  # SciPy hides the error that a visit raised behind one of its own
            raise
        finally:
            stopped = True
            for visit in visits:
                visit.cancel()

    def _neighbours(self, point: Point) -> list[Point]:
        """One step along one key, then along two, where a thinner part may want a wider one."""
        found = []
        for count in (1, 2):
            for axes, steps in product(combinations(range(len(point)), count), product((-1, 1), repeat=count)):
                moves = dict(zip(axes, steps, strict=True))
                found.append(tuple(index + moves.get(axis, 0) for axis, index in enumerate(point)))
        limits = [len(values) for values in self.grid.values()]
        return [p for p in found if all(0 <= index < limit for index, limit in zip(p, limits, strict=True))]
